package org.relaxmap.simulation;

import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.Vec3;
import org.relaxmap.mri.pattern.Undersampling;
import org.relaxmap.numerics.Shape;

/**
 * A scan to simulate: an axial slab of 256 × 232 × 144 mm, read out from front to back.
 *
 * @param matrix over that whole field of view; nz = 1 is one 2-D slice of 5 mm
 * @param planes how many read-out planes to keep, from the middle
 * @param snr the brightest contrast's mean in the brain over the noise's standard deviation, if fully sampled
 * @param undersampling null samples every line
 * @param oblique whether the slab is tilted about all axes and off centre; the head stays where it is
 * @param oversampled whether the read-out is oversampled twofold
 */
public record Scenario(
        Shape matrix,
        int planes,
        int coils,
        Protocol protocol,
        double snr,
        @Nullable Undersampling undersampling,
        boolean oblique,
        boolean oversampled,
        long seed,
        Mishaps mishaps) {
    public static final Protocol PAPER_PROTOCOL =
            Protocol.of(List.of(5.0, 10.0, 20.0), 36, List.of(7.0, 15.0, 23.0, 31.0));

    private static final Vec3 FIELD_OF_VIEW_MM = new Vec3(256, 232, 144);
    private static final double SLICE_MM = 5;
    private static final int MAX_AXIS = 1024;
    private static final int MAX_COILS = 128;
    private static final double USUAL_SNR = 50;

    public Scenario {
        for (int length : new int[] {matrix.nx(), matrix.ny(), matrix.nz()}) {
            require(
                    length >= 1 && length <= MAX_AXIS,
                    "Each axis of the matrix must be 1 to " + MAX_AXIS + ", not " + length);
        }
        require(planes >= 1 && planes <= matrix.nx(), "The planes must number 1 to " + matrix.nx() + ", not " + planes);
        require(coils >= 1 && coils <= MAX_COILS, "The coils must number 1 to " + MAX_COILS + ", not " + coils);
        require(snr > 0 && snr <= 1e6, "The SNR must be above 0 and at most 1000000, not " + snr);
        int runs = protocol.excitations().size();
        require(
                mishaps.gainsDb().isEmpty() || mishaps.gainsDb().size() == runs,
                "Give one gain for each of the " + runs + " flip angles, not "
                        + mishaps.gainsDb().size());
    }

    /** A fully sampled whole head, with the paper's protocol and an SNR of 50. */
    public static Scenario of(Shape matrix, int coils) {
        return new Scenario(matrix, matrix.nx(), coils, PAPER_PROTOCOL, USUAL_SNR, null, false, false, 1, Mishaps.NONE);
    }

    public Scenario withPlanes(int count) {
        return new Scenario(matrix, count, coils, protocol, snr, undersampling, oblique, oversampled, seed, mishaps);
    }

    public Scenario withProtocol(Protocol other) {
        return new Scenario(matrix, planes, coils, other, snr, undersampling, oblique, oversampled, seed, mishaps);
    }

    public Scenario withSnr(double other) {
        return new Scenario(matrix, planes, coils, protocol, other, undersampling, oblique, oversampled, seed, mishaps);
    }

    public Scenario withUndersampling(@Nullable Undersampling other) {
        return new Scenario(matrix, planes, coils, protocol, snr, other, oblique, oversampled, seed, mishaps);
    }

    public Scenario withOblique(boolean tilted) {
        return new Scenario(matrix, planes, coils, protocol, snr, undersampling, tilted, oversampled, seed, mishaps);
    }

    public Scenario withOversampling(boolean twofold) {
        return new Scenario(matrix, planes, coils, protocol, snr, undersampling, oblique, twofold, seed, mishaps);
    }

    public Scenario withSeed(long other) {
        return new Scenario(matrix, planes, coils, protocol, snr, undersampling, oblique, oversampled, other, mishaps);
    }

    public Scenario withMishaps(Mishaps other) {
        return new Scenario(matrix, planes, coils, protocol, snr, undersampling, oblique, oversampled, seed, other);
    }

    /** A phrase for the user. */
    public String label() {
        return "a head of " + planes + " x " + phaseLines() + " x " + matrix.nz() + " voxels with " + coils
                + " coils, SNR " + BigDecimal.valueOf(snr).stripTrailingZeros().toPlainString() + ", seed " + seed
                + ", "
                + (undersampling == null ? "fully sampled" : "sampled at " + undersampling.label());
    }

    /** The grid of the maps. */
    public Geometry geometry() {
        return grid(planes, phaseLines());
    }

    /** That grid with the whole phase field of view. */
    Geometry unfoldedGeometry() {
        return grid(planes, matrix.ny());
    }

    Geometry encodedGeometry() {
        return grid(oversampled ? 2 * planes : planes, phaseLines());
    }

    private int phaseLines() {
        int unencodedEachSide = (int) Math.round(matrix.ny() * (1 - mishaps.phaseFieldOfView()) / 2);
        return Math.max(1, matrix.ny() - 2 * unencodedEachSide);
    }

    private Geometry grid(int nx, int ny) {
        Vec3 read = oblique ? new Vec3(0.17, 1, 0.1).unit() : new Vec3(0, 1, 0);
        Vec3 phase =
                (oblique ? new Vec3(0.09, 0, 1) : new Vec3(0, 0, 1)).cross(read).unit();
        return Geometry.centredAt(
                new Shape(nx, ny, matrix.nz()),
                oblique ? new Vec3(6, -5, 4) : Vec3.ZERO,
                read.times(FIELD_OF_VIEW_MM.x() / matrix.nx()),
                phase.times(FIELD_OF_VIEW_MM.y() / matrix.ny()),
                read.cross(phase).times(matrix.nz() == 1 ? SLICE_MM : FIELD_OF_VIEW_MM.z() / matrix.nz()));
    }

    static void require(boolean holds, String message) {
        if (!holds) {
            throw new BadInputException(message + ".");
        }
    }
}
