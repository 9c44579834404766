package org.relaxmap.engine.survey;

import static org.relaxmap.numerics.RigidMove.FREEDOMS;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.encoding.Projector;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.RigidMove;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.kernel.ComplexMatrix;
import org.relaxmap.numerics.transform.LineTable;

/** How well each line of a contrast matches a template in one pose, and how that would change with the pose. */
public final class LineMatch {
    /** The products that are summed are those of the template, the data and the template's six changes. */
    private static final int TEMPLATE = 0;

    private static final int DATA = 1;
    private static final int FEATURES = 2 + FREEDOMS;

    /** The finite differences, in mm and radians. */
    private static final double[] NUDGES = {0.02, 0.02, 0.02, 3e-4, 3e-4, 3e-4};

    /** The planes are summed in this many groups, whatever the number of threads. */
    private static final int GROUPS = 4;

    private static final double SEARCH_MM = 8;

    private final Survey survey;
    private final int[] lines;
    private final double[][][] sums;
    private final LineFit fit;

    public LineMatch(Survey survey, int contrast, ComplexArray template, RigidMove pose) {
        this.survey = survey;
        lines = survey.clock().lines(contrast);
        Projector projector = survey.projector();
        Compute compute = projector.compute();
        List<ComplexArray> images = IntStream.rangeClosed(0, FREEDOMS)
                .mapToObj(i -> {
                    double[] nudge = new double[FREEDOMS];
                    if (i > 0) {
                        nudge[i - 1] = NUDGES[i - 1];
                    }
                    return survey.moved(pose.after(RigidMove.of(nudge)), template);
                })
                .toList();
        for (int i = 1; i <= FREEDOMS; i++) {
            for (int part = 0; part < 2; part++) {
                float[] change = images.get(i).part(part);
                float scale = (float) (1 / NUDGES[i - 1]);
                compute.kernels()
                        .combine(scale, change, 0, -scale, images.getFirst().part(part), 0, change, 0, change.length);
            }
        }
        LineTable table = projector.table(lines);
        double[][][][] groups = new double[GROUPS][lines.length][FEATURES][FEATURES];
        List<LineFit> fits = compute.allocate(GROUPS, () -> LineFit.zeros(lines.length));
        compute.parallel().forEach(GROUPS, (worker, group) -> {
            ComplexMatrix[] rows = new ComplexMatrix[FEATURES];
            Arrays.setAll(rows, _ -> projector.newSamples(lines.length));
            for (int x = group; x < projector.box().nx(); x += GROUPS) {
                if (projector.coilsAt(x) > 0) {
                    for (int i = 0; i <= FREEDOMS; i++) {
                        projector.forward(worker, x, table, images.get(i), rows[i == 0 ? TEMPLATE : DATA + i]);
                    }
                    rows[DATA] = survey.samples(contrast, x);
                    fits.get(group).add(0, rows[TEMPLATE], rows[DATA]);
                    addProducts(compute, rows, groups[group]);
                }
            }
        });
        fit = LineFit.sum(fits, lines.length);
        sums = groups[0];
        for (int group = 1; group < GROUPS; group++) {
            for (int line = 0; line < lines.length; line++) {
                add(sums[line], 1, groups[group][line]);
            }
        }
    }

    private static void addProducts(Compute compute, ComplexMatrix[] rows, double[][][] sums) {
        for (int line = 0; line < sums.length; line++) {
            for (int i = 0; i < FEATURES; i++) {
                for (int j = i; j < FEATURES; j++) {
                    sums[line][i][j] += compute.kernels()
                            .dot(
                                    rows[i].data(),
                                    rows[i].index(line, 0),
                                    rows[j].data(),
                                    rows[j].index(line, 0),
                                    2 * rows[i].columns());
                }
            }
        }
    }

    private static void add(double[][] sum, double weight, double[][] term) {
        for (int i = 0; i < FEATURES; i++) {
            for (int j = i; j < FEATURES; j++) {
                sum[i][j] += weight * term[i][j];
            }
        }
    }

    /** The log-likelihood that a line was taken in this pose, for each sample and up to a constant. */
    public double logLikelihood(int line) {
        return -Math.log(1 - Math.pow(correlation(line), 2));
    }

    private double correlation(int line) {
        double norms = Math.sqrt(fit.predicted()[line] * fit.measured()[line]);
        return norms > 0 ? Math.clamp(fit.inPhase()[line] / norms, 0, 0.999) : 0;
    }

    /** For the step that these lines ask for. Each counts by how well it can be explained, and has a gain of its own. */
    public PoseEquations equations(IntPredicate chosen) {
        PoseEquations total = PoseEquations.zeros();
        int[] own = IntStream.range(0, lines.length)
                .filter(chosen)
                .filter(line -> correlation(line) > 0)
                .toArray();
        for (int line : own) {
            double[][] products = new double[FEATURES][FEATURES];
            add(products, 1, sums[line]);
            double multiple = products[TEMPLATE][DATA] / products[TEMPLATE][TEMPLATE];
            PoseEquations.regressOut(products, TEMPLATE);
            double variance =
                    fit.measured()[line] * (1 - Math.pow(correlation(line), 2)) / (2 * survey.samplesPerLine());
            total.add(1, PoseEquations.of(products, DATA, multiple, variance));
        }
        return total;
    }

    /** The shift across the read-out that best turns these lines' phases back, which a step finds only when it is small. */
    public RigidMove bestShift(IntPredicate chosen) {
        Shape box = survey.projector().box();
        Vec3 voxelMm = survey.projector().voxelMm();
        int[] own = IntStream.range(0, lines.length)
                .filter(chosen)
                .filter(line -> fit.predicted()[line] * fit.measured()[line] > 0)
                .toArray();
        int reachY = (int) (2 * SEARCH_MM / voxelMm.y());
        int reachZ = box.nz() == 1 ? 0 : (int) (2 * SEARCH_MM / voxelMm.z());
        double best = Double.NEGATIVE_INFINITY;
        RigidMove shift = RigidMove.NONE;
        for (int y = -reachY; y <= reachY; y++) {
            for (int z = -reachZ; z <= reachZ; z++) {
                double sum = 0;
                for (int line : own) {
                    int ky = lines[line] / box.nz() - box.ny() / 2;
                    int kz = lines[line] % box.nz() - box.nz() / 2;
                    double angle = Math.PI * ((double) ky * y / box.ny() + (double) kz * z / box.nz());
                    sum += (fit.inPhase()[line] * FastMath.cos(angle) - fit.quadrature()[line] * FastMath.sin(angle))
                            / Math.sqrt(fit.predicted()[line] * fit.measured()[line]);
                }
                if (sum > best) {
                    best = sum;
                    shift = RigidMove.of(0, y * voxelMm.y() / 2, z * voxelMm.z() / 2, 0, 0, 0);
                }
            }
        }
        return shift;
    }
}
