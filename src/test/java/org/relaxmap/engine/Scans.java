package org.relaxmap.engine;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.relaxmap.mri.KSpace;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.NoiseCovariance;
import org.relaxmap.mri.Sampling;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.Slab;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Shape;
import org.relaxmap.simulation.Score;
import org.relaxmap.simulation.Simulation;

/** Runs the engine on simulated scans, and alters them. */
final class Scans {
    private Scans() {}

    interface Edit {
        void apply(int ky, int kz, float[] samples);
    }

    static Reconstruction run(Simulation simulation, Method method) {
        return Engine.reconstruct(simulation.scan(), simulation.b1(), Settings.of(method), Observer.NONE);
    }

    static Map<MapKind, Double> errors(Reconstruction result, Simulation simulation) {
        // What the engine says that it left out has no value to be scored.
        Volume counted = new Volume(
                simulation.brain().geometry(), simulation.brain().values().clone());
        for (int i = 0; i < counted.values().length && result.leftOutShare() > 0; i++) {
            counted.values()[i] *= result.mask().values()[i];
        }
        return Score.nrmse(result.maps(), simulation.truth(), counted);
    }

    static Settings limited(Method method, int iterations, int threads) {
        return Settings.of(method)
                .withMaxIterations(iterations)
                .withKeepImages(true)
                .withThreads(threads);
    }

    static KSpace edited(KSpace source, List<Sampling> samplings, Edit edit) {
        return new KSpace() {
            @Override
            public Shape shape() {
                return source.shape();
            }

            @Override
            public int coils() {
                return source.coils();
            }

            @Override
            public List<Sampling> samplings() {
                return samplings;
            }

            @Override
            public void read(int contrast, int ky, int kz, float[] samples) {
                source.read(contrast, ky, kz, samples);
                edit.apply(ky, kz, samples);
            }
        };
    }

    static Scan edited(Scan scan, List<Sampling> samplings, NoiseCovariance noise, Edit edit) {
        Slab slab = scan.slabs().getFirst();
        return new Scan(
                scan.protocol(),
                scan.geometry(),
                List.of(new Slab(slab.encoded(), edited(slab.kspace(), samplings, edit), null)),
                noise);
    }

    static List<Sampling> samplings(Scan scan) {
        return scan.slabs().getFirst().kspace().samplings();
    }

    static Scan amplified(Scan scan, float gain) {
        NoiseCovariance noise = scan.noise();
        double[] values =
                Arrays.stream(noise.values()).map(v -> v * gain * gain).toArray();
        return edited(
                scan, samplings(scan), new NoiseCovariance(noise.coils(), values, noise.samples()), (_, _, samples) -> {
                    for (int i = 0; i < samples.length; i++) {
                        samples[i] *= gain;
                    }
                });
    }
}
