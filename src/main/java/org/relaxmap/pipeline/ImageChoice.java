package org.relaxmap.pipeline;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.relaxmap.formats.images.ImageFile;
import org.relaxmap.formats.images.ImageFile.Content;
import org.relaxmap.formats.images.ImageFile.Given;
import org.relaxmap.formats.images.Sidecars;
import org.relaxmap.formats.nifti.Nifti;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.pipeline.results.ResultWriter;

/** Finds one scan and its B1 among the NIfTI files of a converted visit. */
final class ImageChoice {
    private static final Pattern NUMBER = Pattern.compile("\\d{1,9}");

    private final List<ImageFile> all;
    private final List<ImageFile> scan;
    private final Map<String, List<ImageFile>> left = new LinkedHashMap<>();

    ImageChoice(List<InputFile> images, List<InputFile> sidecars) {
        // Without sidecars the order says which echo is which, so echo 10 must follow echo 9.
        Comparator<InputFile> byNumbers = Comparator.comparing(file -> NUMBER.matcher(file.name())
                .replaceAll(number -> "0".repeat(9 - number.group().length()) + number.group()));
        Map<Boolean, List<ImageFile>> byOurs = attach(
                        images.stream().sorted(byNumbers).toList(), sidecars)
                .stream()
                .collect(Collectors.partitioningBy(
                        file -> isResult(file.given().path(), file.given().name())));
        byOurs.getOrDefault(true, List.of()).forEach(file -> leave(file, "results of Relaxmap"));
        all = byOurs.getOrDefault(false, List.of());
        all.stream()
                .filter(file -> file.content() != Content.MAGNITUDE && file.content() != Content.B1)
                .forEach(file -> leave(file, file.content().description()));
        List<ImageFile> magnitudes = showing(Content.MAGNITUDE);
        List<ImageFile> described = magnitudes.stream()
                .filter(file ->
                        !file.flipAnglesDeg().isEmpty() || !file.echoTimesMs().isEmpty())
                .toList();
        scan = described.isEmpty() ? magnitudes : bestScan(described);
        for (ImageFile file : magnitudes) {
            if (!scan.contains(file)) {
                leave(
                        file,
                        described.contains(file)
                                ? "another scan, which gives fewer maps"
                                : "no sidecar says what it shows");
            }
        }
    }

    /** An earlier run's TB1map may be an estimate, and must not come back as a measurement. */
    static boolean isResult(Path image, String name) {
        return Nifti.description(image, name).startsWith(ResultWriter.SIGNATURE);
    }

    static List<ImageFile> attach(List<InputFile> images, List<InputFile> sidecars) {
        return Sidecars.attach(given(images), given(sidecars));
    }

    static List<Given> given(List<InputFile> files) {
        return files.stream().map(file -> new Given(file.path(), file.name())).toList();
    }

    private List<ImageFile> showing(Content content) {
        return all.stream().filter(file -> file.content() == content).toList();
    }

    private void leave(ImageFile file, String why) {
        left.computeIfAbsent(why, _ -> new ArrayList<>()).add(file);
    }

    private static List<ImageFile> bestScan(List<ImageFile> described) {
        Collection<List<ImageFile>> scans = described.stream()
                .collect(Collectors.groupingBy(ImageChoice::kind, LinkedHashMap::new, Collectors.toList()))
                .values();
        int most = scans.stream().mapToInt(ImageChoice::worth).max().orElseThrow();
        List<List<ImageFile>> best =
                scans.stream().filter(scan -> worth(scan) == most).toList();
        if (best.size() > 1 && most > 0) {
            throw new BadInputException("There are " + best.size() + " scans that could be meant: "
                    + best.stream()
                            .map(scan -> ScannerFolder.names(InputFile.withSidecars(scan)))
                            .collect(Collectors.joining("; "))
                    + ". Name the images of one, and give its B1 with --b1.");
        }
        return best.getFirst();
    }

    /** What the runs of one scan share, while their fields of view may differ. */
    private static Object kind(ImageFile file) {
        List<Long> tenthsOfMm = DoubleStream.of(
                        file.outline().grid().voxelSizeMm().toArray())
                .mapToObj(mm -> Math.round(10 * mm))
                .sorted()
                .toList();
        return file.collection().<Object>map(Function.identity()).orElse(List.of(tenthsOfMm, file.isNormalised()));
    }

    /** Two for T1, and one more for R2*. */
    private static int worth(List<ImageFile> scan) {
        boolean angles = scan.stream()
                        .flatMap(file -> file.flipAnglesDeg().stream())
                        .distinct()
                        .count()
                > 1;
        boolean echoes = scan.stream()
                                .flatMap(file -> file.echoTimesMs().stream())
                                .distinct()
                                .count()
                        > 1
                || scan.stream()
                        .anyMatch(file -> file.outline().volumes()
                                > Math.max(1, file.flipAnglesDeg().size()));
        return (angles ? 2 : 0) + (echoes ? 1 : 0);
    }

    List<InputFile> scan() {
        return InputFile.withSidecars(scan);
    }

    /** The files that say that they measure B1. */
    List<InputFile> b1() {
        return InputFile.withSidecars(showing(Content.B1));
    }

    /** One map, or else one AFI pair. */
    List<InputFile> oneB1() {
        List<ImageFile> found = showing(Content.B1);
        List<ImageFile> maps = found.stream().filter(file -> !file.isAfi()).toList();
        if (maps.size() > 1 || (maps.isEmpty() && found.size() > 2)) {
            throw new BadInputException("There are several B1 measurements: " + ScannerFolder.names(b1())
                    + ". Give the one that belongs to this scan with --b1.");
        }
        return InputFile.withSidecars(maps.isEmpty() ? found : maps);
    }

    /** The other images, by the reason why. */
    Map<String, List<InputFile>> left() {
        Map<String, List<InputFile>> files = new LinkedHashMap<>();
        left.forEach((why, images) -> files.put(why, InputFile.withSidecars(images)));
        return files;
    }
}
