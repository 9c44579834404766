package org.relaxmap.formats.images;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.relaxmap.formats.nifti.Nifti;
import org.relaxmap.mri.Volume;
import org.relaxmap.mri.signal.MtPulses;
import org.relaxmap.numerics.Shape;

/**
 * Compares runs by their first echoes, which it reads coarsely and only when asked. They need not be aligned. An MT pulse
 * spares the noise as it does fat and fluid, while a change of scale spares nothing, so noise may count as detail.
 */
final class FirstEchoes implements MtPulses.Comparison {
    /** Of all the volumes of a file. */
    private static final int MAX_VOXELS = 1 << 21;

    private final List<Frame> echoes;
    private final Map<Integer, Signal> signals = new HashMap<>();

    /** Each is weighted by the brightness, so that the share of air in the field of view hardly counts. */
    private record Signal(double bulk, double detail) {}

    FirstEchoes(List<Frame> echoes) {
        this.echoes = echoes;
    }

    @Override
    public MtPulses.Ratio of(int run, int other) {
        Signal one = signals.computeIfAbsent(run, this::measure);
        Signal two = signals.computeIfAbsent(other, this::measure);
        return new MtPulses.Ratio(one.bulk / two.bulk, one.detail / two.detail);
    }

    private Signal measure(int run) {
        Frame echo = echoes.get(run);
        // One budget for all runs, or they would be thinned differently.
        int volumes = echoes.stream()
                .mapToInt(frame -> frame.outline().volumes())
                .max()
                .orElseThrow();
        Volume image = Nifti.read(
                        echo.file().given().path(),
                        echo.fileName(),
                        MAX_VOXELS / volumes,
                        volumes,
                        echo.outline().grid())
                .volumes()
                .get(echo.volume());
        float[] values = image.values();
        MagnitudeFile.clean(values, echo.fileName());
        Shape shape = image.geometry().shape();
        int[] strides = {1, shape.nx(), shape.nx() * shape.ny()};
        double sum = 0;
        double squares = 0;
        double steps = 0;
        for (int i = 0; i < values.length; i++) {
            double value = values[i];
            sum += value;
            squares += value * value;
            for (int stride : strides) {
                steps += i >= stride ? Math.pow(value - values[i - stride], 2) : 0;
            }
        }
        double bulk = squares / sum;
        return new Signal(bulk, bulk * Math.sqrt(steps / squares));
    }
}
