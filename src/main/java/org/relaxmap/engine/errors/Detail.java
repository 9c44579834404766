package org.relaxmap.engine.errors;

import java.util.ArrayList;
import java.util.List;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.transform.GaussianBlur;

/**
 * The finest detail of an image: how far a voxel lies from the mean of those that share a face with it.
 *
 * @param slices whether each z was made on its own, so that its neighbours along z say nothing of its error
 */
public record Detail(Shape box, boolean slices) {
    /** In voxels. A voxel's own detail may be zero by chance, and the priors judge it by its neighbours' too. */
    private static final double POOLING = 0.8;

    /** Some voxels, and for each face the voxels beyond it. */
    public record Stencil(int[] voxels, int[][] neighbours) {
        /** Writes each voxel's detail to the start of the target. */
        public void apply(float[] image, double[] target) {
            for (int v = 0; v < voxels.length; v++) {
                target[v] = image[voxels[v]];
            }
            double share = 1.0 / neighbours.length;
            for (int[] beyond : neighbours) {
                for (int v = 0; v < voxels.length; v++) {
                    target[v] -= share * image[beyond[v]];
                }
            }
        }
    }

    public Stencil at(int[] voxels) {
        List<int[]> neighbours = new ArrayList<>();
        addAxis(voxels, box.planeSize(), box.nx(), neighbours);
        addAxis(voxels, box.nz(), box.ny(), neighbours);
        addAxis(voxels, 1, slices ? 1 : box.nz(), neighbours);
        return new Stencil(voxels, neighbours.toArray(int[][]::new));
    }

    /** The image is mirrored at the faces of the box. */
    private static void addAxis(int[] voxels, int stride, int length, List<int[]> neighbours) {
        if (length == 1) {
            return;
        }
        int[] below = new int[voxels.length];
        int[] above = new int[voxels.length];
        for (int v = 0; v < voxels.length; v++) {
            int at = voxels[v] / stride % length;
            below[v] = voxels[v] + (at > 0 ? -stride : stride);
            above[v] = voxels[v] + (at < length - 1 ? stride : -stride);
        }
        neighbours.add(below);
        neighbours.add(above);
    }

    /** Takes squared details to their local mean. */
    public void pool(Compute compute, float[] energy, float[] pooled) {
        new GaussianBlur(compute.kernels(), box, width(box.nx()), width(box.ny()), width(slices ? 1 : box.nz()))
                .apply(energy, pooled);
    }

    private static double width(int length) {
        return length > 1 ? POOLING : 0;
    }
}
