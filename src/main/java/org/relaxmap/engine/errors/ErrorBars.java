package org.relaxmap.engine.errors;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.maps.FittedMaps;
import org.relaxmap.engine.tissue.SaturationCorrection;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Parameter;
import org.relaxmap.mri.signal.FitResponse;
import org.relaxmap.numerics.Shape;

/**
 * Each voxel's expected error in every map of the tissue. The fit is linearised at the corrected maps, so that the errors
 * follow every correction. It gives each parameter's noise and detail, of which the {@link ErrorModel} makes its error.
 */
public final class ErrorBars {
    /** An error is known to a tenth at best. Six bits of it are kept, and its file is then written twice as fast. */
    private static final int DROPPED_BITS = 18;

    /** The share of all contrasts' detail that counts as each parameter's own: an edge in one disturbs the others. */
    private static final double CROSSTALK = 0.02;

    private final Compute compute;
    private final FittedMaps maps;
    private final ImageErrors images;
    private final Shape box;
    private final Detail detail;
    private final List<Parameter> parameters;

    /** [parameter][voxel]: the deviation that noise alone would give, and at last the error. */
    private final List<float[]> errors;

    /** Likewise, the squared detail in units of that deviation. */
    private final List<float[]> energies;

    private ErrorBars(Compute compute, FittedMaps maps, ImageErrors images) {
        this.compute = compute;
        this.maps = maps;
        this.images = images;
        box = maps.images().grid().shape();
        detail = new Detail(box, images.slices());
        parameters = List.copyOf(maps.images().protocol().parameters());
        errors = compute.allocate(parameters.size(), () -> new float[box.size()]);
        energies = compute.allocate(parameters.size(), () -> new float[box.size()]);
    }

    /** One standard deviation in the map's unit, which is zero where the map has no value. */
    public static Map<MapKind, float[]> of(Compute compute, FittedMaps maps, ImageErrors images) {
        var bars = new ErrorBars(compute, maps, images);
        bars.linearise();
        bars.applyModel();
        return bars.inMapUnits();
    }

    private void linearise() {
        List<FitResponse> responses =
                compute.perWorker(() -> new FitResponse(maps.images().protocol()));
        float[] mask = maps.mask();
        compute.parallel().forEach(parameters.isEmpty() ? 0 : box.nx(), (worker, x) -> {
            int[] voxels = new int[FitResponse.SLOTS];
            int end = (x + 1) * box.planeSize();
            for (int i = x * box.planeSize(); i < end; ) {
                int n = 0;
                for (; i < end && n < voxels.length; i++) {
                    if (mask[i] != 0) {
                        voxels[n++] = i;
                    }
                }
                load(responses.get(worker), Arrays.copyOf(voxels, n));
                store(responses.get(worker), voxels, n);
            }
        });
    }

    private void load(FitResponse response, int[] voxels) {
        Detail.Stencil stencil = detail.at(voxels);
        List<float[]> magnitudes = maps.images().magnitudes();
        for (int c = 0; c < magnitudes.size(); c++) {
            gather(magnitudes.get(c), voxels, response.magnitudes[c]);
            stencil.apply(magnitudes.get(c), response.change[c]);
        }
        gather(maps.values().get(MapKind.PD), voxels, response.protonDensity);
        gather(maps.values().get(MapKind.R1), voxels, response.r1);
        gather(maps.values().get(MapKind.R2STAR), voxels, response.r2star);
        gather(maps.images().b1(), voxels, response.b1);
        response.evaluate(voxels.length);
    }

    /** The slots of a map that the protocol does not give stay zero. */
    private static void gather(float @Nullable [] map, int[] voxels, double[] slots) {
        for (int v = 0; map != null && v < voxels.length; v++) {
            slots[v] = map[voxels[v]];
        }
    }

    private void store(FitResponse response, int[] voxels, int n) {
        double[] shared = new double[n];
        for (double[] change : response.change) {
            for (int v = 0; v < n; v++) {
                shared[v] += CROSSTALK * change[v] * change[v];
            }
        }
        for (int p = 0; p < parameters.size(); p++) {
            double[] gain = response.of(parameters.get(p)).noiseGain();
            double[] shift = response.of(parameters.get(p)).shift();
            float[] error = errors.get(p);
            float[] energy = energies.get(p);
            for (int v = 0; v < n; v++) {
                double noise = images.noiseSd()[voxels[v]];
                double sd = gain[v] * noise;
                float square = (float) ((shift[v] * shift[v] + gain[v] * gain[v] * shared[v]) / (sd * sd));
                // A voxel with no signal has neither.
                if (Float.isFinite(square)) {
                    error[voxels[v]] = (float) sd;
                    energy[voxels[v]] = square;
                }
            }
        }
    }

    private void applyModel() {
        ErrorModel model = images.model().after(maps.images().poses());
        List<float[]> scratch = compute.perWorker(parameters.size(), () -> new float[box.size()]);
        compute.parallel().forEach(parameters.size(), (worker, p) -> {
            float[] pooled = scratch.get(worker);
            detail.pool(compute, energies.get(p), pooled);
            float[] error = errors.get(p);
            Parameter parameter = parameters.get(p);
            // A run's gain is the same in all its echoes.
            double gainSd = parameter == Parameter.R2STAR ? 0 : model.gainSd();
            for (int i = 0; i < error.length; i++) {
                if (error[i] > 0) {
                    double ofGain = gainSd > 0 ? gainSd * gainSd * runPower(i) : 0;
                    error[i] *= (float) Math.sqrt(model.variance(parameter, pooled[i]) + ofGain);
                }
            }
        });
    }

    /** The energy of a mean run's echoes in a voxel, over the variance of the noise. */
    private double runPower(int voxel) {
        double sum = 0;
        for (float[] image : maps.images().magnitudes()) {
            double value = image[voxel] / images.noiseSd()[voxel];
            sum += value * value;
        }
        return sum / maps.images().protocol().excitations().size();
    }

    private Map<MapKind, float[]> inMapUnits() {
        List<MapKind> kinds =
                maps.values().keySet().stream().filter(MapKind::hasError).toList();
        float[][] converted = new float[kinds.size()][];
        compute.parallel().forEach(kinds.size(), k -> {
            // The energies are done with, and their arrays serve again.
            converted[k] = k < energies.size() ? energies.get(k) : new float[box.size()];
            convert(kinds.get(k), converted[k]);
        });
        Map<MapKind, float[]> result = new EnumMap<>(MapKind.class);
        IntStream.range(0, kinds.size()).forEach(k -> result.put(kinds.get(k), converted[k]));
        return result;
    }

    private interface Conversion {
        double error(int voxel, double ofParameter);
    }

    private void convert(MapKind kind, float[] target) {
        MapKind.Fitted fitted = kind.fitted();
        Parameter parameter = fitted == null ? Parameter.PROTON_DENSITY : fitted.parameter();
        float[] error = errors.get(parameters.indexOf(parameter));
        Conversion conversion = conversion(kind);
        for (int i = 0; i < target.length; i++) {
            // No error exceeds the range that the fit allows.
            target[i] = error[i] > 0 ? rounded(conversion.error(i, Math.min(error[i], parameter.max()))) : 0;
        }
    }

    private Conversion conversion(MapKind kind) {
        float[] map = map(kind);
        return switch (kind) {
            case R1 -> (i, t1Error) -> t1Error * map[i] * map[i];
            case T2STAR -> (i, rateError) -> Math.min(rateError * map[i] * map[i], MapKind.Fitted.MAX_T2STAR_SECONDS);
            case PD_PERCENT -> {
                float[] density = map(MapKind.PD);
                yield (i, densityError) -> densityError * map[i] / density[i];
            }
            case MT_SATURATION -> {
                var correction = SaturationCorrection.of(maps);
                yield (i, shareError) ->
                        100 * shareError / correction.scale(maps.images().b1(), i);
            }
            default -> (_, error) -> error;
        };
    }

    private float[] map(MapKind kind) {
        return Objects.requireNonNull(maps.values().get(kind));
    }

    private static float rounded(double error) {
        int bits = Float.floatToRawIntBits((float) error) + (1 << (DROPPED_BITS - 1));
        float value = Float.intBitsToFloat(bits >>> DROPPED_BITS << DROPPED_BITS);
        return Float.isFinite(value) ? value : 0;
    }
}
