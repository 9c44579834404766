package org.relaxmap.formats.images;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.relaxmap.formats.Notes;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.mri.Geometry;

/** Checks that images are of one patient, one visit and one place, and were made alike. */
final class SameVisit {
    /** The ratio of two voxels' edges beyond which tissues mix differently in them. */
    private static final double UNLIKE_VOXELS = 1.15;

    private SameVisit() {}

    /** The first frame has the grid of the maps. */
    static void check(List<Frame> frames, Notes notes) {
        requireOne(frames, "patients", file -> file.name().entity("sub"));
        requireOne(frames, "patients", file -> file.stated().text("PatientID"));
        requireOne(frames, "visits", file -> file.name().entity("ses"));
        requireOne(frames, "visits", file -> file.stated().text("StudyInstanceUID"));
        requireOne(
                frames,
                "field strengths",
                file -> file.stated().fieldStrengthT().map(tesla -> Math.round(2 * tesla)));
        if (frames.stream()
                .anyMatch(frame -> frame.file()
                        .stated()
                        .numbers("UsePhilipsFloatNotDisplayScaling")
                        .contains(0.0))) {
            notes.doubt(
                    FindingKind.IMAGES_UNLIKE,
                    "The images have Philips' scaling for display, which differs from one series to the next and passes for a change in T1. Convert them again with dcm2niix -p y.");
        }
        Frame lead = frames.getFirst();
        frames.forEach(frame -> compareGrids(lead, frame, notes));
        if (frames.stream()
                        .map(Frame::file)
                        .filter(file -> !file.stated().words("ImageType").isEmpty())
                        .map(ImageFile::isNormalised)
                        .distinct()
                        .count()
                > 1) {
            notes.doubt(
                    FindingKind.IMAGES_UNLIKE,
                    "The scanner evened out the coils' shading in some images (NORM) and not in others, which passes for a change in T1. Give images of one kind.");
        }
    }

    private static void requireOne(List<Frame> frames, String what, Function<ImageFile, Optional<?>> value) {
        List<Frame> stating = frames.stream()
                .filter(frame -> value.apply(frame.file()).isPresent())
                .toList();
        for (Frame frame : stating) {
            if (!value.apply(frame.file()).equals(value.apply(stating.getFirst().file()))) {
                throw new BadInputException(stating.getFirst().fileName() + " and " + frame.fileName()
                        + " are of different " + what + ". Give the images of one visit.");
            }
        }
    }

    private static void compareGrids(Frame lead, Frame other, Notes notes) {
        Geometry maps = lead.outline().grid();
        Geometry grid = other.outline().grid();
        if (grid.coincidesWith(maps)) {
            return;
        }
        String both = lead.fileName() + " and " + other.fileName();
        if (!lead.outline().isPlaced() || !other.outline().isPlaced()) {
            throw new BadInputException(both + " have different grids, and no sform or qform to bring them together."
                    + " Convert them again with a tool that keeps the orientation, such as dcm2niix.");
        }

        if (!grid.holdsIndices(grid.indicesOf(maps.centreMm()))) {
            throw new BadInputException(both + " show different places: their centres lie "
                    + Notes.figure(grid.centreMm().distanceTo(maps.centreMm()))
                    + " mm apart. Give the images of one scan, in the scanner's coordinates.");
        }
        notes.interpret("The images have different grids, and were interpolated onto that of " + lead.fileName()
                + ". What some of them do not cover is left out.");
        double[] edges = edgesMm(maps);
        double[] others = edgesMm(grid);
        for (int axis = 0; axis < edges.length; axis++) {
            if (Math.max(edges[axis] / others[axis], others[axis] / edges[axis]) > UNLIKE_VOXELS) {
                notes.warn(
                        FindingKind.IMAGES_UNLIKE,
                        "The images differ in the size of their voxels, so the maps are wrong at the edges of tissues. Give runs of one resolution.");
            }
        }
    }

    private static double[] edgesMm(Geometry grid) {
        return DoubleStream.of(grid.voxelSizeMm().toArray()).sorted().toArray();
    }
}
