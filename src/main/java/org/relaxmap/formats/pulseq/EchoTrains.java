package org.relaxmap.formats.pulseq;

import static org.relaxmap.formats.pulseq.Hardware.DWELL_RASTER_NS;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relaxmap.formats.Notes;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Excitation;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.Shape;

/** Chooses the pulse, the bandwidth and the polarity with which a protocol is played. */
final class EchoTrains {
    static final int OVERSAMPLING = 2;

    /** 250 Hz a voxel, which moves fat by under two voxels at 3 T. A longer read-out would have less noise. */
    private static final double MAX_READOUT_US = 4000;

    private static final int MIN_DWELL_NS = 1000;

    /** Where the gradients allow no read-out that short, so many slower ones still hold one that keeps the raster. */
    private static final int SPARE_DWELLS = 20;

    /** One polarity and a sharp slab are worth a read-out this much shorter, with a fifth more noise. */
    private static final double TOLERATED_SHARE = 0.7;

    private EchoTrains() {}

    /** @throws BadInputException with the shortest times that would do, if these cannot be played */
    static EchoTrain choose(Protocol protocol, Shape matrix, Vec3 fovM, EchoTrain.Reach reach, Hardware hardware) {
        List<Long> repetitionsUs = protocol.excitations().stream()
                .map(run -> rasterUs(run.repetitionTimeMs()))
                .toList();
        List<Long> askedUs = Stream.concat(
                        protocol.excitations().getFirst().echoTimesMs().stream().map(EchoTrains::rasterUs),
                        Stream.of(Collections.min(repetitionsUs)))
                .toList();
        List<EchoTrain> all = candidates(protocol, matrix, fovM, reach, hardware);
        List<EchoTrain> playable = all.stream()
                .filter(train -> train.playableUs(askedUs).equals(askedUs))
                .toList();
        if (playable.isEmpty()) {
            throw refusal(all, askedUs, repetitionsUs, hardware);
        }
        int longestNs = playable.stream().mapToInt(EchoTrain::dwellNs).max().orElseThrow();
        return playable.stream()
                .filter(train -> train.dwellNs() >= TOLERATED_SHARE * longestNs)
                .findFirst()
                .orElseThrow();
    }

    static long rasterUs(double timeMs) {
        return Hardware.RASTER_US * Math.round(1e3 * timeMs / Hardware.RASTER_US);
    }

    /** The best first. */
    private static List<EchoTrain> candidates(
            Protocol protocol, Shape matrix, Vec3 fovM, EchoTrain.Reach reach, Hardware hardware) {
        int samples = OVERSAMPLING * matrix.nx();
        double readFovM = OVERSAMPLING * fovM.x();
        int fastest = (int) Math.ceil(Math.max(MIN_DWELL_NS, 1e9 / readFovM / hardware.maxHzPerM()) / DWELL_RASTER_NS);
        int slowest = Math.max(fastest + SPARE_DWELLS, (int) (1e3 * MAX_READOUT_US / samples / DWELL_RASTER_NS));
        double flipAngleDeg = protocol.excitations().stream()
                .mapToDouble(Excitation::flipAngleDeg)
                .max()
                .orElseThrow();
        List<EchoTrain> trains = new ArrayList<>();
        for (boolean bipolar : List.of(false, true)) {
            for (int timeBandwidth : SlabPulse.TIME_BANDWIDTHS) {
                var pulse = SlabPulse.of(timeBandwidth, fovM.z(), matrix.nz() > 1, flipAngleDeg, hardware);
                IntStream.iterate(slowest, steps -> steps >= fastest, steps -> steps - 1)
                        .mapToObj(steps -> new EchoTrain(
                                hardware, reach, pulse, samples, readFovM, steps * DWELL_RASTER_NS, bipolar))
                        .filter(EchoTrain::keepsEchoTimes)
                        .forEach(trains::add);
            }
        }
        return trains;
    }

    private static BadInputException refusal(
            List<EchoTrain> trains, List<Long> askedUs, List<Long> repetitionsUs, Hardware hardware) {
        List<Long> nearestUs = trains.stream()
                .map(train -> train.playableUs(askedUs))
                .min(Comparator.comparingLong(
                        timesUs -> timesUs.stream().mapToLong(Long::longValue).sum()))
                .orElseThrow();
        Stream<Long> longEnoughUs = repetitionsUs.stream().map(timeUs -> Math.max(timeUs, nearestUs.getLast()));
        return new BadInputException("These times are too short for the pulse and the gradients, within "
                + Notes.number(hardware.maxGradientMtPerM()) + " mT/m and " + Notes.number(hardware.maxSlewTPerMPerS())
                + " T/m/s. The shortest that would do in their place are --echo-times "
                + inMs(nearestUs.stream().limit(nearestUs.size() - 1)) + " --tr "
                + inMs(repetitionsUs.stream().distinct().count() == 1 ? longEnoughUs.limit(1) : longEnoughUs)
                + (repetitionsUs.stream().distinct().count() == 1 ? "" : " (by rising flip angle)")
                + " ms. Larger voxels or stronger gradients allow shorter ones.");
    }

    private static String inMs(Stream<Long> timesUs) {
        return timesUs.map(timeUs ->
                        BigDecimal.valueOf(timeUs, 3).stripTrailingZeros().toPlainString())
                .collect(Collectors.joining(","));
    }
}
