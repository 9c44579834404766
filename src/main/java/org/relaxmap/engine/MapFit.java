package org.relaxmap.engine;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.VoxelFit;
import org.relaxmap.numerics.Box;
import org.relaxmap.numerics.Parallel;

/** Fits the maps that a protocol determines to every voxel of a mask. */
final class MapFit {
    private MapFit() {}

    static Map<MapKind, float[]> run(
            Parallel parallel, Protocol protocol, Box box, List<float[]> magnitudes, float[] b1, float[] mask) {
        MapKind[] kinds = protocol.maps().toArray(MapKind[]::new);
        float[][] values = new float[kinds.length][box.size()];
        float[][] images = magnitudes.toArray(float[][]::new);
        parallel.forEach(kinds.length == 0 ? 0 : box.nx(), x -> {
            var fit = new VoxelFit(protocol);
            double[] voxel = new double[images.length];
            for (int i = box.index(x, 0, 0); i < box.index(x + 1, 0, 0); i++) {
                if (mask[i] == 0) {
                    continue;
                }
                for (int c = 0; c < voxel.length; c++) {
                    voxel[c] = images[c][i];
                }
                fit.fit(voxel, b1[i]);
                // A voxel with no signal at all has no relaxation times either.
                for (int k = 0; k < kinds.length && fit.protonDensity() > 0; k++) {
                    values[k][i] = (float) value(kinds[k], fit);
                }
            }
        });
        Map<MapKind, float[]> maps = new EnumMap<>(MapKind.class);
        for (int k = 0; k < kinds.length; k++) {
            maps.put(kinds[k], values[k]);
        }
        return maps;
    }

    private static double value(MapKind kind, VoxelFit fit) {
        return switch (kind) {
            case T1 -> 1 / fit.r1PerSecond();
            case R2STAR -> fit.r2starPerSecond();
            case T2STAR -> fit.t2starSeconds();
            case PD -> fit.protonDensity();
        };
    }
}
