package org.relaxmap.formats.dicom;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.Shape;

/**
 * One slice: a classic file, or a frame of an enhanced one, whose functional groups stand in for the classic attributes.
 *
 * @param index its place in its file
 */
record Frame(Attributes attributes, int index) {
    private static final List<Tag> FUNCTIONAL_GROUPS = List.of(
            Tag.PIXEL_MEASURES_SEQUENCE,
            Tag.PLANE_POSITION_SEQUENCE,
            Tag.PLANE_ORIENTATION_SEQUENCE,
            Tag.PIXEL_VALUE_TRANSFORMATION_SEQUENCE,
            Tag.FRAME_CONTENT_SEQUENCE,
            Tag.MR_TIMING_AND_RELATED_PARAMETERS_SEQUENCE,
            Tag.MR_ECHO_SEQUENCE,
            Tag.MR_IMAGE_FRAME_TYPE_SEQUENCE,
            Tag.SIEMENS_FRAME_SEQUENCE);
    private static final Pattern NO_MAGNITUDE = Pattern.compile("\\\\(P|R|I|PHASE|REAL|IMAGINARY)\\\\");

    /** None for a file that is no image, such as a DICOMDIR or a report. */
    static List<Frame> allOf(Attributes file) {
        if (file.number(Tag.ROWS, 0) == 0) {
            return List.of();
        }
        List<Attributes> own = file.items(Tag.PER_FRAME_FUNCTIONAL_GROUPS_SEQUENCE);
        Attributes shared = withGroups(file, file.items(Tag.SHARED_FUNCTIONAL_GROUPS_SEQUENCE));
        return own.isEmpty()
                ? List.of(new Frame(shared, 0))
                : IntStream.range(0, own.size())
                        .mapToObj(i -> new Frame(withGroups(shared, List.of(own.get(i))), i))
                        .toList();
    }

    private static Attributes withGroups(Attributes base, List<Attributes> groups) {
        return base.with(groups.stream()
                .flatMap(group -> FUNCTIONAL_GROUPS.stream().flatMap(tag -> group.items(tag).stream()))
                .toList());
    }

    ImageStack.Contrast contrast() {
        String types =
                "\\" + words(Tag.IMAGE_TYPE, Tag.FRAME_TYPE, Tag.SIEMENS_FRAME_TYPE, Tag.COMPLEX_IMAGE_COMPONENT);
        ImageStack.Content content = (types + words(Tag.IMAGE_COMMENTS, Tag.FRAME_COMMENTS)).contains("FLIP ANGLE MAP")
                ? ImageStack.Content.FLIP_ANGLES
                : NO_MAGNITUDE.matcher(types).find() ? ImageStack.Content.OTHER : ImageStack.Content.MAGNITUDE;
        return new ImageStack.Contrast(
                content,
                attributes.number(Tag.REPETITION_TIME, 0),
                attributes.number(Tag.EFFECTIVE_ECHO_TIME, attributes.number(Tag.ECHO_TIME, 0)),
                attributes.number(Tag.FLIP_ANGLE, 0));
    }

    private String words(Tag... tags) {
        return String.join("\\", Stream.of(tags).map(attributes::text).toList()).toUpperCase(Locale.ROOT) + "\\";
    }

    /** A grid of this slice alone, with x along its rows. */
    Geometry plane() {
        double[] position = attributes.numbers(Tag.IMAGE_POSITION_PATIENT);
        double[] cosines = attributes.numbers(Tag.IMAGE_ORIENTATION_PATIENT);
        double[] spacing = attributes.numbers(Tag.PIXEL_SPACING);
        int columns = (int) attributes.number(Tag.COLUMNS, 0);
        if (position.length == 3 && cosines.length == 6 && spacing.length == 2 && columns > 0) {
            Vec3 alongRow = vector(cosines, 0);
            Vec3 alongColumn = vector(cosines, 3);
            var plane = new Geometry(
                    new Shape(columns, (int) attributes.number(Tag.ROWS, 0), 1),
                    vector(position, 0),
                    alongRow.times(spacing[1]),
                    alongColumn.times(spacing[0]),
                    alongRow.cross(alongColumn).times(Math.max(attributes.number(Tag.SLICE_THICKNESS, 1), 0.01)));
            if (plane.signedVoxelVolumeMm3() > 0
                    && Double.isFinite(
                            plane.signedVoxelVolumeMm3() + plane.originMm().length())) {
                return plane;
            }
        }
        throw new BadInputException(
                "This DICOM image does not say where it lies. Give the scanner's own series, not a screen capture.");
    }

    private static Vec3 vector(double[] values, int from) {
        return new Vec3(values[from], values[from + 1], values[from + 2]);
    }

    /** With the rescaling applied. */
    float[] pixels() {
        String syntax = attributes.text(Tag.TRANSFER_SYNTAX_UID);
        if (Arrays.stream(TransferSyntax.values())
                .noneMatch(plain -> plain.uid().equals(syntax))) {
            throw Attributes.compressed();
        }
        if (attributes.number(Tag.BITS_ALLOCATED, 0) != Short.SIZE
                || attributes.number(Tag.SAMPLES_PER_PIXEL, 1) != 1
                || words(Tag.IMAGE_TYPE).contains("MOSAIC")) {
            throw new BadInputException("This DICOM image is a mosaic, or is not of 16-bit grey values."
                    + " Convert its series to NIfTI with dcm2niix.");
        }
        ByteBuffer stored = attributes.bytes(Tag.PIXEL_DATA);
        long count = plane().shape().voxels();
        if ((index + 1) * count * Short.BYTES > stored.remaining()) {
            throw Attributes.damaged("it ends before its last pixel, or is past the limit of "
                    + (DicomFiles.MAX_FILE_BYTES >> 20) + " MiB");
        }
        int unused = Integer.SIZE - Math.clamp((int) attributes.number(Tag.BITS_STORED, Short.SIZE), 1, Short.SIZE);
        boolean signed = attributes.number(Tag.PIXEL_REPRESENTATION, 0) == 1;
        double slope = attributes.number(Tag.RESCALE_SLOPE, 1);
        double intercept = attributes.number(Tag.RESCALE_INTERCEPT, 0);
        stored.position((int) (index * count * Short.BYTES));
        float[] pixels = new float[(int) count];
        for (int i = 0; i < pixels.length; i++) {
            int bits = stored.getShort() << unused;
            pixels[i] = (float) ((signed ? bits >> unused : bits >>> unused) * slope + intercept);
        }
        return pixels;
    }
}
