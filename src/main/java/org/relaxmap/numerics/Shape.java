package org.relaxmap.numerics;

/** The size of a 3-D array. For a scan, x is the read-out, y the phase encoding and z the partition or slice. */
public record Shape(int nx, int ny, int nz) {
    public long voxels() {
        return (long) nx * ny * nz;
    }

    /** The length of an array that holds the voxels. */
    public int size() {
        return Math.toIntExact(voxels());
    }

    /** The voxels at one x. */
    public int planeSize() {
        return ny * nz;
    }

    /** The position of a voxel in a volume, whose x runs fastest as in NIfTI. */
    public int index(int x, int y, int z) {
        return (z * ny + y) * nx + x;
    }

    /** The position of a voxel in the arrays of the engine and the transforms, where each plane is contiguous. */
    public int indexZFastest(int x, int y, int z) {
        return (x * ny + y) * nz + z;
    }

    /** For an array whose z runs fastest: the same one, with a z of length 1 moved to the front so that rows are long. */
    public Shape squeezed() {
        return nz == 1 ? new Shape(1, nx, ny) : this;
    }

    @Override
    public String toString() {
        return nx + " × " + ny + " × " + nz;
    }
}
