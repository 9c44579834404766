package org.relaxmap.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relaxmap.engine.RunTrace.HeadPose;
import org.relaxmap.mri.Contrast;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Sampling;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.Parallel;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.transform.CentredFft;

/**
 * Acquires the phantom's k-space, one contrast at a time. It uses neither the engine's encoding operator nor its kernels,
 * so that a fault in those cannot cancel itself. A line's noise depends only on the seed, its contrast and its place.
 */
final class Scanner {
    private static final int NOISE_RECORDS = 16;
    private static final int NOISE_SAMPLES = 256;

    private final Scenario scenario;
    private final Truth surroundings;
    private final CoilArray coils;
    private final Timetable timetable;
    private final LivingHead head;
    private final Parallel parallel;
    private final Shape shown;
    private final Shape encoded;
    private final List<Contrast> contrasts;
    private final double scale;

    /** {@code surroundings} is the truth on a grid that also holds whatever folds or moves into the field of view. */
    Scanner(
            Scenario scenario,
            Truth truth,
            Truth surroundings,
            CoilArray coils,
            Timetable timetable,
            LivingHead head,
            Parallel parallel) {
        this.scenario = scenario;
        this.surroundings = surroundings;
        this.coils = coils;
        this.timetable = timetable;
        this.head = head;
        this.parallel = parallel;
        shown = scenario.geometry().shape();
        encoded = scenario.encodedGeometry().shape();
        contrasts = scenario.protocol().contrasts();
        double brightest = contrasts.stream()
                .mapToDouble(contrast -> new Magnetisation(truth, contrast).meanInBrain())
                .max()
                .orElseThrow();
        scale = scenario.snr() / brightest / Math.sqrt((double) encoded.voxels());
    }

    /** Each is [coil][sample][real, imaginary], at the receiver's gain in that run. */
    List<float[]> noiseRecords(int run) {
        List<float[]> records = new ArrayList<>();
        for (int i = 0; i < NOISE_RECORDS; i++) {
            records.add(new float[2 * coils.coils() * NOISE_SAMPLES]);
            coils.receive(records.getLast(), noise(-1, i));
            multiply(records.getLast(), scenario.mishaps().gain(run), 0);
        }
        return records;
    }

    /** For each of the sampling's lines, in its order, [coil][kx][real, imaginary]. */
    float[][] acquire(int contrast, Sampling sampling) {
        int[] lines = sampling.lines();
        int run = timetable.runOf(contrast);
        float[][] records = new float[lines.length][2 * coils.coils() * encoded.nx()];
        for (HeadPose pose : head.poses().get(run)) {
            int[] taken = IntStream.range(0, lines.length)
                    .filter(i -> head.poseAt(run, timetable.pulseSeconds(contrast, i))
                            .equals(pose))
                    .toArray();
            double[] image = new Magnetisation(surroundings, contrasts.get(contrast))
                    .image(run, scale, scenario.mishaps().spoiling(), parallel);
            new HeadMover(surroundings.grid(), parallel).move(image, pose);
            parallel.forEach(shown.nx(), x -> encodePlane(image, x, lines, taken, records));
        }
        List<CentredFft> alongX = Stream.generate(() -> new CentredFft(encoded.nx()))
                .limit(parallel.threads())
                .toList();
        double echoSeconds = contrasts.get(contrast).echoTimeMs() / 1e3;
        parallel.forEach(lines.length, (worker, i) -> {
            alongX.get(worker).transformAxis(records[i], 1, false);
            double offsetHz = head.frequencyHz(run, timetable.pulseSeconds(contrast, i));
            multiply(records[i], 1, 2 * Math.PI * offsetHz * echoSeconds);
            coils.receive(records[i], noise(contrast, lines[i]));
            multiply(records[i], scenario.mishaps().gain(run), 0);
        });
        addSpikes(records, noise(-2, contrast));
        return records;
    }

    /** The coils stay where they are, and what lies beyond the phase field of view folds in. */
    private void encodePlane(double[] image, int x, int[] lines, int[] taken, float[][] records) {
        Geometry grid = surroundings.grid();
        Shape wide = grid.shape();
        int nz = encoded.nz();
        Vec3[] points = new Vec3[wide.ny() * nz];
        int[] sources = new int[points.length];
        int[] targets = new int[points.length];
        int count = 0;
        int wideX = x - shown.nx() / 2 + wide.nx() / 2;
        for (int y = 0; y < wide.ny(); y++) {
            for (int z = 0; z < nz; z++) {
                int wideZ = z - nz / 2 + wide.nz() / 2;
                int source = 2 * wide.index(wideX, y, wideZ);
                if (image[source] != 0 || image[source + 1] != 0) {
                    points[count] = grid.positionMm(wideX, y, wideZ);
                    sources[count] = source;
                    targets[count++] = 2 * (Math.floorMod(y - wide.ny() / 2 + encoded.ny() / 2, encoded.ny()) * nz + z);
                }
            }
        }
        var alongY = new CentredFft(encoded.ny());
        var alongZ = new CentredFft(nz);
        float[] plane = new float[2 * encoded.ny() * nz];
        double[] field = new double[2];
        int encodedX = x - shown.nx() / 2 + encoded.nx() / 2;
        for (int coil = 0; coil < coils.coils(); coil++) {
            Arrays.fill(plane, 0);
            for (int i = 0; i < count; i++) {
                coils.sensitivity(coil, points[i], field);
                double real = image[sources[i]];
                double imaginary = image[sources[i] + 1];
                plane[targets[i]] += (float) (field[0] * real - field[1] * imaginary);
                plane[targets[i] + 1] += (float) (field[0] * imaginary + field[1] * real);
            }
            alongZ.transformAxis(plane, 1, false);
            alongY.transformAxis(plane, nz, false);
            int at = 2 * (coil * encoded.nx() + encodedX);
            for (int i : taken) {
                records[i][at] = plane[2 * lines[i]];
                records[i][at + 1] = plane[2 * lines[i] + 1];
            }
        }
    }

    /** A spark hits one sample of every coil, with a tenth to three tenths of the contrast's peak. */
    private void addSpikes(float[][] records, SplittableRandom random) {
        int count = Math.min(scenario.mishaps().spikes(), records.length);
        double peak = 0;
        for (int line = 0; count > 0 && line < records.length; line++) {
            for (float value : records[line]) {
                peak = Math.max(peak, Math.abs(value));
            }
        }
        for (int line : random.ints(0, records.length).distinct().limit(count).toArray()) {
            int kx = random.nextInt(encoded.nx());
            double size = peak * random.nextDouble(0.1, 0.3);
            for (int coil = 0; coil < coils.coils(); coil++) {
                double phase = random.nextDouble(2 * Math.PI);
                records[line][2 * (coil * encoded.nx() + kx)] += (float) (size * Math.cos(phase));
                records[line][2 * (coil * encoded.nx() + kx) + 1] += (float) (size * Math.sin(phase));
            }
        }
    }

    private static void multiply(float[] record, double magnitude, double phase) {
        double cos = magnitude * Math.cos(phase);
        double sin = magnitude * Math.sin(phase);
        for (int i = 0; i < record.length; i += 2) {
            double real = record[i];
            record[i] = (float) (real * cos - record[i + 1] * sin);
            record[i + 1] = (float) (real * sin + record[i + 1] * cos);
        }
    }

    private SplittableRandom noise(int contrast, int line) {
        long scan = new SplittableRandom(scenario.seed()).nextLong();
        return new SplittableRandom(scan + ((long) contrast << 32) + line).split();
    }
}
