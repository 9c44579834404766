package org.relaxmap.engine.maps;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Spoiling;

/**
 * The maps, as if spoiling were ideal and the MT pulse the same everywhere, until those are corrected.
 *
 * @param mask 1 where there is signal, else 0
 * @param misplaced the voxels that did not lie alone and well within the slab in every run
 * @param slabProfile the part of the flip angle's ratio that is the slab's, by partition; empty if it is not known
 * @param spoiling that of the sequence; null if it is taken as ideal
 */
public record FittedMaps(
        SolvedImages images,
        Map<MapKind, float[]> values,
        float[] mask,
        BitSet misplaced,
        B1Source b1Source,
        List<Double> slabProfile,
        @Nullable Spoiling spoiling) {
    /** Fitted anew, with the flip angles times an estimate of the transmit field. */
    public FittedMaps withEstimate(Compute compute, float[] field) {
        float[] b1 = images.b1();
        for (int i = 0; i < b1.length; i++) {
            b1[i] *= field[i];
        }
        var refitted =
                MapFit.run(compute.parallel(), images.protocol(), images.grid().shape(), images.magnitudes(), b1, mask);
        return new FittedMaps(images, refitted, mask, misplaced, B1Source.ESTIMATED, slabProfile, spoiling);
    }

    /** The voxels that have no true value: the misplaced ones, and those whose fit ended at a limit. */
    public BitSet withoutValue() {
        var voxels = (BitSet) misplaced.clone();
        values.forEach((kind, map) -> {
            MapKind.Fitted fitted = kind.fitted();
            if (fitted != null && fitted.conversion() == null) {
                for (int i = 0; i < map.length; i++) {
                    if (fitted.parameter().isAtLimit(map[i])) {
                        voxels.set(i);
                    }
                }
            }
        });
        return voxels;
    }

    /** Takes voxels out of the mask and of every map. */
    public void leaveOut(BitSet voxels) {
        Stream.concat(Stream.of(mask), values.values().stream())
                .forEach(map -> voxels.stream().forEach(i -> map[i] = 0));
    }
}
