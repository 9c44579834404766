package org.relaxmap.pipeline.b1;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.relaxmap.formats.dicom.DicomFiles;
import org.relaxmap.formats.dicom.ImageStack;
import org.relaxmap.formats.dicom.ImageStack.Content;
import org.relaxmap.mri.BadInputException;

/** The B1 measurement among a study's DICOM images. */
public sealed interface B1Series {
    /** No TurboFLASH is read out at this angle, and no map is prepared with less. */
    double MIN_PREPARATION_DEG = 45;

    /** All that it is made of, the map or the first image first. */
    List<ImageStack> stacks();

    /**
     * Siemens' {@code tfl_b1map}.
     *
     * @param anatomy the image of the same measurement, which shows where the map is more than noise
     */
    record FlipAngleMap(ImageStack map, Optional<ImageStack> anatomy) implements B1Series {
        @Override
        public List<ImageStack> stacks() {
            return Stream.concat(Stream.of(map), anatomy.stream()).toList();
        }

        /** The angles that could be the preparation pulse's. The attribute Flip Angle often holds the read-out's. */
        List<Double> preparationAnglesDeg() {
            return Stream.concat(
                            map.protocol().numbers("adFlipAngleDegree").stream(),
                            Stream.of(map.contrast().flipAngleDeg()))
                    .filter(angle -> angle >= MIN_PREPARATION_DEG)
                    .distinct()
                    .toList();
        }
    }

    /** Two images with interleaved repetition times, in one stack or two. */
    record AfiPair(List<ImageStack> stacks) implements B1Series {
        /** Both of Siemens' images may state the first time, while its protocol has the two. Empty if unknown. */
        List<Double> repetitionTimesMs() {
            List<Double> stated = stacks.stream()
                    .map(stack -> stack.contrast().repetitionTimeMs())
                    .toList();
            List<Double> inProtocol = stacks.getFirst().protocol().numbers("alTR").stream()
                    .limit(2)
                    .map(microseconds -> microseconds / 1000)
                    .toList();
            return Stream.of(stated, inProtocol)
                    .filter(Afi::areTwoTimes)
                    .findFirst()
                    .orElse(List.of());
        }

        private boolean saysSo() {
            return stacks.size() <= 2
                    && stacks.stream()
                                    .map(stack -> stack.contrast().echoTimeMs())
                                    .distinct()
                                    .count()
                            == 1
                    && (stacks.getFirst()
                                    .series()
                                    .description()
                                    .toLowerCase(Locale.ROOT)
                                    .contains("afi")
                            || !repetitionTimesMs().isEmpty());
        }
    }

    /** Those of the files that hold a B1 measurement, which may be none. */
    static List<Path> among(List<Path> files) {
        var dicom = new DicomFiles();
        files.forEach(file -> dicom.add(file, file.toString()));
        return marked(dicom.stacks()).stream()
                .flatMap(found -> found.stacks().stream())
                .flatMap(stack -> stack.files().stream())
                .distinct()
                .toList();
    }

    /** For files that were given as B1. Two images and nothing else can then only be an AFI pair. */
    static B1Series in(List<ImageStack> stacks) {
        return marked(stacks).orElseGet(() -> {
            List<ImageStack> images = showing(Content.MAGNITUDE, stacks);
            if (images.isEmpty() || images.size() > 2) {
                throw unknown();
            }
            return new AfiPair(images);
        });
    }

    static BadInputException unknown() {
        return new BadInputException(
                "The DICOM files given as B1 hold no flip-angle map and no AFI pair. Give the series"
                        + " of tfl_b1map whose image type is FLIP ANGLE MAP, or both images of an AFI scan."
                        + " Convert any other B1 map to NIfTI with dcm2niix.");
    }

    private static Optional<B1Series> marked(List<ImageStack> stacks) {
        List<ImageStack> images = showing(Content.MAGNITUDE, stacks);
        List<B1Series> found = Stream.<B1Series>concat(
                        showing(Content.FLIP_ANGLES, stacks).stream()
                                .map(map -> new FlipAngleMap(map, anatomyOf(map, images))),
                        images.stream().collect(Collectors.groupingBy(ImageStack::series)).values().stream()
                                .map(AfiPair::new)
                                .filter(AfiPair::saysSo))
                .toList();
        if (found.size() > 1) {
            throw new BadInputException("There are " + found.size() + " B1 measurements: "
                    + found.stream()
                            .map(each -> each.stacks().getFirst().name())
                            .sorted()
                            .collect(Collectors.joining(", "))
                    + ". Give only the one that belongs to this scan as B1.");
        }
        return found.stream().findFirst();
    }

    /** It has the map's size and times, and the nearest series number. */
    private static Optional<ImageStack> anatomyOf(ImageStack map, List<ImageStack> images) {
        return images.stream()
                .filter(image -> image.voxels() == map.voxels()
                        && image.contrast().repetitionTimeMs() == map.contrast().repetitionTimeMs()
                        && image.patient().equals(map.patient()))
                .min(Comparator.comparingLong(image ->
                        Math.abs((long) image.series().number() - map.series().number())));
    }

    private static List<ImageStack> showing(Content content, List<ImageStack> stacks) {
        return stacks.stream()
                .filter(stack -> stack.contrast().content() == content)
                .toList();
    }
}
