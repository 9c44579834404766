package org.relaxmap.formats.nifti;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.Shape;

/** A NIfTI-1 or NIfTI-2 header in either byte order. Each accessor refuses what it cannot use. */
record Header(String name, Layout at, ByteBuffer bytes) {
    private static final int MAX_AXIS = 8192;
    private static final int MAX_VOXELS = 512 * 512 * 512;
    private static final int MAX_EXTENSION_BYTES = 16 << 20;
    private static final int DESCRIPTION_BYTES = 80;
    private static final int SCANNER_SPACE = 1;
    private static final int FIRST_TEMPLATE_SPACE = 3;

    /** Whether these first four bytes give the size of either header. */
    static boolean starts(int first) {
        return Stream.of(Layout.VERSION_1, Layout.VERSION_2)
                .anyMatch(layout -> first == layout.size() || Integer.reverseBytes(first) == layout.size());
    }

    static Header read(InputStream in, String name) throws IOException {
        byte[] start = in.readNBytes(Layout.VERSION_1.size());
        for (ByteOrder order : List.of(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN)) {
            for (Layout layout : List.of(Layout.VERSION_1, Layout.VERSION_2)) {
                ByteBuffer bytes =
                        ByteBuffer.wrap(Arrays.copyOf(start, layout.size())).order(order);
                if (bytes.getInt(0) == layout.size()) {
                    int rest = layout.size() - start.length;
                    if (in.readNBytes(bytes.array(), start.length, rest) < rest) {
                        throw new EOFException();
                    }
                    return new Header(name, layout, bytes).requireSingleFile();
                }
            }
        }
        if (start.length == 0) {
            throw new BadInputException(name + " is empty. Copy or export it again.");
        }
        boolean dicom = start.length >= 132 && new String(start, 128, 4, US_ASCII).equals("DICM");
        throw new BadInputException(name
                + (dicom
                        ? " is DICOM. Convert its series to NIfTI, for example with dcm2niix."
                        : " is not a NIfTI file. Give a .nii or .nii.gz file."));
    }

    private Header requireSingleFile() {
        if (!bytes.slice(at.magic(), 3).equals(US_ASCII.encode(wide() ? "n+2" : "n+1"))) {
            throw new BadInputException(
                    name
                            + " is a header without its image, as in a .hdr and .img pair. Save the pair as one .nii or .nii.gz file.");
        }
        return this;
    }

    private boolean wide() {
        return at.equals(Layout.VERSION_2);
    }

    ByteOrder order() {
        return bytes.order();
    }

    DataType dataType() {
        int code = bytes.getShort(at.datatype());
        return DataType.withCode(code)
                .orElseThrow(() -> new BadInputException(name + " has NIfTI data type " + code
                        + ", which is not an integer or a float of up to 64 bits. Save it as float32."));
    }

    /** The bytes between the header and the voxels. */
    long gapBytes() {
        double offset = wide() ? (double) bytes.getLong(at.voxOffset()) : bytes.getFloat(at.voxOffset());
        if (!(offset >= 0 && offset <= MAX_EXTENSION_BYTES)) {
            throw new BadInputException(name + " puts its voxels at byte " + offset
                    + ". Header extensions are limited to " + (MAX_EXTENSION_BYTES >> 20) + " MiB.");
        }
        // Some writers leave the offset at 0, which stands for the first place allowed.
        return offset < at.size() ? 4 : (long) offset - at.size();
    }

    /** The slope and the intercept. */
    double[] scaling() {
        double[] scaling = reals(at.scaling(), 2);
        if (scaling[0] == 0 || !Double.isFinite(scaling[0])) {
            return new double[] {1, 0};
        }
        return new double[] {scaling[0], Double.isFinite(scaling[1]) ? scaling[1] : 0};
    }

    private long dim(int index) {
        return wide() ? bytes.getLong(at.dim() + Long.BYTES * index) : bytes.getShort(at.dim() + Short.BYTES * index);
    }

    /** Along all axes past the third. */
    long volumes() {
        return (long) IntStream.rangeClosed(4, (int) Math.min(dim(0), 7))
                .mapToDouble(this::dim)
                .reduce(1, (a, b) -> a * b);
    }

    private Shape shape() {
        long rank = dim(0);
        long[] size = IntStream.rangeClosed(1, 7)
                .mapToLong(axis -> axis <= rank ? dim(axis) : 1)
                .toArray();
        if (rank < 1 || rank > 7 || Arrays.stream(size).anyMatch(length -> length < 1)) {
            throw new BadInputException(
                    name + " has a damaged header: its dimensions are impossible. Export it again.");
        }
        if (Arrays.stream(size).anyMatch(length -> length > MAX_AXIS) || size[0] * size[1] * size[2] > MAX_VOXELS) {
            throw new BadInputException(
                    name + " has " + size[0] + " × " + size[1] + " × " + size[2] + " voxels, past the limit of "
                            + MAX_AXIS + " on an axis and " + MAX_VOXELS + " in all. Resample it to a coarser grid.");
        }
        return new Shape((int) size[0], (int) size[1], (int) size[2]);
    }

    private double mmPerUnit() {
        return switch ((wide() ? bytes.getInt(at.units()) : bytes.get(at.units())) & 7) {
            case 1 -> 1e3;
            case 3 -> 1e-3;
            default -> 1;
        };
    }

    String description() {
        return US_ASCII.decode(bytes.slice(at.description(), DESCRIPTION_BYTES))
                .toString()
                .replaceFirst("(?s)\0.*", "");
    }

    /** Whether it claims either affine. */
    boolean isPlaced() {
        return formCode(0) > 0 || formCode(1) > 0;
    }

    /** Where nibabel and SPM put a file that is not placed: centred, with x running to the left. */
    Geometry assumedGeometry() {
        double[] size = DoubleStream.of(reals(at.pixdim(), 4))
                .map(edge -> Math.abs(edge) > 1e-4 && Math.abs(edge) < 1e4 ? Math.abs(edge) * mmPerUnit() : 1)
                .toArray();
        Shape shape = shape();
        Vec3 x = new Vec3(size[1], 0, 0);
        Vec3 y = new Vec3(0, -size[2], 0);
        Vec3 z = new Vec3(0, 0, size[3]);
        Vec3 span = x.times(shape.nx() - 1).plus(y.times(shape.ny() - 1)).plus(z.times(shape.nz() - 1));
        return new Geometry(shape, span.times(-0.5), x, y, z);
    }

    /** From the sform, unless that is absent or in a template's space while the qform is in the scanner's. */
    Geometry geometry(Consumer<String> notes) {
        double mmPerUnit = mmPerUnit();
        Geometry sform = Affines.fromSform(shape(), reals(at.sform(), 12), mmPerUnit);
        Geometry qform = Affines.fromQform(shape(), reals(at.qform(), 6), reals(at.pixdim(), 4), mmPerUnit);
        int qformCode = isUsable(qform) ? formCode(0) : 0;
        int sformCode = isUsable(sform) ? formCode(1) : 0;
        if (qformCode <= 0 && sformCode <= 0) {
            throw new BadInputException(
                    name
                            + " has neither a usable sform nor a qform, so its place in the scanner is unknown. Convert it again with a tool that keeps the orientation, such as dcm2niix.");
        }
        boolean bySform = sformCode > 0 && !(sformCode >= FIRST_TEMPLATE_SPACE && qformCode == SCANNER_SPACE);
        if ((bySform ? sformCode : qformCode) >= FIRST_TEMPLATE_SPACE) {
            throw new BadInputException(
                    name
                            + " is in a template's space, such as MNI. Give it in the scanner's coordinates, as it was before normalisation.");
        }
        boolean conflict = qformCode > 0 && sformCode > 0 && !agree(sform, qform);
        notes.accept("was placed by its " + (bySform ? "sform" : "qform")
                + (conflict ? ", which differs from its other affine." : "."));
        if (mmPerUnit != 1) {
            notes.accept("gives its positions in " + (mmPerUnit > 1 ? "metres." : "micrometres."));
        }
        return bySform ? sform : qform;
    }

    private static boolean isUsable(Geometry grid) {
        double volume = grid.signedVoxelVolumeMm3();
        return Double.isFinite(volume + grid.originMm().length()) && Math.abs(volume) > 1e-12;
    }

    private static boolean agree(Geometry one, Geometry other) {
        Shape shape = one.shape();
        return one.originMm().distanceTo(other.originMm()) < 0.5
                && one.positionMm(shape.nx(), shape.ny(), shape.nz())
                                .distanceTo(other.positionMm(shape.nx(), shape.ny(), shape.nz()))
                        < 0.5;
    }

    private int formCode(int index) {
        return wide()
                ? bytes.getInt(at.formCodes() + Integer.BYTES * index)
                : bytes.getShort(at.formCodes() + Short.BYTES * index);
    }

    private double[] reals(int offset, int count) {
        return IntStream.range(0, count)
                .mapToDouble(i ->
                        wide() ? bytes.getDouble(offset + Double.BYTES * i) : bytes.getFloat(offset + Float.BYTES * i))
                .toArray();
    }
}
