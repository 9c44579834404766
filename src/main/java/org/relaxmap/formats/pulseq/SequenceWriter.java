package org.relaxmap.formats.pulseq;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;
import org.relaxmap.formats.pulseq.Block.Adc;
import org.relaxmap.formats.pulseq.Block.Label;
import org.relaxmap.formats.pulseq.Block.Rf;

/** Writes blocks as Pulseq 1.4.1. Each different event is listed once, and a label only where its value changes. */
final class SequenceWriter {
    private static final MathContext FIGURES = new MathContext(8);
    private static final int LABELSET = 1;

    private final StringBuilder blocks = new StringBuilder();
    private final Table<Rf> pulses = new Table<>();
    private final Table<Trapezoid> gradients = new Table<>();
    private final Table<Adc> readouts = new Table<>();
    private final Table<Label> labels = new Table<>();
    private final Table<Link> links = new Table<>();
    private final Table<RfShape> shapes = new Table<>();
    private final Map<String, Label> current = new HashMap<>();
    private int count;
    private long durationUs;

    private record Link(int label, int next) {}

    /** Numbers its entries from 1, as 0 stands for none. */
    private static final class Table<T> {
        private final Map<T, Integer> ids = new LinkedHashMap<>();

        int id(@Nullable T entry) {
            return entry == null ? 0 : ids.computeIfAbsent(entry, _ -> ids.size() + 1);
        }

        String section(String heading, Function<T, String> columns) {
            return ids.entrySet().stream()
                    .map(entry -> entry.getValue() + " " + columns.apply(entry.getKey()) + "\n")
                    .collect(Collectors.joining("", heading + "\n", "\n"));
        }
    }

    /** Its labels must set their values, and its pulse must have steps of 1 µs. */
    void add(Block block) {
        int link = 0;
        for (Label label : block.labels().reversed()) {
            if (!label.equals(current.put(label.name(), label))) {
                link = links.id(new Link(labels.id(label), link));
            }
        }
        blocks.append(++count).append(' ').append(Math.round(block.durationUs() / Hardware.RASTER_US));
        blocks.append(' ').append(pulses.id(block.rf()));
        for (Trapezoid gradient : List.of(block.x(), block.y(), block.z())) {
            blocks.append(' ').append(gradient.hzPerM() == 0 ? 0 : gradients.id(gradient));
        }
        blocks.append(' ')
                .append(readouts.id(block.adc()))
                .append(' ')
                .append(link)
                .append('\n');
        durationUs += Math.round(block.durationUs());
    }

    String text(List<String> comments, Map<String, List<Number>> definitions) {
        var text = new StringBuilder("# Pulseq sequence file\n# Created by Relaxmap\n");
        comments.forEach(comment -> text.append("# " + comment + "\n"));
        text.append("\n[VERSION]\nmajor 1\nminor 4\nrevision 1\n\n[DEFINITIONS]\n");
        Map<String, String> all = new TreeMap<>(Map.of(
                "Name", "relaxmap",
                "AdcRasterTime", row(Hardware.DWELL_RASTER_NS / 1e9),
                "BlockDurationRaster", row(Hardware.RASTER_US / 1e6),
                "GradientRasterTime", row(Hardware.RASTER_US / 1e6),
                "RadiofrequencyRasterTime", row(1e-6),
                "TotalDuration", BigDecimal.valueOf(durationUs, 6).toPlainString()));
        definitions.forEach((name, values) -> all.put(name, row(values.toArray(Number[]::new))));
        all.forEach((name, value) -> text.append(name + " " + value + "\n"));
        text.append("\n# id duration rf gx gy gz adc extension\n[BLOCKS]\n")
                .append(blocks)
                .append('\n');
        text.append(pulses.section("# id Hz magnitude phase time delay_us offset_Hz phase_rad\n[RF]", rf -> {
            int shape = shapes.id(rf.shape());
            return row(rf.peakHz(), 2 * shape - 1, 2 * shape, 0, rf.delayUs(), rf.offsetHz(), rf.phaseRad());
        }));
        text.append(gradients.section(
                "# id Hz/m rise_us flat_us fall_us delay_us\n[TRAP]",
                lobe -> row(lobe.hzPerM(), lobe.riseUs(), lobe.flatUs(), lobe.fallUs(), lobe.delayUs())));
        text.append(readouts.section(
                "# id samples dwell_ns delay_us offset_Hz phase_rad\n[ADC]",
                adc -> row(adc.samples(), adc.dwellNs(), adc.delayUs(), adc.offsetHz(), adc.phaseRad())));
        text.append(links.section("# id type entry next\n[EXTENSIONS]", link -> row(LABELSET, link.label, link.next)));
        text.append(labels.section(
                "# id value label\nextension LABELSET " + LABELSET, label -> label.value() + " " + label.name()));
        text.append("[SHAPES]\n\n");
        shapes.ids.forEach((shape, id) -> {
            appendShape(text, 2 * id - 1, shape.magnitudes());
            appendShape(text, 2 * id, shape.turns());
        });
        String hash = DigestUtils.md5Hex(text.toString());
        text.append("\n[SIGNATURE]\n# The MD5 of this file, up to the line break before this section\n");
        return text.append("Type md5\nHash " + hash + "\n").toString();
    }

    /** A shape with as many values as samples is not compressed. */
    private static void appendShape(StringBuilder text, int id, double[] values) {
        text.append("shape_id " + id + "\nnum_samples " + values.length + "\n");
        for (double value : values) {
            text.append(row(value)).append('\n');
        }
        text.append('\n');
    }

    private static String row(Number... values) {
        return Stream.of(values)
                .map(value -> new BigDecimal(value.doubleValue(), FIGURES)
                        .stripTrailingZeros()
                        .toPlainString())
                .collect(Collectors.joining(" "));
    }
}
