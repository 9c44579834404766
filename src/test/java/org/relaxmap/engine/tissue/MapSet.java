package org.relaxmap.engine.tissue;

import java.nio.file.Path;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.maps.B1Source;
import org.relaxmap.formats.nifti.Nifti;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Vec3;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Parallel;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.kernel.Kernels;

/** T1, R2* and proton density on one grid, in the engine's order of voxels. */
record MapSet(Geometry grid, Map<MapKind, float[]> maps) {
    private static final List<MapKind> FITTED = List.of(MapKind.T1, MapKind.R2STAR, MapKind.PD);

    static MapSet of(Map<MapKind, Volume> volumes) {
        Map<MapKind, float[]> maps = new EnumMap<>(MapKind.class);
        FITTED.forEach(kind -> maps.put(kind, values(volumes.get(kind))));
        return new MapSet(volumes.get(MapKind.T1).geometry(), maps);
    }

    static MapSet read(Path folder, String prefix) {
        Map<MapKind, Volume> volumes = new EnumMap<>(MapKind.class);
        FITTED.forEach(kind -> volumes.put(kind, Nifti.read(folder.resolve(prefix + kind.suffix() + ".nii.gz"))));
        return of(volumes);
    }

    static float[] values(Volume volume) {
        Shape box = box(volume.geometry());
        float[] values = new float[box.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = volume.at(i / box.planeSize(), i / box.nz() % box.ny(), i % box.nz());
        }
        return values;
    }

    private static Shape box(Geometry grid) {
        return new Shape(grid.shape().nx(), grid.shape().ny(), grid.shape().nz());
    }

    float[] get(MapKind kind) {
        return maps.get(kind);
    }

    Vec3 positionMm(int voxel) {
        Shape box = box(grid);
        int x = voxel / box.planeSize();
        return grid.positionMm(x, voxel / box.nz() % box.ny(), voxel % box.nz());
    }

    BrainFinder finder(boolean b1Known) {
        var compute = new Compute(Kernels.best(), Parallel.onAllCores());
        return new BrainFinder(compute, box(grid), grid.voxelSizeMm(), b1Known ? B1Source.MEASURED : B1Source.NONE);
    }

    BrainSearch search(boolean b1Known) {
        return finder(b1Known).search(maps, new BitSet());
    }
}
