package org.relaxmap.formats.raw.scan;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.raw.Budget;
import org.relaxmap.formats.raw.Counter;
import org.relaxmap.formats.raw.Limit;
import org.relaxmap.formats.raw.Measurement;
import org.relaxmap.formats.raw.MeasurementHeader;
import org.relaxmap.formats.raw.ReadOptions;
import org.relaxmap.formats.raw.ReadOptions.FourierSign;
import org.relaxmap.formats.raw.RecordRole;
import org.relaxmap.formats.raw.StatedProtocol;
import org.relaxmap.formats.raw.kspace.CalibrationLines;
import org.relaxmap.formats.raw.kspace.ContrastLines;
import org.relaxmap.formats.raw.kspace.Coverage;
import org.relaxmap.formats.raw.kspace.FileKSpace;
import org.relaxmap.formats.raw.kspace.NoiseRecords;
import org.relaxmap.formats.raw.kspace.PlacedSeries;
import org.relaxmap.formats.raw.kspace.Polarity;
import org.relaxmap.formats.raw.kspace.RecordReader;
import org.relaxmap.formats.raw.kspace.RecordTimes;
import org.relaxmap.formats.raw.kspace.Repeats;
import org.relaxmap.formats.raw.kspace.SignalCheck;
import org.relaxmap.formats.raw.kspace.SliceStack;
import org.relaxmap.formats.raw.protocol.ContrastRecords;
import org.relaxmap.formats.raw.protocol.EmptyContrasts;
import org.relaxmap.formats.raw.protocol.Excitations;
import org.relaxmap.formats.raw.protocol.FlipCounter;
import org.relaxmap.formats.raw.protocol.ProtocolReader;
import org.relaxmap.formats.raw.series.MeasurementRoles;
import org.relaxmap.formats.raw.series.SameScanCheck;
import org.relaxmap.formats.raw.series.Series;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.NoiseCovariance;
import org.relaxmap.mri.ReceiverSetting;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.Slab;

/** Makes one scan of the measurements of some files. */
final class ScanAssembly {
    private final MeasurementRoles sources;
    private final ReadOptions options;
    private final Budget budget;
    private final Notes notes;
    /** In the order of the files, which the options' lists follow. */
    private final Map<Series, PlacedSeries> placements = new LinkedHashMap<>();

    private final Excitations excitations;
    /** The series of the lowest flip angle, whose geometry and order of coils the scan takes. */
    private final PlacedSeries lead;

    private final FourierSign sign;
    /** [contrast][slice] */
    private final List<List<ContrastLines>> lines = new ArrayList<>();

    ScanAssembly(List<Measurement> measurements, ReadOptions options, Budget budget, Notes notes) {
        this.options = options;
        this.budget = budget;
        this.notes = notes;
        sources = MeasurementRoles.of(measurements, options.group(), notes);
        for (Measurement source : sources.imaging()) {
            PlacedSeries placed = Notes.about(source.name(), () -> PlacedSeries.of(source, options, budget, notes));
            placements.values().forEach(earlier -> earlier.checkCompanion(placed));
            sources.supporting().forEach(support -> SameScanCheck.checkSubject(source, support));
            placements.put(placed.series(), placed);
        }
        List<Series> allSeries = List.copyOf(placements.keySet());
        allSeries.forEach(series -> EmptyContrasts.refuseFlipAngles(series, options));
        Counter counter = new FlipCounter(allSeries, options).choose().orElse(null);
        List<ContrastRecords> images = new ProtocolReader(allSeries, counter, options, notes).images();
        EmptyContrasts.reportEchoes(images, counter, notes);
        excitations = Excitations.of(
                new MtRuns(images, this::placed, options).marked(notes),
                Comparator.comparing(this::placed, PlacedSeries.ORDER),
                options,
                notes);
        lead = placed(excitations.images().getFirst().series());
        sign = chooseSign(options.fourierSign());
        double tableMm = header().tableOffsetMm().length();
        if (tableMm > 0) {
            notes.interpret("The table's offset of " + Notes.figure(tableMm)
                    + " mm was added to the position, as in the scanner's own images.");
        }
        for (ContrastRecords image : excitations.images()) {
            lines.add(Notes.about(image.series().name(), () -> slices(image)));
        }
        SignalCheck.check(
                excitations,
                lines.stream().map(slices -> slices.get(slices.size() / 2)).toList(),
                notes);
        checkPolarity();
    }

    private PlacedSeries placed(Series series) {
        return Objects.requireNonNull(placements.get(series));
    }

    private FourierSign chooseSign(@Nullable FourierSign chosen) {
        if (chosen != null) {
            notes.interpret("The Fourier sign is " + chosen.id() + ", as the option fourierSign says.");
            return chosen;
        }
        for (Series series : placements.keySet()) {
            if (series.header().isSiemens() != header().isSiemens()) {
                throw new BadInputException("Only some of the files name Siemens as their vendor, so their Fourier "
                        + "sign is unclear. State it with the option fourierSign (standard or opposite).");
            }
        }
        notes.interpret((header().isSiemens()
                        ? "The vendor is Siemens, so the Fourier sign is opposite and the samples were conjugated."
                        : "The header does not name Siemens as the vendor, so the Fourier sign is standard.")
                + " The option fourierSign overrides this; confirm left and right with a marked phantom.");
        return header().isSiemens() ? FourierSign.OPPOSITE : FourierSign.STANDARD;
    }

    private List<ContrastLines> slices(ContrastRecords image) {
        Series series = image.series();
        PlacedSeries placed = placed(series);
        int[] channels = channels(series.source(), series.coils());
        Boolean reversed = options.bipolar() == null ? null : options.bipolar() && image.isEvenEcho();
        var reader = new RecordReader(series.source(), placed.grid(), channels, reversed);
        var bySlice = series.records().split(Counter.SLICE, image.records());
        List<ContrastLines> slices = new ArrayList<>();
        for (int slice : placed.stack().slices()) {
            int[] records = bySlice.get(slice);
            if (records == null) {
                throw new BadInputException("Slice " + slice + " lacks " + image.name()
                        + ", which other slices have, so the scan is incomplete. It may have "
                        + "stopped early; if not, copy or convert it again."
                        + series.omissions().explanation());
            }
            slices.add(ContrastLines.of(reader, records));
            budget.step();
        }
        long found = excitations.images().stream()
                .map(ContrastRecords::run)
                .distinct()
                .count();
        boolean surplus = options.flipAnglesDeg() == null
                && found == placements.size()
                && series.protocol().distinctFlipAngles() > found;
        Repeats.check(slices.get(slices.size() / 2), surplus, options, notes);
        return slices;
    }

    private int[] channels(Measurement source, int coils) {
        int[] channels = SameScanCheck.channels(lead.series(), source.header(), coils)
                .orElseThrow(() -> SameScanCheck.apart(lead.series().source(), source, "their coils differ"));
        if (IntStream.range(0, channels.length).anyMatch(coil -> channels[coil] != coil)) {
            notes.interpret("The measurements' channels are in different orders, and were matched by coil name.");
        }
        return channels;
    }

    private void checkPolarity() {
        int first = 0;
        int middle = lead.stack().slices().size() / 2;
        for (List<ContrastRecords> echoes : excitations.groups()) {
            if (echoes.size() > 1) {
                Polarity.check(
                        lines.get(first).get(middle), lines.get(first + 1).get(middle), options, notes);
            }
            first += echoes.size();
        }
    }

    List<ContrastRecords> images() {
        return excitations.images();
    }

    MeasurementHeader header() {
        return lead.series().header();
    }

    StatedProtocol stated() {
        return lead.series().protocol();
    }

    FourierSign sign() {
        return sign;
    }

    Scan scan() {
        boolean conjugate = sign == FourierSign.OPPOSITE;
        NoiseCovariance noise = noise(records -> records.collect(sources), notes);
        List<ReceiverSetting> receivers = receivers();
        List<List<List<ContrastLines>>> references = references();
        var clock = new RecordTimes(excitations.protocol(), lines, sources.imaging());
        List<Slab> slabs = new ArrayList<>();
        for (int i = 0; i < lead.stack().slices().size(); i++) {
            int slice = i;
            List<ContrastLines> reference = references.stream()
                    .flatMap(slices -> slices.get(slice).stream())
                    .limit(Limit.CONTRASTS.most())
                    .toList();
            slabs.add(new Slab(
                    lead.stack().encoded(lead.grid(), slice),
                    new FileKSpace(
                            lines.stream().map(slices -> slices.get(slice)).toList(),
                            clock.secondsByRecord(slice),
                            receivers,
                            conjugate),
                    reference.isEmpty() ? null : new FileKSpace(reference, List.of(), List.of(), conjugate)));
        }
        new Coverage(excitations.images(), slabs, lead.grid(), notes).check();
        return new Scan(excitations.protocol(), lead.stack().images(lead.grid()), slabs, noise);
    }

    /** [measurement][slice][contrast] */
    private List<List<List<ContrastLines>>> references() {
        List<List<List<ContrastLines>>> references = new ArrayList<>();
        for (Series series : excitations.images().stream()
                .map(ContrastRecords::series)
                .distinct()
                .toList()) {
            if (series.reference().length > 0) {
                references.add(place(series.source(), series.reference(), placed(series)));
            }
        }
        int coils = lead.series().coils();
        List<Measurement> external = sources.supporting().stream()
                .filter(source -> Series.withCoils(source.records(), RecordRole.CALIBRATION, coils)
                        .findAny()
                        .isPresent())
                .toList();
        if (references.isEmpty() && external.size() > 1) {
            throw SameScanCheck.apart(external.get(0), external.get(1), "both are calibration scans");
        } else if (references.isEmpty() && !external.isEmpty()) {
            Measurement source = external.getFirst();
            Series series = lead.series().calibrationIn(source);
            SliceStack stack = Notes.about(source.name(), () -> SliceStack.of(series, lead.grid(), notes));
            if (!stack.matches(lead.stack())) {
                throw SameScanCheck.apart(lead.series().source(), source, "the calibration scan lies elsewhere");
            }
            references.add(place(source, series.reference(), new PlacedSeries(lead.series(), lead.grid(), stack, 0)));
        }
        return references;
    }

    private List<List<ContrastLines>> place(Measurement source, int[] records, PlacedSeries placed) {
        int[] channels = channels(source, lead.series().coils());
        return Notes.about(source.name(), () -> CalibrationLines.place(source, records, channels, placed, notes));
    }

    /** For each contrast. */
    private List<ReceiverSetting> receivers() {
        List<Measurement> measurements = sources.imaging();
        List<Optional<NoiseCovariance>> own = measurements.stream()
                .map(source -> Optional.ofNullable(
                        measurements.size() > 1 ? noise(records -> records.collect(source), new Notes()) : null))
                .toList();
        return lines.stream()
                .map(List::getFirst)
                .map(image -> {
                    int number = measurements.indexOf(image.reader().source());
                    return new ReceiverSetting(
                            number, image.dwellUs(), own.get(number).orElse(null));
                })
                .toList();
    }

    private @Nullable NoiseCovariance noise(Consumer<NoiseRecords> collect, Notes heard) {
        var noise = new NoiseRecords(lead.series(), budget, heard);
        collect.accept(noise);
        double share = lines.stream()
                .flatMap(List::stream)
                .mapToDouble(ContrastLines::noiseShare)
                .average()
                .orElseThrow();
        double dwellUs = lead.series().readouts().getFirst().dwellUs();
        return noise.covariance(dwellUs, share, sign == FourierSign.OPPOSITE).orElse(null);
    }
}
