package org.relaxmap.engine.correction.samples;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.stream.IntStream;
import org.relaxmap.engine.correction.EditedKSpace;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.mri.KSpace;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.kernel.Kernels;

/**
 * Sparks in the scanner room: a sample or a few, far above their neighbours along the read-out, in the nearest lines and
 * in the other contrasts. The centre of k-space and the peaks of a regular structure recur in those, and so are spared.
 */
final class SpikeSearch {
    /** In energy, summed over the coils. */
    private static final float ABOVE_READOUT = 8;

    private static final float ABOVE_OTHER_LINES = 8;

    /** The samples beside a spike belong to it for as long as they are this far above the other lines. */
    private static final float TAIL = 3;

    /** A burst may be this many samples long. */
    private static final int REACH = 8;

    private static final int NEAREST_LINES = 6;
    private static final int OTHER_CONTRASTS = 2;
    private static final int BATCH = 64;

    private final Kernels kernels;
    private final KSpace kspace;
    private final Shape shape;
    private final Map<Long, int[]> hits = new HashMap<>();
    private double spikeEnergy;
    private double signalEnergy;

    private record Hit(int line, int[] samples, double energy) {}

    /** Reads all of k-space. */
    SpikeSearch(Compute compute, KSpace kspace) {
        kernels = compute.kernels();
        this.kspace = kspace;
        shape = kspace.shape();
        for (int c = 0; c < kspace.samplings().size(); c++) {
            int contrast = c;
            int[] lines = kspace.samplings().get(c).lines();
            List<List<Hit>> found = compute.allocate(Math.ceilDiv(lines.length, BATCH), ArrayList::new);
            signalEnergy += compute.parallel().sum(found.size(), batch -> {
                float[] buffer = kspace.newLine();
                double energy = 0;
                for (int i = batch * BATCH; i < Math.min(lines.length, (batch + 1) * BATCH); i++) {
                    energy += examine(contrast, lines, lines[i], buffer, found.get(batch));
                }
                return energy;
            });
            found.stream().flatMap(List::stream).forEach(hit -> {
                hits.put(key(contrast, hit.line), hit.samples);
                spikeEnergy += hit.energy;
            });
        }
    }

    int lines() {
        return hits.size();
    }

    double spikeEnergy() {
        return spikeEnergy;
    }

    double signalEnergy() {
        return signalEnergy;
    }

    /** Returns the energy of the line's sound samples. */
    private double examine(int contrast, int[] lines, int line, float[] buffer, List<Hit> found) {
        float[] energy = energies(contrast, line, buffer);
        double total = 0;
        List<Integer> suspects = new ArrayList<>();
        for (int k = 0; k < energy.length; k++) {
            total += energy[k];
            if (standsOut(energy, k)) {
                suspects.add(k);
            }
        }
        if (suspects.isEmpty()) {
            return total;
        }
        float[] usual = elsewhere(contrast, lines, line, buffer);
        boolean[] hit = new boolean[energy.length];
        // Few coils leave the noise's energy uneven.
        float least = ABOVE_OTHER_LINES * (1 + 2f / kspace.coils());
        for (int k : suspects) {
            for (int side = -1; side <= 1 && usual[k] > 0 && energy[k] > least * usual[k]; side += 2) {
                for (int j = k;
                        j >= 0 && j < hit.length && Math.abs(j - k) <= REACH && energy[j] > TAIL * usual[j];
                        j += side) {
                    hit[j] = true;
                }
            }
        }
        int[] samples = IntStream.range(0, hit.length).filter(k -> hit[k]).toArray();
        double spiked = Arrays.stream(samples).mapToDouble(k -> energy[k]).sum();
        if (samples.length > 0) {
            found.add(new Hit(line, samples, spiked));
        }
        return total - spiked;
    }

    private float[] energies(int contrast, int line, float[] buffer) {
        kspace.read(contrast, line / shape.nz(), line % shape.nz(), buffer);
        int length = 2 * shape.nx();
        float[] squares = new float[length];
        for (int at = 0; at < buffer.length; at += length) {
            kernels.addSquares(buffer, at, squares);
        }
        float[] energy = new float[shape.nx()];
        for (int k = 0; k < energy.length; k++) {
            energy[k] = squares[2 * k] + squares[2 * k + 1];
        }
        return energy;
    }

    /** Against the median of the samples around it. */
    private static boolean standsOut(float[] energy, int k) {
        int first = Math.max(0, k - REACH);
        int end = Math.min(energy.length, k + REACH + 1);
        float level = energy[k] / ABOVE_READOUT;
        int below = 0;
        for (int j = first; j < end; j++) {
            below += energy[j] < level ? 1 : 0;
        }
        return 2 * below >= end - first;
    }

    /** For each sample, the most energy that the lines most like this one have there or beside it. */
    private float[] elsewhere(int contrast, int[] lines, int line, float[] buffer) {
        int ky = line / shape.nz();
        int kz = line % shape.nz();
        List<float[]> others = new ArrayList<>();
        for (int other : nearest(lines, line, shape.nz())) {
            others.add(energies(contrast, other, buffer));
        }
        IntStream.range(0, kspace.samplings().size())
                .filter(c -> c != contrast && kspace.samplings().get(c).has(ky, kz))
                .boxed()
                .sorted(Comparator.comparingInt(c -> Math.abs(c - contrast)))
                .limit(OTHER_CONTRASTS)
                .forEach(c -> others.add(energies(c, line, buffer)));
        // The central line has no peer in a scan of one contrast, and a uniform object leaves its neighbours dark.
        boolean central = Math.abs(ky - shape.ny() / 2) <= 1 && Math.abs(kz - shape.nz() / 2) <= 1;
        float[] most = new float[shape.nx()];
        for (float[] other : central && others.size() <= NEAREST_LINES ? List.<float[]>of() : others) {
            for (int k = 0; k < most.length; k++) {
                most[k] = Math.max(
                        Math.max(most[k], other[k]),
                        Math.max(other[Math.max(0, k - 1)], other[Math.min(most.length - 1, k + 1)]));
            }
        }
        return most;
    }

    /** Of the ascending lines, those nearest to one of them; of two that are equally near, the lower. */
    static int[] nearest(int[] lines, int line, int nz) {
        // Each squared distance above its line, the farthest on top.
        Queue<Long> found = new PriorityQueue<>(Comparator.reverseOrder());
        int place = Arrays.binarySearch(lines, line);
        for (int side = -1; side <= 1; side += 2) {
            for (int i = place + side; i >= 0 && i < lines.length; i += side) {
                long alongY = Math.powExact(lines[i] / nz - line / nz, 2);
                long alongZ = Math.powExact(lines[i] % nz - line % nz, 2);
                long farthest = found.size() < NEAREST_LINES ? Long.MAX_VALUE : found.element();
                if ((alongY << 32) > farthest) {
                    break;
                }
                long entry = ((alongY + alongZ) << 32) | lines[i];
                if (entry < farthest) {
                    found.add(entry);
                }
                if (found.size() > NEAREST_LINES) {
                    found.remove();
                }
            }
        }
        return found.stream().mapToInt(Long::intValue).toArray();
    }

    private long key(int contrast, int line) {
        return (long) contrast * shape.ny() * shape.nz() + line;
    }

    /** The k-space with the spikes set to zero. */
    KSpace corrected() {
        return hits.isEmpty()
                ? kspace
                : new EditedKSpace(kspace, (contrast, ky, kz, samples) -> {
                    int[] hit = hits.get(key(contrast, ky * shape.nz() + kz));
                    for (int coil = 0; hit != null && coil < kspace.coils(); coil++) {
                        for (int k : hit) {
                            Arrays.fill(samples, 2 * (coil * shape.nx() + k), 2 * (coil * shape.nx() + k + 1), 0);
                        }
                    }
                });
    }
}
