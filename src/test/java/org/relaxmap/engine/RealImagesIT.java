package org.relaxmap.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.relaxmap.OutsideTool;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.KSpace;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.Sampling;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.Slab;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.Shape;

/** Real weighted images of a block of brain (J. Polzehl and K. Tabelow, WIAS), as a still scan with one coil. */
class RealImagesIT {
    private static final Shape SHAPE = new Shape(40, 21, 40);
    private static final String TRANSFORM = """
            import sys, nibabel, numpy
            from numpy import fft
            images = [nibabel.load(f"../shared/data/mpm-wias/{run}_{echo}.nii.gz").get_fdata().T for run in ("pdw", "t1w") for echo in range(1, 9)]
            numpy.array([fft.fftshift(fft.fftn(fft.ifftshift(image))) for image in images], "<c8").tofile(sys.argv[1])
            """;

    private record Lines(Shape shape, int coils, List<Sampling> samplings, ByteBuffer values) implements KSpace {
        @Override
        public void read(int contrast, int ky, int kz, float[] samples) {
            values.asFloatBuffer()
                    .get(2 * (contrast * shape.size() + shape.index(0, ky, kz)), samples, 0, 2 * shape.nx());
        }

        @Override
        public double timeSeconds(int contrast, int ky, int kz) {
            return 0.025 * (Math.floorDiv(contrast, 8) * shape.planeSize() + ky * shape.nz() + kz);
        }
    }

    @Test
    void imagesWithTooLittleDetailToFollowShowNoMoveOrSwing(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("kspace");
        OutsideTool.run("/usr/bin/python3", "-c", TRANSFORM, file).succeeded();
        var lines = new Lines(
                SHAPE,
                1,
                Collections.nCopies(16, Sampling.full(SHAPE.ny(), SHAPE.nz())),
                ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN));
        var grid = new Geometry(SHAPE, new Vec3(0, 0, 0), new Vec3(1, 0, 0), new Vec3(0, 1, 0), new Vec3(0, 0, 1));
        var protocol = Protocol.of(
                List.of(5.0, 27.0),
                25,
                IntStream.rangeClosed(1, 8).mapToObj(echo -> 2.3 * echo).toList());
        var scan = new Scan(protocol, grid, List.of(new Slab(grid, lines, null)), null);

        Reconstruction result = Engine.reconstruct(scan, null, Settings.of(Method.LSQ), Observer.NONE);
        assertThat(result.findings())
                .extracting(Finding::kind)
                .doesNotContain(
                        FindingKind.MOTION_BETWEEN_RUNS,
                        FindingKind.MOTION_WITHIN_RUN,
                        FindingKind.RESTLESS,
                        FindingKind.FREQUENCY_SWING,
                        FindingKind.HEAD_WRAPS);
    }
}
