package org.relaxmap.simulation;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Contrast;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Spoiling;
import org.relaxmap.mri.Vec3;
import org.relaxmap.mri.signal.SignalModel;
import org.relaxmap.mri.signal.SteadyState;
import org.relaxmap.mri.signal.Voxel;
import org.relaxmap.numerics.Parallel;
import org.relaxmap.numerics.Shape;

/** The phantom's signal in one contrast, before any coil sees it. */
record Magnetisation(Truth truth, Contrast contrast) {
    /** With ideal spoiling, and as the coils see it together. */
    double meanInBrain() {
        float[] brain = truth.brain().values();
        return IntStream.range(0, brain.length)
                .filter(i -> brain[i] > 0)
                .mapToDouble(i -> ideal(i) * truth.receiveField().values()[i])
                .average()
                .orElseThrow(() -> new BadInputException(
                        "No voxel of " + truth.grid().shape() + " is mostly brain. Use a finer matrix."));
    }

    /** [z][y][x][real, imaginary] on the truth's grid. */
    double[] image(int run, double scale, @Nullable Spoiling spoiling, Parallel parallel) {
        Geometry grid = truth.grid();
        Shape shape = grid.shape();
        SteadyState spoiled = spoiling == null ? null : new SteadyState(spoiling, contrast.repetitionTimeMs());
        double echoSeconds = contrast.echoTimeMs() / 1e3;
        double[] image = new double[Math.toIntExact(2 * shape.voxels())];
        parallel.forEach(shape.ny() * shape.nz(), row -> {
            int y = row % shape.ny();
            int z = row / shape.ny();
            for (int x = 0; x < shape.nx(); x++) {
                int i = shape.index(x, y, z);
                double magnitude = scale * ideal(i);
                if (magnitude == 0) {
                    continue;
                }
                if (spoiled != null) {
                    magnitude *= spoiled.overIdeal(
                            Math.toRadians(contrast.flipAngleDeg()) * truth.b1().values()[i],
                            truth.t1Seconds().values()[i]);
                }
                Vec3 point = grid.positionMm(x, y, z);
                double phase = HeadFields.pulsePhase(point, run)
                        + 2 * Math.PI * HeadFields.offResonanceHz(point) * echoSeconds;
                image[2 * i] = magnitude * Math.cos(phase);
                image[2 * i + 1] = magnitude * Math.sin(phase);
            }
        });
        return image;
    }

    private double ideal(int voxel) {
        double density = truth.protonDensity().values()[voxel];
        return density == 0
                ? 0
                : SignalModel.signal(
                        contrast,
                        new Voxel(
                                density,
                                truth.t1Seconds().values()[voxel],
                                truth.r2starPerSecond().values()[voxel],
                                truth.mtPercent().values()[voxel]
                                        / 100.0
                                        * SignalModel.saturationScale(truth.b1().values()[voxel])),
                        truth.b1().values()[voxel]);
    }
}
