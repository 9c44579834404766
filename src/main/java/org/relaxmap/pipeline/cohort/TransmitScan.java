package org.relaxmap.pipeline.cohort;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.relaxmap.formats.images.ImageFile;
import org.relaxmap.formats.images.ImageFile.Given;
import org.relaxmap.formats.images.ImageName;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.pipeline.InputFile;
import org.relaxmap.pipeline.Inputs;
import org.relaxmap.pipeline.Options;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/**
 * The B1 measurement in a visit's {@code fmap} folder that belongs to a scan.
 *
 * @param images empty if there is none
 * @param unread the suffixes of measurements that must first be made into a map
 */
record TransmitScan(List<ImageFile> images, List<String> unread) {
    private static final List<String> SUFFIXES = List.of("TB1map", "TB1AFI", "TB1DAM", "TB1TFL", "TB1RFM");

    static TransmitScan of(List<ImageFile> fmap, List<Given> scan) {
        List<List<ImageFile>> candidates = List.copyOf(fmap.stream()
                .filter(image -> SUFFIXES.contains(name(image).suffix())
                        && image.content() != ImageFile.Content.OTHER_PART
                        && !name(image).entity("acq").orElse("").startsWith("anat"))
                .collect(Collectors.groupingBy(
                        // The two images of a pair differ in these.
                        image -> image.given().name().replaceAll("_flip-\\d+|(?<=_acq-)tr[12]", ""),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values());
        candidates = preferring(candidates, image -> isIntendedFor(image, scan));
        for (String key : List.of("run", "acq")) {
            candidates = preferring(
                    candidates,
                    image -> name(image).entity(key).isPresent()
                            && scan.stream()
                                    .anyMatch(each -> ImageName.of(each.name())
                                            .entity(key)
                                            .equals(name(image).entity(key))));
        }
        candidates = preferring(candidates, image -> name(image).suffix().equals("TB1map"));
        if (candidates.size() > 1) {
            throw new BadInputException("Several B1 measurements could be meant: "
                    + candidates.stream()
                            .map(each -> each.getFirst().given().name())
                            .collect(Collectors.joining(", "))
                    + ". List the scan's images under IntendedFor in the sidecar of one, or remove the others.");
        }
        return new TransmitScan(
                candidates.isEmpty() ? List.of() : candidates.getFirst(),
                fmap.stream()
                        .map(image -> name(image).suffix())
                        .filter(suffix -> !SUFFIXES.contains(suffix))
                        .distinct()
                        .toList());
    }

    private static ImageName name(ImageFile image) {
        return ImageName.of(image.given().name());
    }

    private static List<List<ImageFile>> preferring(List<List<ImageFile>> candidates, Predicate<ImageFile> better) {
        List<List<ImageFile>> kept = candidates.stream()
                .filter(images -> images.stream().anyMatch(better))
                .toList();
        return kept.isEmpty() ? candidates : kept;
    }

    /** IntendedFor holds paths or URIs, and either ends in the file's name. */
    private static boolean isIntendedFor(ImageFile image, List<Given> scan) {
        try {
            for (Given sidecar : image.sidecars()) {
                String text = Files.readString(sidecar.path(), StandardCharsets.ISO_8859_1);
                if (scan.stream()
                        .anyMatch(
                                each -> text.contains(ImageName.of(each.name()).stem() + ".nii"))) {
                    return true;
                }
            }
            return false;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** @param ownB1 what came with the scan, which is empty if there are images here */
    Visit.Job job(List<InputFile> scan, List<InputFile> ownB1, Options options, List<String> account) {
        List<String> told = new ArrayList<>(account);
        if (images.isEmpty()) {
            if (ownB1.isEmpty()) {
                told.add("There is no B1 map."
                        + (unread.isEmpty()
                                ? ""
                                : " Make a TB1map of the " + String.join(" and ", unread) + " images."));
            }
            return new Visit.Job(new Inputs(scan, ownB1, List.of(), null), options, told);
        }
        told.add("B1 is " + images.stream().map(image -> image.given().name()).collect(Collectors.joining(" and "))
                + ".");
        if (!name(images.getFirst()).suffix().equals("TB1DAM")) {
            return new Visit.Job(new Inputs(scan, InputFile.withSidecars(images), List.of(), null), options, told);
        }
        List<ImageFile> pair = images.stream()
                .sorted(Comparator.comparingDouble(TransmitScan::angleDeg))
                .toList();
        var json = (ObjectNode) JsonMapper.shared().readTree(options.toJson());
        List<InputFile> files = pair.stream()
                .map(image -> new InputFile(image.given().path(), image.given().name(), null))
                .toList();
        return new Visit.Job(
                new Inputs(scan, List.of(), files, null),
                Options.parse(
                        json.put("doubleAngleDeg", angleDeg(pair.getFirst())).toString()),
                told);
    }

    private static double angleDeg(ImageFile image) {
        return image.flipAnglesDeg().stream()
                .findFirst()
                .orElseThrow(() ->
                        new BadInputException(image.given().name() + " has no FlipAngle. Add it to its sidecar."));
    }
}
