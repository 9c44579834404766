package org.relaxmap.mri;

/** A matrix size. For a scan, x is the read-out, y the phase encoding and z the partition or slice. */
public record Shape(int nx, int ny, int nz) {
    public long voxels() {
        return (long) nx * ny * nz;
    }

    /** The position of a voxel in an array whose x runs fastest, as in NIfTI. */
    public int index(int x, int y, int z) {
        return (z * ny + y) * nx + x;
    }

    @Override
    public String toString() {
        return nx + " × " + ny + " × " + nz;
    }
}
