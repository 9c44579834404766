package org.relaxmap.engine.correction.receiver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.coils.Whitening;
import org.relaxmap.engine.correction.ContrastLine;
import org.relaxmap.engine.correction.receiver.QuietPower.NoiseCell;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.mri.KSpace;
import org.relaxmap.mri.NoiseCovariance;
import org.relaxmap.numerics.kernel.ComplexMatrix;
import org.relaxmap.numerics.matrix.HermitianEigen;
import org.relaxmap.numerics.transform.CentredFft;

/**
 * Measures each run's noise in the image lines themselves. Even the edge of k-space holds signal, which differs between
 * flip angles by far more than a gain is worth. So the lines are transformed along the read-out, and only those places
 * and mixtures of coils are used in which the inner lines are no louder than the outer: noise is white, and no object is.
 */
final class NoiseGauge {
    /** Values of each run to read, which bounds the time and would give its noise to 0.1 %. */
    private static final int VALUES = 1 << 19;

    private static final int MIN_LINES = 8;
    private static final int MAX_LINES = 1024;
    private static final int INNER_LINES = 128;
    private static final int MAX_CHANNELS = 32;
    private static final int MAX_BANDS = 24;

    /** The inner lines must be so much louder than the outer where there is signal, or they cannot show where it is. */
    private static final double MIN_CONTRAST = 3;

    /** The share of a quiet mixture's power that may be signal, were its spectrum that of the loudest. */
    private static final double MAX_SIGNAL = 0.005;

    /** However steep that spectrum is, since the faintest mixtures see the finest detail. */
    private static final double MAX_EXCESS = 2;

    /** A mixture that is so much fainter in the inner lines holds an artefact of the outer ones. */
    private static final double MIN_SHARE = 0.15;

    /** Below this share of its band's loudest, a mixture holds only rounding, or that of a dead or repeated channel. */
    private static final double ROUNDING = 1e-8;

    /** A mixture with so many times the quiet ones' power in the outer lines shows how much signal each line has. */
    private static final double LOUD = 5;

    private final Compute compute;
    private final KSpace kspace;
    private final ComplexMatrix whitening;
    private final int nx;

    private NoiseGauge(Compute compute, KSpace kspace, ComplexMatrix whitening) {
        this.compute = compute;
        this.kspace = kspace;
        this.whitening = whitening.columns(0, Math.min(MAX_CHANNELS, kspace.coils()));
        nx = kspace.shape().nx();
    }

    /**
     * Each run's level in a slab.
     *
     * @param noise the levels are relative to it; without it, their scale means nothing
     */
    static List<LogLevel> levels(
            Compute compute, KSpace kspace, @Nullable NoiseCovariance noise, List<ReceiverRun> runs) {
        // An estimate from the data would hold signal, and make the noise uneven.
        ComplexMatrix whitening = ComplexMatrix.zeros(kspace.coils(), kspace.coils());
        if (noise != null && Arrays.stream(noise.values()).anyMatch(value -> value > 0)) {
            whitening = Whitening.of(compute.kernels(), noise, kspace).matrix();
        } else {
            double scale = 1 / amplitude(kspace);
            for (int coil = 0; coil < kspace.coils(); coil++) {
                whitening.set(coil, coil, scale, 0);
            }
        }
        return new NoiseGauge(compute, kspace, whitening).levels(runs);
    }

    /** Of the most central line; 1 if it is empty. Single precision cannot hold the square of every receiver's scale. */
    private static double amplitude(KSpace kspace) {
        float[] samples = kspace.newLine();
        ContrastLine.outwards(kspace, 0).stream()
                .findFirst()
                .ifPresent(line -> kspace.read(0, line.ky(), line.kz(), samples));
        return IntStream.range(0, samples.length)
                .mapToDouble(i -> Math.abs(samples[i]))
                .filter(size -> size > 0)
                .average()
                .orElse(1);
    }

    private List<LogLevel> levels(List<ReceiverRun> runs) {
        List<List<ContrastLine>> outer = runs.stream().map(this::outer).toList();
        List<ContrastLine> inner = inner(runs);
        if (inner.isEmpty() || outer.stream().anyMatch(lines -> lines.size() < MIN_LINES)) {
            return Collections.nCopies(runs.size(), LogLevel.UNKNOWN);
        }
        // Each band of planes needs enough samples to tell its mixtures apart.
        int bands = Math.clamp(nx * inner.size() / (6 * whitening.columns()), 1, Math.min(MAX_BANDS, nx));
        ComplexMatrix innerPlanes = planes(inner);
        List<HermitianEigen> mixtures = IntStream.range(0, bands)
                .mapToObj(band -> mixtures(
                        innerPlanes.rows(start(band, bands) * inner.size(), width(band, bands) * inner.size())))
                .toList();
        List<NoiseCell> cells = cells(
                mixtures, outer.stream().map(lines -> powers(lines, mixtures)).toList());
        List<NoiseCell> quiet = quiet(cells);
        double loud = LOUD
                * new Median()
                        .evaluate(quiet.stream().mapToDouble(NoiseCell::outer).toArray());
        return QuietPower.levels(
                quiet,
                cells.stream()
                        .filter(cell -> cell.outer() > loud && !quiet.contains(cell))
                        .toList(),
                runs.size());
    }

    private int start(int band, int bands) {
        return band * nx / bands;
    }

    private int width(int band, int bands) {
        return start(band + 1, bands) - start(band, bands);
    }

    private List<ContrastLine> outer(ReceiverRun run) {
        int each = Math.ceilDiv(
                Math.clamp(VALUES / (nx * kspace.coils()), 4 * MIN_LINES, MAX_LINES),
                run.contrasts().size());
        return run.contrasts().stream()
                .map(contrast -> ContrastLine.outwards(kspace, contrast).reversed())
                .flatMap(lines -> lines.stream().limit(Math.min(each, lines.size() / 2)))
                .toList();
    }

    /** Of every run's first echo, so that they show each place where the head has lain. */
    private List<ContrastLine> inner(List<ReceiverRun> runs) {
        return runs.stream()
                .map(run -> ContrastLine.outwards(kspace, run.contrasts().getFirst()))
                .flatMap(lines ->
                        lines.stream().limit(Math.min(Math.ceilDiv(INNER_LINES, runs.size()), lines.size() / 4)))
                .toList();
    }

    /** The whitened lines, transformed along the read-out: a row for each plane of each line, the line fastest. */
    private ComplexMatrix planes(List<ContrastLine> lines) {
        int coils = kspace.coils();
        ComplexMatrix planes = ComplexMatrix.zeros(nx * lines.size(), coils);
        List<CentredFft> ffts = compute.perWorker(() -> new CentredFft(nx));
        List<float[]> buffers = compute.perWorker(kspace::newLine);
        compute.parallel().forEach(lines.size(), (worker, number) -> {
            ContrastLine line = lines.get(number);
            float[] samples = buffers.get(worker);
            kspace.readUnaveraged(line.contrast(), line.ky(), line.kz(), samples);
            double scale = Math.sqrt(relativeDwell(line.contrast())
                    * nx
                    / Math.max(1, kspace.measuredPart(samples).count()));
            for (int coil = 0; coil < coils; coil++) {
                int at = 2 * coil * nx;
                ffts.get(worker).transform(samples, at, samples, at, true);
                for (int x = 0; x < nx; x++) {
                    planes.set(
                            x * lines.size() + number,
                            coil,
                            scale * samples[at + 2 * x],
                            scale * samples[at + 2 * x + 1]);
                }
            }
        });
        return ComplexMatrix.zeros(planes.rows(), whitening.columns()).setProduct(compute.kernels(), planes, whitening);
    }

    /** A wider band lets in more noise at the same gain. */
    private double relativeDwell(int contrast) {
        double ratio = kspace.receiver(contrast).dwellUs() / kspace.receiver(0).dwellUs();
        return ratio > 1e-3 && ratio < 1e3 ? ratio : 1;
    }

    /** The mixtures of coils, from the loudest to the faintest, with their mean power. */
    private HermitianEigen mixtures(ComplexMatrix rows) {
        int n = rows.columns();
        ComplexMatrix covariance = ComplexMatrix.zeros(n, n).setAdjointProduct(compute.kernels(), rows, rows);
        HermitianEigen eigen = HermitianEigen.of(compute.kernels(), covariance);
        return new HermitianEigen(
                Arrays.stream(eigen.values()).map(value -> value / rows.rows()).toArray(), eigen.vectors());
    }

    /** [band][mixture][line], the mean over the band's planes. */
    private double[][][] powers(List<ContrastLine> lines, List<HermitianEigen> mixtures) {
        ComplexMatrix planes = planes(lines);
        int bands = mixtures.size();
        double[][][] powers = new double[bands][planes.columns()][lines.size()];
        compute.parallel().forEach(bands, band -> {
            ComplexMatrix rows = planes.rows(start(band, bands) * lines.size(), width(band, bands) * lines.size());
            ComplexMatrix mixed = ComplexMatrix.zeros(rows.rows(), rows.columns())
                    .setProduct(compute.kernels(), rows, mixtures.get(band).vectors());
            for (int row = 0; row < mixed.rows(); row++) {
                for (int mixture = 0; mixture < mixed.columns(); mixture++) {
                    double re = mixed.re(row, mixture);
                    double im = mixed.im(row, mixture);
                    powers[band][mixture][row % lines.size()] += (re * re + im * im) / width(band, bands);
                }
            }
        });
        return powers;
    }

    /** @param powers [band][mixture][line] for each run's outer lines */
    private List<NoiseCell> cells(List<HermitianEigen> mixtures, List<double[][][]> powers) {
        List<NoiseCell> cells = new ArrayList<>();
        for (int band = 0; band < mixtures.size(); band++) {
            for (int mixture = 0; mixture < whitening.columns(); mixture++) {
                double[][] own = new double[powers.size()][];
                for (int run = 0; run < own.length; run++) {
                    own[run] = powers.get(run)[band][mixture];
                }
                double outer =
                        Arrays.stream(own).mapToDouble(NoiseGauge::usualMean).sum() / own.length;
                if (outer > (mixture == 0 ? 0 : ROUNDING * mixtures.get(band).values()[0])) {
                    cells.add(new NoiseCell(
                            own,
                            width(band, mixtures.size()),
                            mixtures.get(band).values()[mixture],
                            outer));
                }
            }
        }
        return cells;
    }

    private static List<NoiseCell> quiet(List<NoiseCell> cells) {
        double contrast = cells.stream()
                .max(Comparator.comparingDouble(NoiseCell::inner))
                .map(NoiseCell::contrast)
                .orElse(0.0);
        double most = contrast > MIN_CONTRAST ? 1 + Math.min(MAX_EXCESS, MAX_SIGNAL * contrast) : 0;
        return cells.stream()
                .filter(cell -> cell.contrast() > MIN_SHARE && cell.contrast() < most)
                .toList();
    }

    /** Without the few lines that a spike may have hit. Noise seldom reaches ten times its median. */
    private static double usualMean(double[] powers) {
        double most = 10 * new Median().evaluate(powers);
        return Arrays.stream(powers).filter(power -> power <= most).average().orElse(Double.NaN);
    }
}
