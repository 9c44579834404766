package org.relaxmap.pipeline.b1;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.dicom.DicomFiles;
import org.relaxmap.formats.dicom.ImageStack;
import org.relaxmap.formats.images.Sidecar;
import org.relaxmap.formats.nifti.Nifti;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Identity;
import org.relaxmap.mri.Volume;
import org.relaxmap.pipeline.b1.B1Files.NamedFile;
import org.relaxmap.pipeline.b1.MeasuredB1.TransmitField;
import org.relaxmap.pipeline.options.B1Options;

/** Tells by their content what the files given as B1 are, and takes from them what the options leave unsaid. */
record B1Reader(MeasuredB1 measured, B1Options options, Identity patient, int maxVoxels, Notes notes) {
    /** Null if there is no measurement. */
    @Nullable
    TransmitField read(B1Files files) {
        if (!files.doubleAngle().isEmpty()) {
            return measured.fromDoubleAngle(
                    nifti(files.doubleAngle().getFirst(), "The first double-angle image", 1)
                            .getFirst(),
                    nifti(files.doubleAngle().getLast(), "The second double-angle image", 1)
                            .getFirst());
        }
        if (files.b1().isEmpty()) {
            return null;
        }
        return files.b1().stream().anyMatch(file -> DicomFiles.recognises(file.path()))
                ? fromDicom(files.b1())
                : fromNifti(files.b1());
    }

    private TransmitField fromDicom(List<NamedFile> files) {
        var dicom = new DicomFiles();
        files.forEach(file -> dicom.add(file.path(), file.name()));
        B1Series series = B1Series.in(dicom.stacks());
        series.stacks().forEach(stack -> SamePatient.require(patient, stack, notes));
        return switch (series) {
            case B1Series.FlipAngleMap map -> fromFlipAngles(map);
            case B1Series.AfiPair pair -> fromImages(pair);
        };
    }

    private TransmitField fromFlipAngles(B1Series.FlipAngleMap series) {
        String name = series.map().name();
        List<Volume> maps = series.map().volumes();
        if (maps.size() > 1) {
            throw new BadInputException("The B1 map, " + name + ", holds " + maps.size() + " maps, as of several"
                    + " transmit channels. Give the one of the channels together.");
        }
        Volume map = maps.getFirst();
        measured.requireOverlap(map, "The B1 map, " + name + ",");
        notes.interpret("B1 is the flip-angle map in " + name + ".");
        series.anatomy().ifPresent(anatomy -> {
            measured.clearAir(map, anatomy.volumes().getFirst());
            notes.interpret("It was left out where its anatomical image, " + anatomy.name() + ", shows only noise.");
        });
        boolean ofAngles = options.b1Unit() == null || options.b1Unit().isAngle();
        return measured.fromMap(
                map,
                "in " + name,
                ofAngles ? nominalAngleDeg(series.preparationAnglesDeg(), "preparation pulse") : null);
    }

    private TransmitField fromImages(B1Series.AfiPair pair) {
        List<Volume> images = pair.stacks().stream()
                .flatMap(stack -> stack.volumes().stream())
                .toList();
        String name = pair.stacks().getFirst().name();
        images.forEach(image -> measured.requireOverlap(image, "The B1 measurement, " + name + ","));
        if (images.size() == 1 && options.b1Unit() != null) {
            return measured.fromMap(images.getFirst(), "in " + name, options.b1NominalAngleDeg());
        }
        if (images.size() != 2) {
            throw B1Series.unknown();
        }
        List<Double> anglesDeg = pair.stacks().stream()
                .map(ImageStack::contrast)
                .map(ImageStack.Contrast::flipAngleDeg)
                .toList();
        return fromAfi(new Afi(images, pair.repetitionTimesMs(), anglesDeg));
    }

    private TransmitField fromNifti(List<NamedFile> files) {
        List<NamedFile> sidecars =
                files.stream().filter(file -> Sidecar.recognises(file.path())).toList();
        List<NamedFile> images =
                files.stream().filter(file -> !sidecars.contains(file)).toList();
        List<Volume> volumes = images.size() > 2
                ? List.of()
                : images.stream()
                        .flatMap(file -> nifti(file, "The B1 map", 2).stream())
                        .toList();
        return switch (volumes.size()) {
            case 1 -> measured.fromMap(volumes.getFirst(), images.getFirst().name(), options.b1NominalAngleDeg());
            case 2 -> fromAfi(Afi.withSidecars(volumes, sidecars));
            default ->
                throw new BadInputException(
                        "B1 must be one NIfTI map, the two images of an AFI scan, or a DICOM series,"
                                + " but " + Notes.count(images.size(), "other file")
                                + " of that part are none of these."
                                + " Give only the measurement that belongs to this scan.");
        };
    }

    private TransmitField fromAfi(Afi afi) {
        List<Double> times = Objects.requireNonNullElse(options.afiRepetitionTimesMs(), afi.repetitionTimes());
        if (!Afi.areTwoTimes(times)) {
            throw new BadInputException(
                    "B1 holds more than one volume, as an AFI pair does, but no two repetition times."
                            + " For AFI, add its JSON sidecars or the option \"afiRepetitionTimesMs\", as in [20, 100]."
                            + " Otherwise give the map alone.");
        }
        double timeRatio = Math.max(times.getFirst() / times.getLast(), times.getLast() / times.getFirst());
        return measured.fromAfi(afi.images(), timeRatio, nominalAngleDeg(afi.flipAnglesDeg(), "pulse"));
    }

    /** The option's, or else the one angle that the files state. */
    private double nominalAngleDeg(List<Double> stated, String pulse) {
        List<Double> angles =
                stated.stream().filter(angle -> angle > 0).distinct().toList();
        Double given = options.b1NominalAngleDeg();
        if (given == null && angles.size() != 1) {
            throw new BadInputException("The B1 measurement states "
                    + (angles.isEmpty() ? "no angle" : "several angles (" + Notes.numbers(angles) + ")") + " for its "
                    + pulse + ". Look it up in the protocol, and give it as the option \"b1NominalAngleDeg\".");
        }
        double angle = given != null ? given : angles.getFirst();
        notes.interpret("The B1 measurement's nominal angle is " + Notes.number(angle) + "°, "
                + (given == null
                        ? "as its files state."
                        : "by the option"
                                + (angles.isEmpty() ? "." : "; its files state " + Notes.numbers(angles) + ".")));
        return angle;
    }

    private List<Volume> nifti(NamedFile file, String role, int maxVolumes) {
        Nifti.Image image = Nifti.read(file.path(), file.name(), maxVoxels, maxVolumes, measured.scan());
        image.notes().forEach(note -> notes.interpret(role + " " + note));
        measured.requireOverlap(image.volumes().getFirst(), role + " " + file.name());
        return image.volumes();
    }
}
