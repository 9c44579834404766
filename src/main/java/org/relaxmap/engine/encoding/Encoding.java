package org.relaxmap.engine.encoding;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.encoding.PoseFrame.Posed;
import org.relaxmap.mri.KSpace;
import org.relaxmap.mri.Sampling;
import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.kernel.ComplexMatrix;
import org.relaxmap.numerics.kernel.Kernels;
import org.relaxmap.numerics.transform.LineTable;

/**
 * The measurements y = A z + w of one slab, with ‖A‖ ≤ 1. Only Aᴴy and ‖y‖² are kept, which is all that least squares
 * needs, so memory does not grow with the sampling rate. Where the head moved, A first takes the image to that pose, so
 * a method sees all contrasts in one pose.
 */
public final class Encoding {
    /** ‖y − Ax‖² is a difference of large sums, so floats cannot resolve less than this share of ‖y‖². */
    private static final double RESOLVED_SHARE = 2e-7;

    // Of a still head's iteration, the time of its pass through AᴴA, and of a pass with the warps of a pose.
    private static final double ENCODING_SHARE = 0.5;
    private static final double POSE_SHARE = 0.8;

    private final Compute compute;
    private final Projector projector;
    private final Shape box;
    private final Support support;
    private final List<List<Posed>> lines = new ArrayList<>();
    private final List<Scratch> scratch;
    private final PlaneNormal exact;
    private final @Nullable WeakCoils weakCoils;
    private final Gaps gaps;
    private final double outerRate;
    private final Packed backProjection;
    private @Nullable PoseFrame frame;
    private double dataEnergy;
    private long samples;

    /** A plane each. */
    private record Scratch(ComplexArray image, ComplexArray result, float[] data) {}

    /** Receives one read-out plane of one contrast, from index 0 of {@code plane}, on any thread and in any order. */
    public interface PlaneSink {
        void accept(int worker, int contrast, int x, ComplexArray plane);
    }

    /** Like a {@link PlaneSink}, and also gets the plane that AᴴA was applied to. */
    private interface NormalSink {
        void accept(int worker, int contrast, int x, ComplexArray image, ComplexArray result);
    }

    /** Gives the samples of a contrast's segment: for each plane, a matrix whose first rows are its lines. */
    public interface SampleSource {
        List<ComplexMatrix> read(int contrast, int segment);
    }

    /** A part of the signal that the images are not to explain. */
    public interface KnownSignal {
        KnownSignal NONE = (_, _, _) -> {};

        /** Takes it from a contrast's samples: for each plane, a matrix whose first rows are these lines. */
        void subtract(int contrast, int[] lines, List<ComplexMatrix> samples);
    }

    /** Takes in all the samples of these segments, which are listed by contrast. */
    public Encoding(
            Projector projector, List<List<PosedLines>> posedLines, SampleSource source, DoubleConsumer progress) {
        this(projector, projector.coils(), posedLines, source, progress);
    }

    /** In {@link #descend}, the coils after the first {@code strongCoils} are {@link WeakCoils}. */
    public Encoding(
            Projector projector,
            int strongCoils,
            List<List<PosedLines>> posedLines,
            SampleSource source,
            DoubleConsumer progress) {
        this.projector = projector;
        compute = projector.compute();
        box = projector.box();
        support = projector.support();
        int size = box.planeSize();
        scratch = compute.perWorker(
                () -> new Scratch(ComplexArray.zeros(size), ComplexArray.zeros(size), new float[size]));
        exact = (worker, _, x, table, image, at, result) -> projector.setNormal(worker, x, table, image, at, result);
        weakCoils = strongCoils < projector.coils() ? new WeakCoils(projector, strongCoils, posedLines.size()) : null;
        gaps = Gaps.of(posedLines, projector.fieldOfViewRows(), box.nz());
        outerRate = Gaps.outerRate(posedLines, projector.fieldOfViewRows(), box.nz());
        backProjection = newPacked(2 * posedLines.size());
        ComplexArray sum = ComplexArray.zeros(box.size());
        for (int contrast = 0; contrast < posedLines.size(); contrast++) {
            lines.add(posedLines.get(contrast).stream()
                    .map(segment -> new Posed(projector.table(segment.lines()), segment.pose()))
                    .toList());
            for (int segment = 0; segment < lines.get(contrast).size(); segment++) {
                backProject(contrast, lines.get(contrast).get(segment), source.read(contrast, segment), sum);
            }
            int first = 2 * contrast;
            compute.parallel().forEach(2, part -> {
                backProjection.set(first + part, sum.part(part));
                Arrays.fill(sum.part(part), 0);
            });
            progress.accept((contrast + 1.0) / posedLines.size());
        }
    }

    /** Reads all of k-space, less the signal that is known. {@code mixing} takes each plane's coils to those of its sensitivities. */
    public static Encoding read(
            Projector projector,
            int strongCoils,
            KSpace kspace,
            Readout readout,
            List<ComplexMatrix> mixing,
            List<List<PosedLines>> posedLines,
            KnownSignal known,
            DoubleConsumer progress) {
        int mostLines =
                kspace.samplings().stream().mapToInt(Sampling::count).max().orElseThrow();
        List<ComplexMatrix> planes = projector.newSamplesOfAllPlanes(mostLines);
        SampleSource source = (contrast, segment) -> {
            int[] lines = posedLines.get(contrast).get(segment).lines();
            readout.read(kspace, contrast, lines, mixing, planes);
            known.subtract(contrast, lines, planes);
            return planes;
        };
        return new Encoding(projector, strongCoils, posedLines, source, progress);
    }

    private void backProject(int contrast, Posed posed, List<ComplexMatrix> planes, ComplexArray sum) {
        LineTable table = posed.table();
        ComplexArray target = isStill(contrast) ? sum : frame().returning();
        double[] energy = new double[box.nx()];
        WeakCoils lagging = lines.get(contrast).size() == 1 ? weakCoils : null;
        if (lagging != null) {
            lagging.admit(contrast, table);
        }
        compute.parallel().forEach(box.nx(), (worker, x) -> {
            ComplexMatrix plane = planes.get(x);
            // This sweep comes first, since it caches the lines that the adjoint takes in no order.
            energy[x] = compute.kernels()
                    .dot(plane.data(), plane.offset(), plane.data(), plane.offset(), table.count() * plane.rowStride());
            if (lagging != null) {
                lagging.backProject(worker, contrast, x, table, plane, target);
            } else {
                projector.addAdjoint(worker, x, table, plane, target);
            }
        });
        if (!isStill(contrast)) {
            frame().bringBack(posed.pose(), weight(contrast), sum);
        }
        for (int x = 0; x < box.nx(); x++) {
            if (projector.coilsAt(x) > 0) {
                dataEnergy += weight(contrast) * energy[x];
                samples += (long) table.count() * projector.coilsAt(x);
            }
        }
    }

    private boolean isStill(int contrast) {
        return lines.get(contrast).size() == 1
                && lines.get(contrast).getFirst().pose().isNone();
    }

    /** Segments that are turned against each other may all measure one frequency, so this keeps ‖A‖ ≤ 1. */
    private float weight(int contrast) {
        return 1f / lines.get(contrast).size();
    }

    /** Only a scan with motion needs its space. */
    private PoseFrame frame() {
        if (frame == null) {
            frame = new PoseFrame(projector);
        }
        return frame;
    }

    public Shape box() {
        return box;
    }

    public int contrasts() {
        return lines.size();
    }

    public Support support() {
        return support;
    }

    public Gaps gaps() {
        return gaps;
    }

    /** As {@link Gaps#outerRate} gives it. */
    public double outerRate() {
        return outerRate;
    }

    public Images newImages() {
        return Images.zeros(compute, box, contrasts());
    }

    /** So many real images. */
    public Packed newPacked(int count) {
        return new Packed(projector, count);
    }

    /** Sets the images to Aᴴy. */
    public void copyBackProjectionTo(Images images) {
        backProjection.copyTo(images);
    }

    /** ‖y‖². */
    public double dataEnergy() {
        return dataEnergy;
    }

    /** M, the length of y. */
    public long samples() {
        return samples;
    }

    /** N, the unknowns of all contrasts. */
    public long unknowns() {
        return support.voxels() * contrasts();
    }

    /** ‖A‖²_F / N, the mean eigenvalue of AᴴA: for a still head, the share of the lines that were measured. */
    public double meanGain() {
        return IntStream.range(0, contrasts())
                        .mapToDouble(c -> weight(c)
                                * lines.get(c).stream()
                                        .mapToInt(posed -> posed.table().count())
                                        .sum())
                        .sum()
                / (contrasts() * box.planeSize());
    }

    /** About how many times as long as a still head's an iteration takes. Each pose of a contrast is a pass of its own. */
    public double slowdown() {
        return IntStream.range(0, contrasts())
                .mapToDouble(c -> isStill(c)
                        ? 1
                        : 1 - ENCODING_SHARE + POSE_SHARE * lines.get(c).size())
                .average()
                .orElse(1);
    }

    /** Keeps an estimate of ‖y − Ax‖² above what rounding leaves of it. */
    public double resolved(double residualEnergy) {
        return Math.max(residualEnergy, RESOLVED_SHARE * dataEnergy);
    }

    /** Passes on the planes of AᴴA images. The sink may overwrite the plane of {@code images} that it is given. */
    public void normal(Images images, PlaneSink sink) {
        normal(exact, images, images.count(), (worker, c, x, _, result) -> sink.accept(worker, c, x, result));
    }

    private void normal(PlaneNormal normal, Planes images, int count, NormalSink sink) {
        int[] still = IntStream.range(0, count).filter(this::isStill).toArray();
        if (box.nx() == 1) {
            // The threads share one plane by its contrasts, but the sink still gets them in order.
            for (int first = 0; first < still.length; first += scratch.size()) {
                int[] batch = Arrays.copyOfRange(still, first, Math.min(still.length, first + scratch.size()));
                compute.parallel()
                        .forEach(
                                batch.length,
                                (worker, i) -> normal(normal, worker, 0, batch[i], images, scratch.get(i)));
                for (int i = 0; i < batch.length; i++) {
                    sink.accept(0, batch[i], 0, scratch.get(i).image, scratch.get(i).result);
                }
            }
        } else {
            compute.parallel().forEach(box.nx(), (worker, x) -> {
                for (int c : still) {
                    normal(normal, worker, x, c, images, scratch.get(worker));
                    sink.accept(worker, c, x, scratch.get(worker).image, scratch.get(worker).result);
                }
            });
        }
        for (int c = 0; c < count; c++) {
            if (!isStill(c)) {
                frame().normal(normal, c, lines.get(c), weight(c), images, (worker, contrast, x, result) -> {
                    images.copyPlane(contrast, x, scratch.get(worker).image, 0);
                    sink.accept(worker, contrast, x, scratch.get(worker).image, result);
                });
            }
        }
    }

    private void normal(PlaneNormal normal, int worker, int x, int contrast, Planes images, Scratch space) {
        images.copyPlane(contrast, x, space.image, 0);
        normal.apply(worker, contrast, x, lines.get(contrast).getFirst().table(), space.image, 0, space.result);
    }

    /** Passes on the planes of Aᴴ(y − A images), on the terms of {@link #normal}, and returns ‖y − A images‖². */
    public double descent(Images images, PlaneSink sink) {
        return resolved(descent(exact, images, sink));
    }

    private double descent(PlaneNormal normal, Planes images, PlaneSink sink) {
        Kernels kernels = compute.kernels();
        double[] explained = new double[box.nx()];
        normal(normal, images, contrasts(), (worker, c, x, given, plane) -> {
            Scratch own = scratch.get(worker);
            int at = support.rows(x).inPlane();
            int size = support.rows(x).length();
            for (int part = 0; part < 2; part++) {
                float[] image = given.part(part);
                float[] values = plane.part(part);
                backProjection.read(2 * c + part, x, own.data, at);
                kernels.combine(1, own.data, at, -1, values, at, values, at, size);
                explained[x] += kernels.dot(image, at, own.data, at, size) + kernels.dot(image, at, values, at, size);
            }
            sink.accept(worker, c, x, plane);
        });
        return dataEnergy - Arrays.stream(explained).sum();
    }

    /**
     * One step of an iteration: adds step × Aᴴ(y − A at) to {@code images}, and returns ‖y − A at‖². The two may be the
     * same. Any {@link WeakCoils} lag behind.
     */
    public double descend(Images images, double step, Planes at) {
        double residual = descent(weakCoils == null ? exact : weakCoils, at, (_, c, x, plane) -> {
            Support.Rows rows = support.rows(x);
            for (int part = 0; part < 2; part++) {
                float[] image = images.get(c).part(part);
                compute.kernels()
                        .combine(
                                1,
                                image,
                                rows.at(),
                                (float) step,
                                plane.part(part),
                                rows.inPlane(),
                                image,
                                rows.at(),
                                rows.length());
            }
        });
        return resolved(weakCoils == null ? residual : weakCoils.endStep(residual, samples));
    }

    /** Until then an iteration must not end, however little it changes. */
    public boolean hasHeardAllCoils() {
        return weakCoils == null || weakCoils.areHeard();
    }
}
