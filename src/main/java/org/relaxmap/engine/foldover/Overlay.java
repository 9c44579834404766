package org.relaxmap.engine.foldover;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.relaxmap.numerics.Brightness;
import org.relaxmap.numerics.Shape;

/** What folded tissue adds to a slab's images. It outlives the {@link FoldedTissue}, which is far larger. */
public record Overlay(List<Plane> planes) {
    /** Of the usual brightness of tissue, the share that both tissues must have. */
    private static final double PRESENT = 0.25;

    /** Less than this share of the tissue in the planes that fold is the blur of an edge. */
    private static final double MIN_SHARE = 0.002;

    /**
     * One read-out plane.
     *
     * @param own the root sum of squares, over the contrasts, of the tissue that belongs in each voxel
     * @param voxels those that have a second set of sensitivities
     * @param foreign like {@code own}, of the tissue that folds into each of those
     * @param energies for each contrast, what that tissue adds to their squared magnitudes
     */
    record Plane(int x, float[] own, int[] voxels, float[] foreign, List<float[]> energies) {}

    /** Makes images of the first set show both tissues, as a fully sampled scan would. */
    public void addTo(List<float[]> magnitudes) {
        for (Plane plane : planes) {
            for (int c = 0; c < magnitudes.size(); c++) {
                float[] image = magnitudes.get(c);
                for (int i = 0; i < plane.voxels.length; i++) {
                    int at = plane.x * plane.own.length + plane.voxels[i];
                    image[at] = (float) Math.sqrt(
                            Math.max(0, image[at] * image[at] + plane.energies.get(c)[i]));
                }
            }
        }
    }

    /** 1 in the voxels that hold two tissues; null if there are none to speak of. */
    public float @Nullable [] shared(Shape box) {
        if (planes.isEmpty()) {
            return null;
        }
        double least =
                PRESENT * Brightness.usual(planes.stream().map(Plane::own).toArray(float[][]::new));
        float[] shared = new float[box.size()];
        long tissue = 0;
        long count = 0;
        for (Plane plane : planes) {
            for (float own : plane.own) {
                tissue += own > least ? 1 : 0;
            }
            for (int i = 0; i < plane.voxels.length; i++) {
                if (plane.own[plane.voxels[i]] > least && plane.foreign[i] > least) {
                    shared[plane.x * box.planeSize() + plane.voxels[i]] = 1;
                    count++;
                }
            }
        }
        return count > MIN_SHARE * tissue ? shared : null;
    }
}
