package org.relaxmap.engine.correction.samples;

import java.util.List;
import java.util.Locale;
import org.relaxmap.engine.correction.EditedKSpace;
import org.relaxmap.engine.correction.Remedy;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.quality.Harm;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.Finding.Severity;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.mri.KSpace;
import org.relaxmap.mri.Scan;

/**
 * Sets to zero the samples that a {@link SpikeSearch} finds.
 *
 * @param cleaned each slab's k-space without them
 * @param share their energy over the signal's
 */
public record Spikes(List<KSpace> cleaned, int lines, double share) implements Remedy<Scan> {
    /** Of the signal's energy. Spikes that hold more rival the noise of a good scan. */
    private static final double HARMFUL_SHARE = 0.005;

    /** A few sound samples of a large scan stand out by chance. Spikes that hold no more than they do leave no trace. */
    private static final double MIN_SHARE = HARMFUL_SHARE / 1000;

    public static Remedy<Scan> measure(Compute compute, Scan scan) {
        List<SpikeSearch> slabs = scan.slabs().stream()
                .map(slab -> new SpikeSearch(compute, slab.kspace()))
                .toList();
        double share = slabs.stream().mapToDouble(SpikeSearch::spikeEnergy).sum()
                / slabs.stream().mapToDouble(SpikeSearch::signalEnergy).sum();
        int lines = slabs.stream().mapToInt(SpikeSearch::lines).sum();
        return lines == 0 || share < MIN_SHARE
                ? Remedy.none()
                : new Spikes(slabs.stream().map(SpikeSearch::corrected).toList(), lines, share);
    }

    @Override
    public Scan applyTo(Scan scan) {
        return EditedKSpace.inScan(scan, cleaned);
    }

    @Override
    public List<Finding> findings(boolean corrected) {
        String seen = String.format(
                Locale.ROOT,
                "Spikes hit %d %s of k-space, with %.2g %% of the signal's energy.",
                lines,
                lines == 1 ? "line" : "lines",
                100 * share);
        String cause =
                " They come from sparks: have the scanner room checked for loose metal and failing lamps or cables.";
        Finding finding = corrected
                ? Finding.corrected(FindingKind.SPIKES, seen + " They were removed." + cause)
                : Finding.of(
                        FindingKind.SPIKES,
                        share > HARMFUL_SHARE ? Severity.DOUBTFUL : Severity.CAUTION,
                        seen
                                + " They were left in, as that correction is switched off, and draw stripes across the maps. "
                                + Harm.SWITCH_ON
                                + cause);
        return List.of(finding.with("lines", lines).with("energyPercent", 100 * share));
    }
}
