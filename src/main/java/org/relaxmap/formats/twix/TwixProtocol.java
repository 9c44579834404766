package org.relaxmap.formats.twix;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.relaxmap.formats.raw.Counter;
import org.relaxmap.formats.raw.RecordRole;
import org.relaxmap.formats.raw.RecordTable;
import org.relaxmap.formats.raw.StatedEncoding;
import org.relaxmap.formats.raw.StatedEncoding.Calibration;
import org.relaxmap.formats.raw.StatedEncoding.CounterRange;
import org.relaxmap.formats.raw.StatedEncoding.Extent;
import org.relaxmap.formats.raw.StatedEncoding.Space;
import org.relaxmap.formats.raw.StatedProtocol;

/** What a measurement played, in milliseconds and degrees. */
record TwixProtocol(
        StatedEncoding only,
        List<Double> flipAnglesDeg,
        List<Double> echoTimes,
        List<Double> repetitionTimes,
        boolean hasMtPulse)
        implements StatedProtocol {
    private static final String SLAB = "sSliceArray.asSlice[0].";
    private static final int THREE_DIMENSIONAL = 4;

    @Override
    public StatedEncoding encoding(int number) {
        return only;
    }

    /** @param config the buffer of that name */
    static TwixProtocol ofGradientEcho(Ascconv protocol, XProtocol config, RecordTable records) {
        int echoes = Math.max(1, count(protocol, "lContrasts"));
        int base = count(protocol, "sKSpace.lBaseResolution");
        int lines = count(protocol, "sKSpace.lPhaseEncodingLines");
        double readMm = protocol.number(SLAB + "dReadoutFOV");
        double phaseMm = protocol.number(SLAB + "dPhaseFOV");
        double slabMm = protocol.number(SLAB + "dThickness");
        if (base == 0 || lines == 0 || readMm <= 0 || phaseMm <= 0) {
            throw Section.damaged("its protocol states no matrix or no field of view");
        }
        // Even the shortest asymmetric echo has more samples than the image has columns, if it is oversampled.
        int readFactor = greatest(records, record -> records.layout(record).kept()) > base ? 2 : 1;
        // The scanner rounds the number of lines, and so plays another oversampling than the one that was typed.
        double phaseExcess = config.number("phaseOversampling") > 0
                ? config.number("phaseOversampling")
                : protocol.number("sKSpace.dPhaseOversamplingForDialog");
        // The scanner's pixels are square. Lines that miss that by their rounding alone are not interpolated.
        int rows = (int) Math.rint(base * phaseMm / readMm);
        rows = phaseExcess == 0 && Math.abs(rows - lines) <= 1 ? lines : rows;

        // A 2-D protocol keeps the partitions of whatever it was made from.
        boolean slab = protocol.number("sKSpace.ucDimension") == THREE_DIMENSIONAL;
        double slabFactor = 1 + protocol.number("sKSpace.dSliceOversamplingForDialog");
        var encoded = new Space(
                new Extent(readFactor * base, readFactor * readMm),
                new Extent(lines, phaseMm * (1 + phaseExcess)),
                slab ? new Extent(count(protocol, "sKSpace.lPartitions"), slabMm * slabFactor) : new Extent(1, slabMm));
        var recon = new Space(
                new Extent(base, readMm),
                new Extent(rows, phaseMm),
                new Extent(slab ? count(protocol, "sKSpace.lImagesPerSlab") : 1, slabMm));

        Map<Counter, CounterRange> limits = spanned(records);
        announce(limits, Counter.CONTRAST, echoes);
        announce(limits, Counter.SLICE, count(protocol, "sSliceArray.lSize"));
        Calibration calibration = switch (count(protocol, "sPat.ucRefScanMode")) {
            case 2 -> Calibration.EMBEDDED;
            case 4, 8 -> Calibration.SEPARATE;
            default -> Calibration.UNSTATED;
        };
        boolean multiband = protocol.number("sSliceAcceleration.lMultiBandFactor") > 1;
        return new TwixProtocol(
                new StatedEncoding(encoded, recon, limits, calibration, StatedEncoding.CARTESIAN, multiband),
                first(protocol, "adFlipAngleDegree", 1, 1),
                first(protocol, "alTE", echoes, 1000),
                first(protocol, "alTR", 1, 1000),
                protocol.number("sPrepPulses.ucMTC") != 0 || protocol.number("sPrepPulses.lMTCMode") > 1);
    }

    /** Of a protocol that describes nothing: the grid that the records span, over the field of view that was set. */
    static TwixProtocol ofRecords(Ascconv protocol, RecordTable records) {
        var space = new Space(
                new Extent(greatest(records, record -> records.layout(record).kept()), length(protocol, "dReadoutFOV")),
                new Extent(
                        1 + greatest(records, records.column(Counter.KSPACE_ENCODING_STEP_1)::get),
                        length(protocol, "dPhaseFOV")),
                new Extent(
                        1 + greatest(records, records.column(Counter.KSPACE_ENCODING_STEP_2)::get),
                        length(protocol, "dThickness")));
        var encoding =
                new StatedEncoding(space, space, Map.of(), Calibration.UNSTATED, StatedEncoding.CARTESIAN, false);
        return new TwixProtocol(encoding, List.of(), List.of(), List.of(), false);
    }

    /** The lines and partitions that were acquired, around the centre that their records state. */
    private static Map<Counter, CounterRange> spanned(RecordTable records) {
        Map<Counter, CounterRange> limits = new EnumMap<>(Counter.class);
        Map.of(Counter.KSPACE_ENCODING_STEP_1, Counter.USER5, Counter.KSPACE_ENCODING_STEP_2, Counter.USER6)
                .forEach((counter, centre) -> {
                    int last = greatest(records, records.column(counter)::get);
                    if (last > 0) {
                        limits.put(counter, new CounterRange(0, last, greatest(records, records.column(centre)::get)));
                    }
                });
        return limits;
    }

    private static void announce(Map<Counter, CounterRange> limits, Counter counter, int values) {
        if (values > 1) {
            limits.put(counter, new CounterRange(0, values - 1, 0));
        }
    }

    private static int greatest(RecordTable records, IntUnaryOperator value) {
        IntStream imaging = records.withRole(RecordRole.IMAGING);
        return imaging.map(value).max().orElse(0);
    }

    private static int count(Ascconv protocol, String key) {
        return Math.clamp(Math.round(protocol.number(key)), 0, Character.MAX_VALUE);
    }

    private static double length(Ascconv protocol, String member) {
        return Math.max(0, protocol.number(SLAB + member));
    }

    /** The lists run on with the values of earlier protocols. */
    private static List<Double> first(Ascconv protocol, String key, int count, double divisor) {
        return protocol.numbers(key).stream()
                .limit(count)
                .map(value -> value / divisor)
                .toList();
    }
}
