package org.relaxmap.engine;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.relaxmap.OutsideTool;
import org.relaxmap.formats.nifti.Nifti;
import org.relaxmap.mri.Contrast;
import org.relaxmap.mri.KSpace;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.NoiseCovariance;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.Sampling;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.Slab;
import org.relaxmap.mri.Volume;
import org.relaxmap.mri.pattern.Density;
import org.relaxmap.mri.pattern.Scheme;
import org.relaxmap.mri.pattern.Undersampling;
import org.relaxmap.mri.signal.SignalModel;
import org.relaxmap.mri.signal.Voxel;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.transform.CentredFft;

/**
 * K-space simulated from a block of real brain maps (J. Polzehl and K. Tabelow, WIAS), whose texture no phantom has,
 * with their protocol, eight coils, half of the lines and an SNR of 30.
 */
public final class RealBrainBlock {
    private static final int COILS = 8;
    private static final Protocol PROTOCOL = Protocol.of(
            List.of(6.0, 21.0),
            25,
            IntStream.rangeClosed(1, 8).mapToObj(echo -> 2.3 * echo).toList());

    private final Path folder;
    private final Volume r1;
    private final Volume r2star;
    private final Volume density;
    private final Volume b1;
    private final Volume mask;
    private final Shape shape;

    /** @param margin voxels of air at each end of the phase-encoded axes */
    public RealBrainBlock(Path scratchFolder, int margin) {
        folder = scratchFolder;
        r1 = read("R1map", margin, "edge");
        r2star = read("R2starmap", margin, "edge");
        density = read("PDmap", margin, "constant");
        b1 = map(read("B1map", margin, "edge"), percent -> percent / 100);
        mask = read("mask", margin, "constant");
        shape = r1.geometry().shape();
    }

    public Map<MapKind, Volume> truth() {
        return Map.of(MapKind.T1, map(r1, rate -> 1 / rate), MapKind.R2STAR, r2star, MapKind.PD, density);
    }

    /** The middle of the block. */
    public Volume mask() {
        return mask;
    }

    public Reconstruction reconstruct(Settings settings) {
        return Engine.reconstruct(scan(), b1, settings, Observer.NONE);
    }

    /** How fast the phase of a voxel, counted as in a {@link Volume}, rises with the echo time. */
    public double radiansPerMs(int voxel) {
        return 0.05 + 0.1 * y(voxel) * z(voxel);
    }

    private double y(int voxel) {
        return (double) (voxel / shape.nx() % shape.ny()) / shape.ny() - 0.5;
    }

    private double z(int voxel) {
        int slice = voxel / shape.nx() / shape.ny();
        return (double) slice / shape.nz() - 0.5;
    }

    private record Lines(Shape shape, int coils, List<Sampling> samplings, List<float[][]> spectra) implements KSpace {
        @Override
        public void read(int contrast, int ky, int kz, float[] samples) {
            for (int coil = 0; coil < coils; coil++) {
                float[] spectrum = spectra.get(contrast)[coil];
                System.arraycopy(spectrum, 2 * shape.index(0, ky, kz), samples, 2 * coil * shape.nx(), 2 * shape.nx());
            }
        }
    }

    /** Pads the phase-encoded axes by numpy's {@code mode}, and adds the orientation that the files lack. */
    private Volume read(String name, int margin, String mode) {
        Path placed = folder.resolve(name + ".nii");
        String script = """
                import sys, nibabel, numpy
                m = int(sys.argv[3])
                values = numpy.pad(nibabel.load(sys.argv[1]).get_fdata(), [(0, 0), (m, m), (m, m)], sys.argv[4])
                nibabel.save(nibabel.Nifti1Image(values, numpy.eye(4)), sys.argv[2])
                """;
        Path source = Path.of("../shared/data/mpm-wias", name + ".nii.gz");
        OutsideTool.run("/usr/bin/python3", "-c", script, source, placed, margin, mode)
                .succeeded();
        return Nifti.read(placed);
    }

    private static Volume map(Volume source, DoubleUnaryOperator function) {
        Volume result = Volume.zeros(source.geometry());
        for (int i = 0; i < result.values().length; i++) {
            result.values()[i] = (float) function.applyAsDouble(source.values()[i]);
        }
        return result;
    }

    private double signal(Contrast contrast, int i) {
        return SignalModel.signal(
                contrast, new Voxel(density.values()[i], 1 / r1.values()[i], r2star.values()[i]), b1.values()[i]);
    }

    /** The coils ring the block, and their squares sum to 1. */
    private float[] spectrum(Contrast contrast, int coil, double noise, Random random) {
        float[] values = new float[2 * r1.values().length];
        double around = 2 * Math.PI * coil / COILS;
        for (int i = 0; i < r1.values().length; i++) {
            double towards = y(i) * Math.cos(around) + z(i) * Math.sin(around);
            double magnitude = signal(contrast, i) * Math.sqrt((1 + 1.4 * towards) / COILS);
            double phase = around + 2 * towards + contrast.echoTimeMs() * radiansPerMs(i);
            values[2 * i] = (float) (magnitude * Math.cos(phase) + noise * random.nextGaussian() / Math.sqrt(2));
            values[2 * i + 1] = (float) (magnitude * Math.sin(phase) + noise * random.nextGaussian() / Math.sqrt(2));
        }
        transform(values, shape.nx(), 1);
        transform(values, shape.ny(), shape.nx());
        transform(values, shape.nz(), shape.nx() * shape.ny());
        return values;
    }

    private static void transform(float[] values, int n, int stride) {
        var fft = new CentredFft(n);
        float[] row = new float[2 * n];
        for (int line = 0; line < values.length / 2 / n; line++) {
            int first = line / stride * stride * n + line % stride;
            IntStream.range(0, n).forEach(k -> System.arraycopy(values, 2 * (first + k * stride), row, 2 * k, 2));
            fft.transform(row, 0, row, 0, false);
            IntStream.range(0, n).forEach(k -> System.arraycopy(row, 2 * k, values, 2 * (first + k * stride), 2));
        }
    }

    private Scan scan() {
        double noise = IntStream.range(0, r1.values().length)
                        .mapToDouble(i -> signal(PROTOCOL.contrasts().getFirst(), i))
                        .filter(signal -> signal > 0)
                        .average()
                        .orElseThrow()
                / 30;
        var random = new Random(1);
        List<float[][]> spectra = new ArrayList<>();
        for (Contrast contrast : PROTOCOL.contrasts()) {
            spectra.add(IntStream.range(0, COILS)
                    .mapToObj(coil -> spectrum(contrast, coil, noise, random))
                    .toArray(float[][]::new));
        }
        double[] covariance = new double[2 * COILS * COILS];
        IntStream.range(0, COILS).forEach(c -> covariance[2 * c * (COILS + 1)] = noise * noise * shape.voxels());
        List<Sampling> samplings =
                new Undersampling(Density.VARIABLE, Scheme.U1, 0.5, 14, 1).samplings(shape.ny(), shape.nz(), PROTOCOL);
        var slab = new Slab(r1.geometry(), new Lines(shape, COILS, samplings, spectra), null);
        return new Scan(PROTOCOL, r1.geometry(), List.of(slab), new NoiseCovariance(COILS, covariance, 100_000));
    }
}
