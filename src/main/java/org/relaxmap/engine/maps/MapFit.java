package org.relaxmap.engine.maps;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.signal.VoxelFit;
import org.relaxmap.numerics.Parallel;
import org.relaxmap.numerics.Shape;

/** Fits the maps that a protocol determines to every voxel of a mask. */
public final class MapFit {
    private MapFit() {}

    public static Map<MapKind, float[]> run(
            Parallel parallel, Protocol protocol, Shape box, List<float[]> magnitudes, float[] b1, float[] mask) {
        MapKind[] kinds = protocol.maps().toArray(MapKind[]::new);
        float[][] values = new float[kinds.length][box.size()];
        float[][] images = magnitudes.toArray(float[][]::new);
        parallel.forEach(kinds.length == 0 ? 0 : box.nx(), x -> {
            int[] voxels = IntStream.range(box.indexZFastest(x, 0, 0), box.indexZFastest(x + 1, 0, 0))
                    .filter(i -> mask[i] != 0)
                    .toArray();
            new VoxelFit(protocol).fit(images, b1, voxels, (i, voxel) -> {
                // A voxel with no signal at all has no relaxation times either.
                for (int k = 0; k < kinds.length && voxel.protonDensity() > 0; k++) {
                    MapKind.Fitted map = Objects.requireNonNull(kinds[k].fitted());
                    values[k][i] = (float) map.from(voxel.get(map.parameter()));
                }
            });
        });
        Map<MapKind, float[]> maps = new EnumMap<>(MapKind.class);
        for (int k = 0; k < kinds.length; k++) {
            maps.put(kinds[k], values[k]);
        }
        return maps;
    }
}
