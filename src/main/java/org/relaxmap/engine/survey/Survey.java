package org.relaxmap.engine.survey;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.coils.CoilCalibration;
import org.relaxmap.engine.coils.Whitening;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.encoding.Encoding;
import org.relaxmap.engine.encoding.Grids;
import org.relaxmap.engine.encoding.PoseFrame;
import org.relaxmap.engine.encoding.PosedLines;
import org.relaxmap.engine.encoding.Projector;
import org.relaxmap.engine.encoding.Readout;
import org.relaxmap.engine.foldover.FoldOver;
import org.relaxmap.engine.solver.ConjugateGradients;
import org.relaxmap.engine.solver.Problem;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.KSpace;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.Slab;
import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.RigidMove;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.kernel.ComplexMatrix;

/**
 * A slab with every line but few, thick read-out planes. It is small enough to hold in memory and to reconstruct
 * quickly, so that each line can be compared with the images, in the order of time.
 */
public final class Survey {
    private static final double PLANE_MM = 5.4;
    private static final int MIN_PLANES = 8;
    private static final int FEW_PLANES = 6;

    /** The most virtual coils of a survey, whatever the method is to get. */
    public static final int COILS = 16;

    private static final int LEAST_SQUARES_STEPS = 6;

    /** Along the read-out. Less than this holds only a part of a head. */
    private static final double THIN_MM = 100;

    // In applications of AᴴA to one contrast.
    private static final double CALIBRATION_COST = 30;
    private static final double READING_COST = 1.5;

    /** The usual tracking of one run: two quick images, its registration, and its lines against a template. */
    private static final double RUN_COST = 28;

    private final DoubleConsumer work;
    private final Compute compute;
    private final Protocol protocol;
    private final ScanClock clock;
    private final Projector projector;
    private final PoseFrame frame;

    /** Of the lines, times the share of a plane that one of the scan's voxels fills. */
    private final double sampledShare;

    private final float[] b1;

    /** For each contrast and plane, a row for each line in the order of time. */
    private final List<List<ComplexMatrix>> samples = new ArrayList<>();

    /**
     * Reads all of k-space.
     *
     * @param work hears the cost of each piece of work that is done, in applications of AᴴA to one contrast
     */
    public Survey(Compute compute, Scan scan, Slab slab, Whitening whitening, ScanClock clock, DoubleConsumer work) {
        this.work = work;
        this.compute = compute;
        protocol = scan.protocol();
        this.clock = clock;
        Geometry solved = Grids.solved(scan, slab);
        int kept = keptSamples(slab, solved);
        sampledShare = slab.kspace().samplings().getFirst().rate()
                * kept
                / slab.kspace().shape().nx();
        KSpace thick = ThickPlanes.of(slab.kspace(), kept);
        @Nullable KSpace reference = slab.reference();
        var coarse = new Slab(
                thickened(slab, kept, kept), thick, reference == null ? null : ThickPlanes.of(reference, kept));
        Geometry grid = thickened(slab, kept, planes(slab, solved));
        var readout = new Readout(compute, thick, grid.shape().nx());
        CoilCalibration.Coils coils = new CoilCalibration(compute, coarse, readout, whitening).runWithStrongOf(COILS);
        work.accept(CALIBRATION_COST);
        projector =
                new Projector(compute, grid.shape().ny(), grid.shape().nz(), grid.voxelSizeMm(), coils.sensitivities());
        frame = new PoseFrame(projector);
        // Nothing that the survey runs uses the signal model.
        b1 = new float[projector.box().size()];
        Arrays.fill(b1, 1);
        Encoding.KnownSignal folded = new FoldOver(compute, scan.protocol()).tissueIn(thick, grid, readout, coils);
        for (int c = 0; c < clock.contrasts(); c++) {
            int[] lines = clock.lines(c);
            samples.add(projector.newSamplesOfAllPlanes(lines.length));
            readout.read(thick, c, lines, coils.mixing(), samples.get(c));
            folded.subtract(c, lines, samples.get(c));
            work.accept(READING_COST);
        }
    }

    private Survey(Survey all, int[] planes) {
        work = cost ->
                all.work.accept(cost * planes.length / all.projector.box().nx());
        compute = all.compute;
        protocol = all.protocol;
        clock = all.clock;
        projector = all.projector.only(planes);
        frame = new PoseFrame(projector);
        sampledShare = all.sampledShare;
        b1 = Arrays.copyOf(all.b1, projector.box().size());
        all.samples.forEach(
                own -> samples.add(Arrays.stream(planes).mapToObj(own::get).toList()));
    }

    /** The same samples in a few planes, spread over the head. No move can be followed in them. */
    public Survey inFewPlanes() {
        int[] seen = IntStream.range(0, projector.box().nx())
                .filter(x -> projector.coilsAt(x) > 0)
                .toArray();
        int count = Math.min(FEW_PLANES, seen.length);
        return new Survey(
                this,
                IntStream.range(0, count)
                        .map(i -> seen[(2 * i + 1) * seen.length / (2 * count)])
                        .toArray());
    }

    /** What its {@code work} hears in all for a head that lay still. */
    public static double usualCost(Protocol protocol) {
        return CALIBRATION_COST
                + READING_COST * protocol.contrasts().size()
                + RUN_COST * protocol.excitations().size();
    }

    /** Counts work that was done with it. */
    public void spend(double cost) {
        work.accept(cost);
    }

    /** How many planes the survey of a slab has. */
    public static int planes(Slab slab, Geometry solved) {
        return Math.max(
                1,
                solved.shape().nx()
                        * keptSamples(slab, solved)
                        / slab.kspace().shape().nx());
    }

    /** A multiple of eight, which transforms quickly. */
    private static int keptSamples(Slab slab, Geometry solved) {
        int all = slab.kspace().shape().nx();
        double share = Math.max(
                solved.voxelSizeMm().x() / PLANE_MM,
                (double) MIN_PLANES / solved.shape().nx());
        return (int) Math.min(all, 8 * Math.max(1, Math.round(share * all / 8)));
    }

    private static Geometry thickened(Slab slab, int kept, int planes) {
        Geometry fine = slab.encoded();
        Shape shape = fine.shape();
        return Geometry.centredAt(
                new Shape(planes, shape.ny(), shape.nz()),
                fine.centreMm(),
                fine.stepXMm().times((double) shape.nx() / kept),
                fine.stepYMm(),
                fine.stepZMm());
    }

    public ScanClock clock() {
        return clock;
    }

    public Projector projector() {
        return projector;
    }

    /** The coarser of the phase-encoded voxel sizes, which are those of the scan. */
    public double voxelMm() {
        return Math.max(
                projector.voxelMm().y(),
                projector.box().nz() == 1 ? 0 : projector.voxelMm().z());
    }

    /**
     * How many times further than usual a change of contrast may seem to shift the images. Over a whole head, the edges
     * that seem to move one way are balanced by others, and in a few planes they are not.
     */
    public double mimicry() {
        return mimicry(projector.box().nx() * projector.voxelMm().x());
    }

    /** The same for any images that span so much along their shortest axis. */
    public static double mimicry(double spanMm) {
        return spanMm < THIN_MM ? 2 : 1;
    }

    /** The ratio of signal to noise, in the scan's own voxels and at its sampling rate, of tissue so bright in the survey. */
    public double signalToNoise(double brightness) {
        return brightness * Math.sqrt(sampledShare);
    }

    public boolean seesNothing() {
        return samplesPerLine() == 0;
    }

    /** A copy of an image, taken to a pose. */
    public ComplexArray moved(RigidMove pose, ComplexArray image) {
        ComplexArray copy = ComplexArray.zeros(projector.box().size());
        copy.copyFrom(frame.seenAt(pose, image));
        return copy;
    }

    /** A row for each of a contrast's lines in the order of time, in plane x. */
    public ComplexMatrix samples(int contrast, int x) {
        return samples.get(contrast).get(x);
    }

    /** How many samples of unit noise a line has, over all planes. */
    public int samplesPerLine() {
        return IntStream.range(0, projector.box().nx()).map(projector::coilsAt).sum();
    }

    /** These contrasts alone, for a head that took each run's path. */
    public Problem problem(int[] contrasts, List<HeadPath> paths) {
        List<HeadPath> own = Arrays.stream(contrasts)
                .mapToObj(c -> paths.get(clock.runOf(c).index()))
                .toList();
        List<List<PosedLines>> posedLines = IntStream.range(0, contrasts.length)
                .mapToObj(i -> own.get(i).posedLines(clock, contrasts[i]))
                .toList();
        Encoding.SampleSource source = (i, segment) -> {
            int[] bounds = own.get(i).bounds(clock, contrasts[i]);
            return samples.get(contrasts[i]).stream()
                    .map(plane -> plane.rows(bounds[segment], bounds[segment + 1] - bounds[segment]))
                    .toList();
        };
        return new Problem(
                compute, new Encoding(projector, posedLines, source, _ -> {}), protocol, b1, projector.voxelMm());
    }

    /** A quick image of a contrast, for a head that took this path. */
    public ComplexArray leastSquares(int contrast, HeadPath path) {
        spend((LEAST_SQUARES_STEPS + 1.0) * path.segments().size());
        Problem problem =
                problem(new int[] {contrast}, Collections.nCopies(clock.runs().size(), path));
        return ConjugateGradients.images(problem, LEAST_SQUARES_STEPS).get(0);
    }

    /** Compares a contrast's lines with its own quick image. */
    public LineFit fit(int contrast, HeadPath path) {
        return compare(contrast, leastSquares(contrast, path), path);
    }

    /** Compares a contrast's lines with those that an image predicts, for a head that took this path. */
    public LineFit compare(int contrast, ComplexArray image, HeadPath path) {
        return new Prediction(this, contrast, image, path).fit();
    }

    PoseFrame frame() {
        return frame;
    }

    /** Turns each of a contrast's lines, in the order of time, by an angle in radians. */
    public void turn(int contrast, double[] angles) {
        float[] cos = new float[angles.length];
        float[] sin = new float[angles.length];
        for (int line = 0; line < angles.length; line++) {
            cos[line] = (float) StrictMath.cos(angles[line]);
            sin[line] = (float) StrictMath.sin(angles[line]);
        }
        compute.parallel().forEach(projector.box().nx(), x -> {
            ComplexMatrix plane = samples(contrast, x);
            float[] data = plane.data();
            int width = plane.columns();
            for (int line = 0; line < angles.length; line++) {
                for (int i = plane.index(line, 0), end = i + width; i < end; i++) {
                    float re = data[i];
                    data[i] = re * cos[line] - data[i + width] * sin[line];
                    data[i + width] = re * sin[line] + data[i + width] * cos[line];
                }
            }
        });
    }
}
