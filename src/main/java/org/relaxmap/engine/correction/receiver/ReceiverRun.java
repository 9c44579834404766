package org.relaxmap.engine.correction.receiver;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.relaxmap.mri.Excitation;
import org.relaxmap.mri.KSpace;
import org.relaxmap.mri.ReceiverSetting;
import org.relaxmap.mri.Scan;

/**
 * Contrasts that were acquired with one setting of the receiver: a flip angle's echoes from one measurement.
 *
 * @param number from 1, in the protocol's order
 * @param name what messages call it
 */
record ReceiverRun(int number, String name, List<Integer> contrasts, ReceiverSetting setting) {

    static List<ReceiverRun> of(Scan scan) {
        KSpace kspace = scan.firstKSpace();
        List<ReceiverRun> runs = new ArrayList<>();
        int first = 0;
        for (Excitation excitation : scan.protocol().excitations()) {
            Map<Integer, List<Integer>> parts = IntStream.range(
                            first, first + excitation.echoTimesMs().size())
                    .boxed()
                    .collect(Collectors.groupingBy(
                            contrast -> kspace.receiver(contrast).measurement(),
                            LinkedHashMap::new,
                            Collectors.toList()));
            for (List<Integer> contrasts : parts.values()) {
                String angle =
                        Double.isNaN(excitation.flipAngleDeg()) ? "" : " at " + plain(excitation.flipAngleDeg()) + "°";
                String echo = parts.size() == 1
                        ? ""
                        : " with the echo of " + plain(excitation.echoTimesMs().get(contrasts.getFirst() - first))
                                + " ms";
                runs.add(new ReceiverRun(
                        runs.size() + 1,
                        (excitation.mtPulse() ? "the MT run" : "the run") + angle + echo,
                        contrasts,
                        kspace.receiver(contrasts.getFirst())));
            }
            first += excitation.echoTimesMs().size();
        }
        return runs;
    }

    private static String plain(double value) {
        return String.format(Locale.ROOT, "%.2f", value).replaceFirst("\\.?0+$", "");
    }

    /** For each contrast of a scan, the place of its run in the list. */
    static int[] places(List<ReceiverRun> runs) {
        int[] places =
                new int[runs.stream().mapToInt(run -> run.contrasts.size()).sum()];
        runs.forEach(run -> run.contrasts.forEach(contrast -> places[contrast] = run.number - 1));
        return places;
    }
}
