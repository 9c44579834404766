package org.relaxmap.engine;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.relaxmap.engine.coils.CoilCalibration;
import org.relaxmap.engine.coils.Whitening;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.encoding.Encoding;
import org.relaxmap.engine.encoding.PosedLines;
import org.relaxmap.engine.encoding.Projector;
import org.relaxmap.engine.encoding.Readout;
import org.relaxmap.engine.errors.Detail;
import org.relaxmap.engine.errors.ErrorModel;
import org.relaxmap.engine.errors.ErrorModel.Smoothing;
import org.relaxmap.engine.solver.Problem;
import org.relaxmap.engine.solver.Solution;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Parameter;
import org.relaxmap.mri.Sampling;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.Slab;
import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.Parallel;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.kernel.ComplexMatrix;
import org.relaxmap.numerics.kernel.Kernels;

/**
 * Relaxmap's side of {@code bench/real-coils}: reconstructs one ky-kz plane that has no noise records, and writes the
 * whole k-space that the result predicts.
 *
 * <p>Arguments: methods joined by commas, and {@link KSpaceFile}s. Beside each it writes {@code FILE.METHOD},
 * [ky][kz][virtual coil], and {@code FILE.mixing}, [coil][virtual coil]. For a method with error bars, {@code
 * FILE.METHOD.errors} holds the variance of a sample's noise, and then each magnitude with the variance of its error.
 */
public final class PlanePrediction {
    private static final Compute COMPUTE = new Compute(Kernels.best(), new Parallel(1, () -> {}));

    private PlanePrediction() {}

    public static void main(String[] arguments) throws IOException {
        for (String file : Arrays.copyOfRange(arguments, 1, arguments.length)) {
            predict(KSpaceFile.read(Path.of(file)), List.of(arguments[0].split(",", -1)), file);
        }
    }

    private static void predict(KSpaceFile plane, List<String> methods, String file) throws IOException {
        Shape shape = plane.shape();
        Scan scan = plane.scan();
        Geometry grid = scan.geometry();
        Slab slab = scan.slabs().getFirst();
        var readout = new Readout(COMPUTE, plane, 1);
        var coils = new CoilCalibration(COMPUTE, slab, readout, Whitening.of(COMPUTE.kernels(), null, plane))
                .run(null, _ -> {});
        var projector = new Projector(COMPUTE, shape.ny(), shape.nz(), grid.voxelSizeMm(), coils.sensitivities());
        var encoding = Encoding.read(
                projector,
                projector.coils(),
                plane,
                readout,
                coils.mixing(),
                PosedLines.still(plane),
                Encoding.KnownSignal.NONE,
                _ -> {});
        write(coils.mixing().getFirst().columns(0, projector.coilsAt(0)), Path.of(file + ".mixing"));
        int[] everyLine = Sampling.full(shape.ny(), shape.nz()).lines();
        float[] b1 = new float[encoding.box().size()];
        Arrays.fill(b1, 1);
        var problem = new Problem(COMPUTE, encoding, scan.protocol(), b1, grid.voxelSizeMm());
        for (Method method : Method.values()) {
            if (methods.contains(method.id())) {
                var log = new IterationLog(Observer.NONE, new Timeline(Observer.NONE, 1));
                Solution solution = Engine.solver(scan, Settings.of(method))
                        .solve(problem, log.monitor(encoding.dataEnergy(), 1, 0));
                ComplexMatrix samples = projector.newSamples(everyLine.length);
                ComplexArray image = image(solution);
                projector.forward(0, 0, projector.table(everyLine), image, samples);
                if (method == Method.JOINT || method == Method.AMP_PE) {
                    var model = ErrorModel.of(plane, method == Method.JOINT ? Smoothing.JOINT : Smoothing.SEPARATE);
                    writeErrors(
                            model,
                            image,
                            shape,
                            log.last().noiseVariance(),
                            Path.of(file + "." + method.id() + ".errors"));
                }
                write(samples.columns(0, projector.coilsAt(0)), Path.of(file + "." + method.id()));
            }
        }
    }

    /** The magnitudes that a job would fit, with the phase that it would save. */
    private static ComplexArray image(Solution solution) {
        ComplexArray last = solution.images().get(0);
        var image = ComplexArray.zeros(last.re().length);
        image.copyFrom(last);
        float[] magnitudes = solution.takeMagnitudes(COMPUTE).getFirst();
        for (int i = 0; i < magnitudes.length; i++) {
            double phase = Math.atan2(image.im()[i], image.re()[i]);
            image.re()[i] = (float) (magnitudes[i] * Math.cos(phase));
            image.im()[i] = (float) (magnitudes[i] * Math.sin(phase));
        }
        return image;
    }

    /** One contrast has no maps, so the model is applied to the magnitudes themselves. */
    private static void writeErrors(ErrorModel model, ComplexArray image, Shape box, double noiseVariance, Path file)
            throws IOException {
        float[] magnitudes = new float[box.size()];
        COMPUTE.kernels().magnitudes(image, 0, magnitudes, 0, magnitudes.length);
        var detail = new Detail(box, false);
        double[] details = new double[box.size()];
        detail.at(IntStream.range(0, box.size()).toArray()).apply(magnitudes, details);
        float[] energy = new float[box.size()];
        IntStream.range(0, energy.length)
                .forEach(i -> energy[i] = (float) (2 * details[i] * details[i] / noiseVariance));
        float[] pooled = new float[box.size()];
        detail.pool(COMPUTE, energy, pooled);
        var bytes = ByteBuffer.allocate(4 * (1 + 2 * box.size())).order(ByteOrder.LITTLE_ENDIAN);
        bytes.putFloat((float) noiseVariance);
        for (int i = 0; i < pooled.length; i++) {
            bytes.putFloat(magnitudes[i])
                    .putFloat(
                            magnitudes[i] > 0
                                    ? (float) (model.variance(Parameter.PROTON_DENSITY, pooled[i]) * noiseVariance / 2)
                                    : 0);
        }
        Files.write(file, bytes.array());
    }

    private static void write(ComplexMatrix matrix, Path file) throws IOException {
        var bytes = ByteBuffer.allocate(8 * matrix.rows() * matrix.columns()).order(ByteOrder.LITTLE_ENDIAN);
        for (int row = 0; row < matrix.rows(); row++) {
            for (int column = 0; column < matrix.columns(); column++) {
                bytes.putFloat(matrix.re(row, column)).putFloat(matrix.im(row, column));
            }
        }
        Files.write(file, bytes.array());
    }
}
