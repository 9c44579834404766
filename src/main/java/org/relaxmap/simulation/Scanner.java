package org.relaxmap.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Contrast;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Sampling;
import org.relaxmap.mri.Shape;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.Parallel;

/**
 * Acquires the phantom's k-space, one contrast at a time. It uses neither the engine's encoding operator nor its kernels,
 * so that a fault in those cannot cancel itself. A line's noise depends only on the seed, its contrast and its place.
 */
final class Scanner {
    private static final int NOISE_RECORDS = 16;
    private static final int NOISE_SAMPLES = 256;

    private final Scenario scenario;
    private final Truth truth;
    private final CoilArray coils;
    private final Parallel parallel;
    private final Geometry grid;
    private final Shape encoded;
    private final List<Contrast> contrasts;
    private final List<Integer> excitationOf = new ArrayList<>();
    private final double gain;

    Scanner(Scenario scenario, Truth truth, CoilArray coils, Parallel parallel) {
        this.scenario = scenario;
        this.truth = truth;
        this.coils = coils;
        this.parallel = parallel;
        grid = scenario.geometry();
        encoded = scenario.encodedGeometry().shape();
        contrasts = scenario.protocol().contrasts();
        for (int e = 0; e < scenario.protocol().excitations().size(); e++) {
            excitationOf.addAll(Collections.nCopies(
                    scenario.protocol().excitations().get(e).echoTimesMs().size(), e));
        }
        double brightest =
                contrasts.stream().mapToDouble(this::meanInBrain).max().orElseThrow();
        gain = scenario.snr() / brightest / Math.sqrt((double) encoded.voxels());
    }

    /** Each is [coil][sample][real, imaginary]. */
    List<float[]> noiseRecords() {
        List<float[]> records = new ArrayList<>();
        for (int i = 0; i < NOISE_RECORDS; i++) {
            records.add(new float[2 * coils.coils() * NOISE_SAMPLES]);
            coils.receive(records.getLast(), noise(-1, i));
        }
        return records;
    }

    /** For each of the sampling's lines, in its order, [coil][kx][real, imaginary]. */
    float[][] acquire(int contrast, Sampling sampling) {
        int[] lines = sampling.lines();
        float[][] records = new float[lines.length][2 * coils.coils() * encoded.nx()];
        parallel.forEach(grid.shape().nx(), x -> encodePlane(contrast, x, lines, records));
        List<AxisFft> alongX = Stream.generate(() -> new AxisFft(encoded.nx()))
                .limit(parallel.threads())
                .toList();
        parallel.forEach(lines.length, (worker, i) -> {
            alongX.get(worker).transform(records[i], 1);
            coils.receive(records[i], noise(contrast, lines[i]));
        });
        return records;
    }

    private void encodePlane(int contrast, int x, int[] lines, float[][] records) {
        int nz = encoded.nz();
        int size = encoded.ny() * nz;
        Vec3[] points = new Vec3[size];
        double[] image = new double[2 * size];
        double echoSeconds = contrasts.get(contrast).echoTimeMs() / 1e3;
        for (int i = 0; i < size; i++) {
            points[i] = grid.positionMm(x, Math.floorDiv(i, nz), i % nz);
            double magnitude =
                    gain * signal(contrasts.get(contrast), grid.shape().index(x, i / nz, i % nz));
            if (magnitude != 0) {
                double phase = Fields.pulsePhase(points[i], excitationOf.get(contrast))
                        + 2 * Math.PI * Fields.offResonanceHz(points[i]) * echoSeconds;
                image[2 * i] = magnitude * Math.cos(phase);
                image[2 * i + 1] = magnitude * Math.sin(phase);
            }
        }
        var alongY = new AxisFft(encoded.ny());
        var alongZ = new AxisFft(nz);
        float[] plane = new float[2 * size];
        double[] field = new double[2];
        int encodedX = x - grid.shape().nx() / 2 + encoded.nx() / 2;
        for (int coil = 0; coil < coils.coils(); coil++) {
            Arrays.fill(plane, 0);
            for (int i = 0; i < size; i++) {
                if (image[2 * i] != 0 || image[2 * i + 1] != 0) {
                    coils.sensitivity(coil, points[i], field);
                    plane[2 * i] = (float) (field[0] * image[2 * i] - field[1] * image[2 * i + 1]);
                    plane[2 * i + 1] = (float) (field[0] * image[2 * i + 1] + field[1] * image[2 * i]);
                }
            }
            alongZ.transform(plane, 1);
            alongY.transform(plane, nz);
            int at = 2 * (coil * encoded.nx() + encodedX);
            for (int i = 0; i < lines.length; i++) {
                records[i][at] = plane[2 * lines[i]];
                records[i][at + 1] = plane[2 * lines[i] + 1];
            }
        }
    }

    private double signal(Contrast contrast, int voxel) {
        double density = truth.protonDensity().values()[voxel];
        return density == 0
                ? 0
                : contrast.signal(
                        density,
                        truth.t1Seconds().values()[voxel],
                        truth.r2starPerSecond().values()[voxel],
                        truth.b1().values()[voxel]);
    }

    private double meanInBrain(Contrast contrast) {
        float[] brain = truth.brain().values();
        return IntStream.range(0, brain.length)
                .filter(i -> brain[i] > 0)
                .mapToDouble(i -> signal(contrast, i) * truth.receiveField().values()[i])
                .average()
                .orElseThrow(() ->
                        new BadInputException("No voxel of " + grid.shape() + " is mostly brain. Use a finer matrix."));
    }

    private SplittableRandom noise(int contrast, int line) {
        long scan = new SplittableRandom(scenario.seed()).nextLong();
        return new SplittableRandom(scan + ((long) contrast << 32) + line).split();
    }
}
