package org.relaxmap.engine.survey;

import static org.relaxmap.numerics.RigidMove.FREEDOMS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.apache.commons.math3.util.FastMath;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.encoding.Projector;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.RigidMove;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.kernel.ComplexMatrix;
import org.relaxmap.numerics.kernel.Kernels;
import org.relaxmap.numerics.transform.LineTable;

/** How well each line of a contrast matches a template in one pose, and how a further move would change that. */
public final class LineMatch {
    /** The products that are summed are those of the template, the data and the template's six changes. */
    private static final int TEMPLATE = 0;

    private static final int DATA = 1;
    private static final int FEATURES = 2 + FREEDOMS;

    /** Of the finite differences. */
    private static final double NUDGE_MM = 0.02;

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
        List<ComplexArray> images = withChanges(survey.moved(pose, template));
        LineTable table = projector.table(lines);
        double[][][][] groups = new double[GROUPS][lines.length][FEATURES][FEATURES];
        List<LineFit> fits = compute.allocate(GROUPS, () -> LineFit.zeros(survey.samplesPerLine(), lines.length));
        compute.parallel().forEach(GROUPS, (worker, group) -> {
            ComplexMatrix[] rows = new ComplexMatrix[FEATURES];
            Arrays.setAll(rows, _ -> projector.newSamples(lines.length));
            for (int x = group; x < projector.box().nx(); x += GROUPS) {
                if (projector.coilsAt(x) > 0) {
                    for (int i = 0; i <= FREEDOMS; i++) {
                        projector.forward(worker, x, table, images.get(i), rows[i == 0 ? TEMPLATE : DATA + i]);
                    }
                    rows[DATA] = survey.samples(contrast, x);
                    fits.get(group).add(rows[TEMPLATE], rows[DATA]);
                    addProducts(compute, rows, groups[group]);
                }
            }
        });
        survey.spend(images.size());
        fit = LineFit.sum(fits);
        sums = groups[0];
        for (int group = 1; group < GROUPS; group++) {
            for (int line = 0; line < lines.length; line++) {
                add(sums[line], 1, groups[group][line]);
            }
        }
    }

    /** The image, and then its change with each parameter of a move. Those with the turns follow from the shifts'. */
    private List<ComplexArray> withChanges(ComplexArray image) {
        List<ComplexArray> images = new ArrayList<>(List.of(image));
        for (int axis = 0; axis < 3; axis++) {
            double[] nudge = new double[FREEDOMS];
            nudge[axis] = NUDGE_MM;
            images.add(survey.moved(RigidMove.of(nudge), image));
        }
        Compute compute = survey.projector().compute();
        Shape box = survey.projector().box();
        images.addAll(compute.allocate(3, () -> ComplexArray.zeros(box.size())));
        compute.parallel()
                .forEach(
                        2 * box.nx(),
                        i -> differentiate(
                                i / 2,
                                images.stream().map(each -> each.part(i % 2)).toArray(float[][]::new)));
        return images;
    }

    /** In plane x, makes the six changes of the image {@code parts[0]} from the three nudged ones that follow it. */
    private void differentiate(int x, float[][] parts) {
        Shape box = survey.projector().box();
        Vec3 voxelMm = survey.projector().voxelMm();
        Kernels kernels = survey.projector().compute().kernels();
        int first = box.indexZFastest(x, 0, 0);
        float scale = (float) (1 / NUDGE_MM);
        for (int i = 1; i <= 3; i++) {
            kernels.combine(scale, parts[i], first, -scale, parts[0], first, parts[i], first, box.planeSize());
        }
        for (int y = 0; y < box.ny(); y++) {
            Vector3D mm = HeadRegion.positionMm(box, voxelMm, x, y, 0);
            for (int z = 0, at = box.indexZFastest(x, y, 0); z < box.nz(); z++, at++) {
                double zMm = mm.getZ() + z * voxelMm.z();
                parts[4][at] = (float) (mm.getY() * parts[3][at] - zMm * parts[2][at]);
                parts[5][at] = (float) (zMm * parts[1][at] - mm.getX() * parts[3][at]);
                parts[6][at] = (float) (mm.getX() * parts[2][at] - mm.getY() * parts[1][at]);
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
