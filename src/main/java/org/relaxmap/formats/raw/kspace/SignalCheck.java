package org.relaxmap.formats.raw.kspace;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.raw.protocol.ContrastRecords;
import org.relaxmap.formats.raw.protocol.Excitations;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.Finding.Severity;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.mri.signal.MtPulses;
import org.relaxmap.numerics.Energy;
import org.relaxmap.numerics.Quantiles;

/** Notices from a few central lines that a flip angle or its echoes cannot be what the protocol says. */
public final class SignalCheck {
    private static final int CENTRAL_ROWS = 3;
    private static final int MAX_LINES = 16;

    /** This far out, k-space holds the scalp and the folds of a head, and still far more signal than noise. */
    private static final int DETAIL_ROWS = 10;

    private static final int OUTER_LINES = 5;

    /** The energy of a central line over an outer one's: noise is the same everywhere, and an object's signal is not. */
    private static final double NOISE_PEAK = 2;

    private static final double SIGNAL_PEAK = 20;

    /** Fat in and out of phase can lift a later echo by a little. */
    private static final double MAX_RISE = 1.1;

    private SignalCheck() {}

    /** @param lines one slice of each of the excitations' images */
    public static void check(Excitations excitations, List<ContrastLines> lines, Notes notes) {
        double[] peaks = lines.stream().mapToDouble(SignalCheck::peak).toArray();
        boolean anySignal = Arrays.stream(peaks).anyMatch(peak -> peak > SIGNAL_PEAK);
        int first = 0;
        for (List<ContrastRecords> echoes : excitations.groups()) {
            int end = first + echoes.size();
            ContrastRecords earliest = echoes.getFirst();
            if (anySignal && Arrays.stream(peaks, first, end).allMatch(peak -> peak < NOISE_PEAK)) {
                throw new BadInputException(
                        earliest.series().name() + ": The records of the flip angle "
                                + Notes.number(earliest.contrast().flipAngleDeg())
                                + "° hold only noise, where the others have signal. It may be a noise scan without its flag, or the pulse was not played. Leave it out, or scan it again.");
            }
            int last = first;
            for (int i = first; i < end; i++) {
                last = peaks[i] > SIGNAL_PEAK ? i : last;
            }
            for (int i = first; i < last; i++) {
                if (peaks[i] < NOISE_PEAK) {
                    notes.find(Finding.of(
                            FindingKind.CONTRAST_EMPTY,
                            Severity.UNUSABLE,
                            "The records of " + echoes.get(i - first).name() + " hold only noise, although a later "
                                    + "echo has signal, so the maps are wrong. Remove those records, or scan again."));
                }
            }
            double rise = echoes.size() > 1 ? amplitudeRatio(lines.get(end - 1), lines.get(first)) : 0;
            if (rise > MAX_RISE && peaks[first] > SIGNAL_PEAK) {
                notes.find(Finding.of(
                                FindingKind.SIGNAL_RISES,
                                Severity.DOUBTFUL,
                                "The signal in " + echoes.getLast().name() + " is " + Notes.figure(rise)
                                        + " times the first echo's, where it should decay. The echo times may be in another order (option echoTimesMs), the counter contrast may hold "
                                        + "something else (echoCounter and flipAngleCounter), or fat may be out of phase in the first echo.")
                        .with("risePercent", 100 * (rise - 1)));
            }
            first = end;
        }
    }

    /** One image's signal over another's. The detail is that of the outermost lines of the centre that both have. */
    public static MtPulses.Ratio compare(ContrastLines one, ContrastLines other) {
        int[] shared = shared(one, other, DETAIL_ROWS).toArray();
        IntStream outer = Arrays.stream(shared).skip(Math.max(shared.length / 2, shared.length - 2 * MAX_LINES));
        // The median, since a spike would outweigh all the detail.
        double detail = new Quantiles(outer, line -> energy(one, line) / energy(other, line)).median();
        return new MtPulses.Ratio(amplitudeRatio(one, other), Math.sqrt(detail));
    }

    /** Nearest to the centre first. */
    private static IntStream shared(ContrastLines one, ContrastLines other, int rows) {
        return Arrays.stream(one.central(rows)).filter(line -> other.repeats(line) > 0);
    }

    /** NaN for an image without central lines. */
    private static double peak(ContrastLines image) {
        double[] outer = Arrays.stream(image.outermost(OUTER_LINES))
                .mapToDouble(line -> energy(image, line))
                .sorted()
                .toArray();
        return Arrays.stream(image.central(CENTRAL_ROWS))
                        .limit(MAX_LINES)
                        .mapToDouble(line -> energy(image, line))
                        .max()
                        .orElse(Double.NaN)
                / outer[outer.length / 2];
    }

    /** Over the central lines that both have. NaN unless the very centre is one, since echoes drift in k-space. */
    private static double amplitudeRatio(ContrastLines one, ContrastLines other) {
        int[] shared = shared(one, other, CENTRAL_ROWS).limit(MAX_LINES).toArray();
        int[] centre = one.central(0);
        return centre.length == 0 || other.repeats(centre[0]) == 0
                ? Double.NaN
                : Math.sqrt(Arrays.stream(shared)
                                .mapToDouble(line -> energy(one, line))
                                .sum()
                        / Arrays.stream(shared)
                                .mapToDouble(line -> energy(other, line))
                                .sum());
    }

    private static double energy(ContrastLines image, int line) {
        float[] samples = new float[image.reader().lineLength()];
        image.readFirst(line, samples);
        return Energy.of(samples);
    }
}
