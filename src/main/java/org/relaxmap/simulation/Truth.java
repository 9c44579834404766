package org.relaxmap.simulation;

import java.util.EnumMap;
import java.util.Map;
import java.util.Random;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Vec3;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Parallel;
import org.relaxmap.numerics.Shape;

/**
 * The phantom on a grid. Its maps are zero in air.
 *
 * @param protonDensity about 1 in water, without the receive field
 * @param mtPercent what an MT pulse of the nominal strength saturates
 * @param brain 1 where a voxel is mostly brain tissue, else 0
 */
record Truth(
        Volume protonDensity,
        Volume t1Seconds,
        Volume r2starPerSecond,
        Volume mtPercent,
        Volume brain,
        Volume b1,
        Volume receiveField) {
    /** Voxels larger than this are sampled twice along that axis. */
    private static final double FINE_MM = 2.5;

    private static final double MIN_DENSITY = 1e-4;

    static Truth of(Geometry grid, Random random, CoilArray coils, Parallel parallel) {
        Vec3 voxel = grid.voxelSizeMm();
        var parts = new Shape(voxel.x() > FINE_MM ? 2 : 1, voxel.y() > FINE_MM ? 2 : 1, voxel.z() > FINE_MM ? 2 : 1);
        var head = new Head(random, Math.cbrt(Math.abs(grid.signedVoxelVolumeMm3()) / parts.voxels()));
        var truth = new Truth(
                Volume.zeros(grid),
                Volume.zeros(grid),
                Volume.zeros(grid),
                Volume.zeros(grid),
                Volume.zeros(grid),
                Volume.zeros(grid),
                Volume.zeros(grid));
        Shape shape = grid.shape();
        parallel.forEach(shape.ny() * shape.nz(), row -> {
            int y = row % shape.ny();
            int z = row / shape.ny();
            for (int x = 0; x < shape.nx(); x++) {
                Vec3 centre = grid.positionMm(x, y, z);
                int index = shape.index(x, y, z);
                truth.set(index, average(head, grid, centre, parts));
                truth.b1.values()[index] = (float) HeadFields.b1(centre);
                truth.receiveField.values()[index] = (float) coils.rootSumOfSquares(centre);
            }
        });
        return truth;
    }

    Geometry grid() {
        return b1.geometry();
    }

    /** As a reconstruction should find them: proton density carries the receive field. */
    Map<MapKind, Volume> maps() {
        float[] density = protonDensity.values();
        Volume seen = Volume.of(grid(), i -> density[i] * receiveField.values()[i]);
        Volume t2star =
                Volume.of(grid(), i -> density[i] > 0 ? 1 / r2starPerSecond.values()[i] : 0);
        return new EnumMap<>(Map.of(
                MapKind.T1, t1Seconds, MapKind.R2STAR, r2starPerSecond, MapKind.T2STAR, t2star, MapKind.PD, seen));
    }

    private static Mixture average(Head head, Geometry grid, Vec3 centre, Shape parts) {
        var mean = new Mixture();
        int taken = 0;
        for (int x = 0; x < parts.nx(); x++) {
            for (int y = 0; y < parts.ny(); y++) {
                for (int z = 0; z < parts.nz(); z++) {
                    Vec3 point = centre.plus(grid.stepXMm().times((x + 0.5) / parts.nx() - 0.5))
                            .plus(grid.stepYMm().times((y + 0.5) / parts.ny() - 0.5))
                            .plus(grid.stepZMm().times((z + 0.5) / parts.nz() - 0.5));
                    mean.cover(head.at(point), 1.0 / ++taken);
                }
            }
        }
        return mean;
    }

    private void set(int index, Mixture mixture) {
        if (mixture.protonDensity() > MIN_DENSITY) {
            protonDensity.values()[index] = (float) mixture.protonDensity();
            t1Seconds.values()[index] = (float) mixture.t1Seconds();
            r2starPerSecond.values()[index] = (float) mixture.r2starPerSecond();
            mtPercent.values()[index] = (float) mixture.mtPercent();
            brain.values()[index] = mixture.brainShare() > 0.5 ? 1 : 0;
        }
    }
}
