package org.relaxmap.engine;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.KSpace;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.Sampling;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.Slab;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.Shape;

/**
 * One contrast from {@code bench/real-coils}. The file is little-endian: nx, ny, nz and the coils as ints, then complex
 * floats, [ky][kz][coil][kx], with zeros where nothing was sampled.
 */
record KSpaceFile(Shape shape, int coils, List<Sampling> samplings, float[] values) implements KSpace {
    static KSpaceFile read(Path file) throws IOException {
        var bytes = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
        var shape = new Shape(bytes.getInt(), bytes.getInt(), bytes.getInt());
        int coils = bytes.getInt();
        float[] values = new float[bytes.remaining() / Float.BYTES];
        bytes.asFloatBuffer().get(values);
        var lines = new BitSet();
        for (int i = 0; i < values.length; i++) {
            if (values[i] != 0) {
                lines.set(i / (2 * coils * shape.nx()));
            }
        }
        return new KSpaceFile(shape, coils, List.of(new Sampling(shape.ny(), shape.nz(), lines)), values);
    }

    @Override
    public void read(int contrast, int ky, int kz, float[] samples) {
        int length = 2 * coils * shape.nx();
        System.arraycopy(values, length * (ky * shape.nz() + kz), samples, 0, length);
    }

    /** With voxels of 1 mm, and no noise records. */
    Scan scan() {
        var grid = new Geometry(shape, Vec3.ZERO, new Vec3(1, 0, 0), new Vec3(0, 1, 0), new Vec3(0, 0, 1));
        return new Scan(Protocol.of(List.of(10.0), 10, List.of(3.0)), grid, List.of(new Slab(grid, this, null)), null);
    }
}
