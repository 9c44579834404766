package org.relaxmap.formats.raw.scan;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.raw.Counter;
import org.relaxmap.formats.raw.ReadOptions;
import org.relaxmap.formats.raw.kspace.ContrastLines;
import org.relaxmap.formats.raw.kspace.PlacedSeries;
import org.relaxmap.formats.raw.kspace.RecordReader;
import org.relaxmap.formats.raw.kspace.SignalCheck;
import org.relaxmap.formats.raw.protocol.ContrastRecords;
import org.relaxmap.formats.raw.protocol.Run;
import org.relaxmap.formats.raw.series.Series;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Contrast;
import org.relaxmap.mri.Excitation;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.mri.signal.MtPulses;

/** Settles which runs had a magnetisation-transfer pulse: by the option, else by their headers and their signal. */
final class MtRuns {
    private final List<ContrastRecords> images;
    private final Function<Series, PlacedSeries> placed;
    private final ReadOptions options;

    /** In the order of the files, and then of the counter. */
    private final List<Run> runs;

    private final List<ContrastRecords> firstEchoes;
    private final Map<Integer, Optional<ContrastLines>> middleSlices = new HashMap<>();

    MtRuns(List<ContrastRecords> images, Function<Series, PlacedSeries> placed, ReadOptions options) {
        this.images = images;
        this.placed = placed;
        this.options = options;
        runs = images.stream().map(ContrastRecords::run).distinct().toList();
        firstEchoes = runs.stream()
                .map(run -> Collections.min(
                        images.stream().filter(image -> image.run().equals(run)).toList(),
                        Comparator.comparingDouble(image -> image.contrast().echoTimeMs())))
                .toList();
    }

    /** The images, with the pulse in their contrasts. */
    List<ContrastRecords> marked(Notes notes) {
        List<Boolean> pulses = options.mtPulse() != null ? given(options.mtPulse(), notes) : found(notes);
        return images.stream()
                .map(image -> new ContrastRecords(
                        image.contrast().withMtPulse(pulses.get(runs.indexOf(image.run()))), image.run(), image.echo()))
                .toList();
    }

    private List<Boolean> given(List<Boolean> pulses, Notes notes) {
        if (pulses.size() != runs.size()) {
            throw new BadInputException("The option mtPulse has " + Notes.count(pulses.size(), "value")
                    + ", but the scan has " + Notes.count(runs.size(), "run")
                    + ". Give true or false for each, in the order of the files.");
        }
        for (int run = 0; run < runs.size(); run++) {
            if (pulses.get(run)) {
                notes.interpret(name(run) + " has an MT pulse, as the option mtPulse says.");
            } else if (isStated(run)) {
                notes.doubt(
                        FindingKind.OPTION_AGAINST_HEADER,
                        name(run)
                                + " states an MT pulse, but the option mtPulse says that it has none. The option follows the order of the files.");
            }
        }
        return pulses;
    }

    private List<Boolean> found(Notes notes) {
        List<Excitation> stated = new ArrayList<>();
        for (ContrastRecords image : firstEchoes) {
            Contrast first = image.contrast();
            stated.add(new Excitation(
                    first.flipAngleDeg(),
                    first.repetitionTimeMs(),
                    List.of(first.echoTimeMs()),
                    isStated(stated.size())));
        }
        List<Integer> seen = new MtPulses(
                        stated,
                        IntStream.range(0, runs.size()).mapToObj(this::name).toList(),
                        this::compare)
                .find(options.flipAnglesDeg() != null && options.flipAnglesDeg().size() >= runs.size());
        List<Boolean> pulses = new ArrayList<>();
        for (int run = 0; run < runs.size(); run++) {
            pulses.add(isStated(run) || seen.contains(run));
            if (pulses.getLast()) {
                notes.interpret(name(run) + " has an MT pulse, as its "
                        + (isStated(run) ? "header says." : "signal shows. The option mtPulse overrides this."));
            }
        }
        return pulses;
    }

    private boolean isStated(int run) {
        return runs.get(run).series().protocol().hasMtPulse();
    }

    private String name(int run) {
        Series series = runs.get(run).series();
        List<Run> own =
                runs.stream().filter(each -> each.series().equals(series)).toList();
        return series.name() + (own.size() == 1 ? "" : " (run " + (own.indexOf(runs.get(run)) + 1) + ")");
    }

    private MtPulses.Ratio compare(int run, int other) {
        return middleSlices
                .computeIfAbsent(run, this::middleSlice)
                .flatMap(one -> middleSlices
                        .computeIfAbsent(other, this::middleSlice)
                        .map(two -> SignalCheck.compare(one, two)))
                .orElse(new MtPulses.Ratio(Double.NaN, Double.NaN));
    }

    /** Only energies are compared, so the order of the channels and the direction of the read-out do not matter. */
    private Optional<ContrastLines> middleSlice(int run) {
        Series series = runs.get(run).series();
        PlacedSeries place = placed.apply(series);
        List<Integer> slices = place.stack().slices();
        var reader = new RecordReader(
                series.source(),
                place.grid(),
                IntStream.range(0, series.coils()).toArray(),
                null);
        return Optional.ofNullable(series.records()
                        .split(Counter.SLICE, firstEchoes.get(run).records())
                        .get(slices.get(slices.size() / 2)))
                .map(records -> ContrastLines.of(reader, records));
    }
}
