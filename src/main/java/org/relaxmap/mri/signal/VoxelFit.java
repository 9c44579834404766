package org.relaxmap.mri.signal;

import static org.relaxmap.mri.signal.FitBatch.SLOTS;

import java.util.Arrays;
import org.relaxmap.mri.Parameter;
import org.relaxmap.mri.Protocol;

/**
 * The least-squares fit of the {@link SignalModel} to each voxel's magnitudes. Proton density is projected out, and R1 and
 * R2* take Gauss-Newton steps. The saturation follows from them. What the protocol does not determine keeps its starting
 * value. For one thread.
 */
public final class VoxelFit {
    private static final double START_R1_PER_SECOND = 1 / Parameter.T1.typical();
    private static final double START_R2STAR_PER_SECOND = Parameter.R2STAR.typical();

    private static final int MAX_STEPS = 60;
    private static final double SETTLED = 1e-4;

    /** A step that makes the fit worse is cut to a third, this many times at most. */
    private static final int MAX_CUTS = 4;

    private final FitBatch batch;

    /** Receives the fit of the voxel at an array index. */
    public interface Sink {
        void accept(int index, Voxel fitted);
    }

    /** One voxel's way to convergence: the last point that it accepted, and the step that it is trying from there. */
    private static final class Search {
        final int index;
        int steps;
        int cuts;
        double explained = -1;
        double r1;
        double r2star;
        double logR1Step;
        double r2starStep;

        Search(int index) {
            this.index = index;
        }
    }

    public VoxelFit(Protocol protocol) {
        batch = new FitBatch(protocol);
    }

    /** Fits the voxels at these indices of {@code magnitudes}, which is [contrast][index], to convergence. */
    public void fit(float[][] magnitudes, float[] b1, int[] indices, Sink sink) {
        Search[] searches = new Search[SLOTS];
        for (int next = 0, count = 0; next < indices.length || count > 0; ) {
            // A slot takes a new voxel as soon as its last has settled, so a slow voxel holds up no others.
            for (; count < SLOTS && next < indices.length; count++, next++) {
                searches[count] = new Search(indices[next]);
                load(count, magnitudes, b1, indices[next]);
                batch.r1[count] = START_R1_PER_SECOND;
                batch.r2star[count] = START_R2STAR_PER_SECOND;
            }
            batch.evaluate(count);
            for (int slot = count - 1; slot >= 0; slot--) {
                if (settled(searches[slot], slot)) {
                    sink.accept(
                            searches[slot].index,
                            new Voxel(
                                    batch.protonDensity[slot],
                                    1 / batch.r1[slot],
                                    batch.r2star[slot],
                                    batch.saturation(slot)));
                    searches[slot] = searches[--count];
                    load(slot, magnitudes, b1, searches[slot].index);
                }
                Search search = searches[slot];
                batch.r1[slot] = search.r1;
                batch.r2star[slot] = search.r2star;
                batch.logR1Step[slot] = search.logR1Step;
                batch.r2starStep[slot] = search.r2starStep;
            }
            batch.move(count);
        }
    }

    private void load(int slot, float[][] magnitudes, float[] b1, int index) {
        for (int c = 0; c < magnitudes.length; c++) {
            batch.magnitudes[c][slot] = magnitudes[c][index];
        }
        batch.b1[slot] = b1[index];
    }

    /** Accepts the point that the slot has evaluated, or cuts the step that led there. */
    private boolean settled(Search search, int slot) {
        if (batch.explained[slot] < search.explained && search.cuts++ < MAX_CUTS) {
            search.logR1Step /= 3;
            search.r2starStep /= 3;
            return false;
        }
        search.cuts = 0;
        search.explained = batch.explained[slot];
        search.r1 = batch.r1[slot];
        search.r2star = batch.r2star[slot];
        search.logR1Step = batch.logR1Step[slot];
        search.r2starStep = batch.r2starStep[slot];
        double size = Math.abs(search.logR1Step) + Math.abs(search.r2starStep) / START_R2STAR_PER_SECOND;
        return search.steps++ == MAX_STEPS || size <= SETTLED;
    }

    /** The maps that {@link #stepAndPredict} carries from call to call. */
    public record Running(float[] b1, float[] r1PerSecond, float[] r2starPerSecond) {
        public static Running start(float[] b1) {
            var running = new Running(b1, new float[b1.length], new float[b1.length]);
            Arrays.fill(running.r1PerSecond, (float) START_R1_PER_SECOND);
            Arrays.fill(running.r2starPerSecond, (float) START_R2STAR_PER_SECOND);
            return running;
        }
    }

    /**
     * Takes steps in the voxels at the first {@code count} of the indices, and replaces their magnitudes by the model's,
     * to first order in the last step. Index 0 of the magnitudes is index {@code at} of the maps.
     */
    public void stepAndPredict(int steps, float[][] magnitudes, int[] indices, int count, Running maps, int at) {
        for (int first = 0; first < count; first += SLOTS) {
            int n = Math.min(SLOTS, count - first);
            for (int c = 0; c < magnitudes.length; c++) {
                gather(magnitudes[c], 0, indices, first, batch.magnitudes[c], n);
            }
            gather(maps.b1, at, indices, first, batch.b1, n);
            gather(maps.r1PerSecond, at, indices, first, batch.r1, n);
            gather(maps.r2starPerSecond, at, indices, first, batch.r2star, n);
            for (int step = 0; step < steps; step++) {
                batch.evaluate(n);
                batch.move(n);
            }
            batch.predict(n);
            for (int c = 0; c < magnitudes.length; c++) {
                scatter(batch.magnitudes[c], n, magnitudes[c], 0, indices, first);
            }
            scatter(batch.r1, n, maps.r1PerSecond, at, indices, first);
            scatter(batch.r2star, n, maps.r2starPerSecond, at, indices, first);
        }
    }

    private static void gather(float[] source, int at, int[] indices, int first, double[] slots, int n) {
        for (int v = 0; v < n; v++) {
            slots[v] = source[at + indices[first + v]];
        }
    }

    private static void scatter(double[] slots, int n, float[] target, int at, int[] indices, int first) {
        for (int v = 0; v < n; v++) {
            target[at + indices[first + v]] = (float) slots[v];
        }
    }
}
