package org.relaxmap.pipeline;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.relaxmap.formats.nifti.Nifti;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Vec3;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.RigidMove;
import org.relaxmap.numerics.Shape;

/** A ball of smoothly folded tissue, which is known at every point and so can be imaged on any grid and in any pose. */
public final class ImagePhantom {
    public static final Geometry GRID = Geometry.centredAt(
            new Shape(44, 40, 36), Vec3.ZERO, new Vec3(2, 0, 0), new Vec3(0, 2, 0), new Vec3(0, 0, 2));

    private static final double TR_MS = 25;

    private final Path folder;
    private final Random random = new Random(7);
    private final List<Path> files = new ArrayList<>();

    List<Double> echoTimesMs = List.of(3.0, 8.0, 13.0, 18.0);
    double r2starFactor = 1;
    double noise = 0.5;
    int channels = 1;
    double scale = 1;

    public ImagePhantom(Path folder) {
        this.folder = folder;
    }

    List<Path> files() {
        return files;
    }

    private static double radius(Vec3 mm) {
        return new Vec3(mm.x() / 34, mm.y() / 30, mm.z() / 26).length();
    }

    /** From 0 to 1. */
    private static double folds(Vec3 mm) {
        return 0.5
                + 0.5
                        * Math.tanh(Math.sin(mm.x() / 3.1 + mm.y() / 9)
                                + Math.sin(mm.y() / 2.7)
                                + Math.sin(mm.z() / 2.9 - mm.x() / 8));
    }

    public static double t1Seconds(Vec3 mm) {
        return 0.9 + 0.7 * folds(mm);
    }

    double r2star(Vec3 mm) {
        return r2starFactor * (26 - 10 * folds(mm));
    }

    /** Ernst's equation. */
    private double signal(Vec3 mm, double flipDeg, double echoMs) {
        double e1 = Math.exp(-TR_MS / 1e3 / t1Seconds(mm));
        double flip = Math.toRadians(flipDeg);
        double density = (700 + 150 * folds(mm)) / (1 + Math.exp(30 * (radius(mm) - 1)));
        return density * Math.sin(flip) * (1 - e1) / (1 - e1 * Math.cos(flip)) * Math.exp(-echoMs / 1e3 * r2star(mm));
    }

    private double noisy(double signal) {
        double power = 0;
        for (int part = 0; part < 2 * channels; part++) {
            power += Math.pow((part == 0 ? signal : 0) + noise * random.nextGaussian(), 2);
        }
        return scale * Math.sqrt(power);
    }

    private static Vec3 position(Geometry grid, int i) {
        Shape shape = grid.shape();
        int row = i / shape.nx();
        int slice = row / shape.ny();
        return grid.positionMm(i % shape.nx(), row % shape.ny(), slice);
    }

    public ImagePhantom run(String name, double flipDeg) throws IOException {
        return run(name, flipDeg, GRID, RigidMove.NONE);
    }

    /** Writes a file and a sidecar for each echo, named as dcm2niix does. */
    ImagePhantom run(String name, double flipDeg, Geometry grid, RigidMove pose) throws IOException {
        RigidMove back = pose.inverse();
        for (double echoMs : echoTimesMs) {
            String stem = name + "_e" + (echoTimesMs.indexOf(echoMs) + 1);
            Volume image = Volume.of(grid, i -> {
                Vector3D mm = back.apply(new Vector3D(position(grid, i).toArray()));
                return noisy(signal(new Vec3(mm.getX(), mm.getY(), mm.getZ()), flipDeg, echoMs));
            });
            files.add(folder.resolve(stem + ".nii.gz"));
            Nifti.write(files.getLast(), image, "");
            Files.writeString(
                    folder.resolve(stem + ".json"),
                    "{\"FlipAngle\": " + flipDeg + ", \"EchoTime\": " + echoMs + "e-3, \"RepetitionTime\": " + TR_MS
                            + "e-3}");
        }
        return this;
    }

    /** A map over its truth, in the voxels well within the ball. */
    public static double[] ratios(Path map, ToDoubleFunction<Vec3> truth) {
        Volume volume = Nifti.read(map);
        return IntStream.range(0, volume.values().length)
                .filter(i -> radius(position(volume.geometry(), i)) < 0.8)
                .mapToDouble(i -> volume.values()[i] / truth.applyAsDouble(position(volume.geometry(), i)))
                .toArray();
    }

    public static double error(double[] ratios) {
        return Math.sqrt(Arrays.stream(ratios)
                .map(ratio -> (ratio - 1) * (ratio - 1))
                .average()
                .orElseThrow());
    }
}
