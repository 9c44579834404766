package org.relaxmap.simulation;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleConsumer;
import java.util.function.IntFunction;
import org.relaxmap.engine.RunTrace.HeadPose;
import org.relaxmap.formats.ismrmrd.write.ScanWriter;
import org.relaxmap.formats.nifti.Nifti;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Identity;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.NoiseCovariance;
import org.relaxmap.mri.Sampling;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.Slab;
import org.relaxmap.mri.Vec3;
import org.relaxmap.mri.Volume;
import org.relaxmap.mri.pattern.Undersampling;
import org.relaxmap.numerics.Parallel;
import org.relaxmap.numerics.Shape;

/** A simulated scan of the head phantom, with the truth behind it. The same scenario gives the same samples. */
public final class Simulation {
    /** What the files say of their patient. */
    public static final Identity PHANTOM = new Identity(
            "Phantom^Head",
            "RELAXMAP-PHANTOM",
            null,
            null,
            "HFS",
            null,
            null,
            null,
            null,
            "Simulated scan",
            null,
            null,
            null);

    private final Scenario scenario;
    private final List<Sampling> samplings;
    private final Truth truth;
    private final Timetable timetable;
    private final LivingHead head;
    private final Scanner scanner;
    private final List<float[]> noiseRecords;
    private final Scan scan;

    /** Builds the phantom. K-space is computed when it is first read or written. */
    public Simulation(Scenario scenario) {
        this.scenario = scenario;
        Shape matrix = scenario.geometry().shape();
        Undersampling undersampling = scenario.undersampling();
        samplings = undersampling == null
                ? Collections.nCopies(scenario.protocol().contrasts().size(), Sampling.full(matrix.ny(), matrix.nz()))
                : undersampling.samplings(matrix.ny(), matrix.nz(), scenario.protocol());
        Parallel parallel = Parallel.onAllCores();
        var coils = new CoilArray(new Random(~scenario.seed()), scenario.coils());
        truth = Truth.of(scenario.geometry(), new Random(scenario.seed()), coils, parallel);
        timetable = new Timetable(scenario, samplings);
        head = new LivingHead(scenario, timetable);
        Geometry wide = HeadMover.widened(
                scenario.unfoldedGeometry(),
                head.poses().stream().flatMap(List::stream).toList());
        Truth surroundings =
                wide.equals(truth.grid()) ? truth : Truth.of(wide, new Random(scenario.seed()), coils, parallel);
        scanner = new Scanner(scenario, truth, surroundings, coils, timetable, head, parallel);
        noiseRecords = scanner.noiseRecords(0);
        scan = scan(true, _ -> {});
    }

    /** Held in memory, with the noise covariance of its noise records. */
    public Scan scan() {
        return scan;
    }

    /** The true flip angle over the nominal one. */
    public Volume b1() {
        return truth.b1();
    }

    /** T1, R2*, T2*, proton density and, with an MT run, MTsat; zero in air. Proton density carries the receive field, as a reconstruction's does. */
    public Map<MapKind, Volume> truth() {
        Map<MapKind, Volume> maps = truth.maps();
        if (scenario.protocol().hasMtPulse()) {
            maps.put(MapKind.MT_SATURATION, truth.mtPercent());
        }
        return maps;
    }

    /** About 1 in water, and free of the receive field. */
    public Volume protonDensity() {
        return truth.protonDensity();
    }

    /** By how much the field at a point in the head is high, breaths and drift apart. */
    public double offResonanceHz(Vec3 positionMm) {
        return HeadFields.offResonanceHz(positionMm);
    }

    /** 1 where a voxel is mostly brain tissue, else 0. */
    public Volume brain() {
        return truth.brain();
    }

    /** For each run, where the head lay: first from the run's start, then after each move. The truth has not moved. */
    public List<List<HeadPose>> poses() {
        return head.poses();
    }

    /** What breathing and drift add to the frequency at a time in a run. The first pulse of the scan is at 0. */
    public double frequencyHz(int run, double seconds) {
        return head.frequencyHz(run, seconds);
    }

    /**
     * Writes {@code b1.nii.gz} and {@code scan.h5}, or {@code scan_flip1.h5} and so on, holding one contrast in memory at a time.
     *
     * @param progress hears the share that is done
     */
    public ScanFiles writeScan(Path folder, boolean perFlip, DoubleConsumer progress) throws IOException {
        Files.createDirectories(folder);
        Scan streamed = scan(false, progress);
        List<Path> files = new ArrayList<>();
        if (perFlip) {
            for (int flip = 0; flip < scenario.protocol().excitations().size(); flip++) {
                files.add(folder.resolve("scan_flip" + (flip + 1) + ".h5"));
                new ScanWriter(streamed, scanner.noiseRecords(flip), PHANTOM).writeExcitation(files.getLast(), flip);
            }
        } else {
            files.add(folder.resolve("scan.h5"));
            new ScanWriter(streamed, noiseRecords, PHANTOM).write(files.getLast());
        }
        Path b1 = folder.resolve("b1.nii.gz");
        Nifti.write(b1, b1(), "Simulated B1, as a ratio");
        progress.accept(1);
        return new ScanFiles(List.copyOf(files), b1);
    }

    /** Writes {@code truth_T1map.nii.gz} and the other maps, and the brain as {@code truth_mask.nii.gz}. */
    public List<Path> writeTruth(Path folder) throws IOException {
        Files.createDirectories(folder);
        List<Path> files = new ArrayList<>();
        for (Map.Entry<MapKind, Volume> map : truth().entrySet()) {
            MapKind kind = map.getKey();
            files.add(folder.resolve("truth_" + kind.suffix() + ".nii.gz"));
            Nifti.write(files.getLast(), map.getValue(), "True " + kind.label() + " (" + kind.unit() + ")");
        }
        files.add(folder.resolve("truth_mask.nii.gz"));
        Nifti.write(files.getLast(), brain(), "Brain tissue");
        return files;
    }

    private Scan scan(boolean keepAll, DoubleConsumer progress) {
        IntFunction<float[][]> acquire = contrast -> {
            progress.accept((double) contrast / samplings.size());
            return scanner.acquire(contrast, samplings.get(contrast));
        };
        Timetable times = scenario.mishaps().equals(Mishaps.NONE) ? null : timetable;
        var kspace = new SimulatedKSpace(
                scenario.encodedGeometry().shape(), scenario.coils(), samplings, acquire, times, keepAll);
        return new Scan(
                scenario.protocol(),
                scenario.geometry(),
                List.of(new Slab(scenario.encodedGeometry(), kspace, null)),
                noiseCovariance());
    }

    private NoiseCovariance noiseCovariance() {
        int coils = scenario.coils();
        int stride = noiseRecords.getFirst().length / coils;
        int samples = noiseRecords.size() * stride / 2;
        double[] values = new double[2 * coils * coils];
        for (float[] noise : noiseRecords) {
            for (int pair = 0; pair < coils * coils; pair++) {
                for (int i = 0; i < stride; i += 2) {
                    int a = pair / coils * stride + i;
                    int b = pair % coils * stride + i;
                    values[2 * pair] += ((double) noise[a] * noise[b] + (double) noise[a + 1] * noise[b + 1]) / samples;
                    values[2 * pair + 1] +=
                            ((double) noise[a + 1] * noise[b] - (double) noise[a] * noise[b + 1]) / samples;
                }
            }
        }
        return new NoiseCovariance(coils, values, samples);
    }
}
