package org.relaxmap.formats.pulseq;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.pulseq.Block.Adc;
import org.relaxmap.formats.pulseq.Block.Label;
import org.relaxmap.formats.pulseq.Block.Rf;
import org.relaxmap.formats.pulseq.SequenceText.Row;
import org.relaxmap.mri.BadInputException;

/** A Pulseq 1.4 file whose gradients are trapezoids. Its events are kept, and its blocks are read when they are played. */
final class SequenceFile {
    private final SequenceText text;
    private final Runnable checkpoint;
    private final Map<String, Row> version = new HashMap<>();
    private final Map<String, Row> definitions = new HashMap<>();
    private final Map<String, Row> signature = new HashMap<>();
    private final Map<Integer, StoredRf> pulses = new HashMap<>();
    private final Map<Integer, Trapezoid> gradients = new HashMap<>();
    private final Map<Integer, Adc> readouts = new HashMap<>();
    private final Map<Integer, Link> links = new HashMap<>();
    private final Map<Integer, String> extensions = new HashMap<>();
    private final Map<Integer, Label> settings = new HashMap<>();
    private final Map<Integer, Label> increments = new HashMap<>();
    private final Shapes shapes = new Shapes();
    private final List<String> hashes;
    private int events;
    private int blocks;

    private record StoredRf(
            double peakHz, int magnitude, int phase, int time, int delayUs, double offsetHz, double phaseRad) {}

    private record Link(int type, int entry, int next) {}

    SequenceFile(Path file, Runnable checkpoint) {
        text = new SequenceText(file);
        this.checkpoint = checkpoint;
        hashes = text.read(this::add, checkpoint);
        if (blocks == 0) {
            throw SequenceText.damaged("it has no blocks");
        }
        if (signedHash().filter(hash -> !hashes.contains(hash)).isPresent()) {
            throw new BadInputException("The Pulseq file does not match its own signature, so it was changed after it "
                    + "was written. Give the very file that the scanner played.");
        }
    }

    private void add(Row row) {
        String first = row.words().getFirst();
        if (!row.section().equals("[VERSION]") && blocks == 0) {
            requireVersion();
        }
        switch (row.section()) {
            case "[BLOCKS]" -> SequenceLimit.BLOCKS.check(++blocks);
            case "[SHAPES]" -> shapes.add(row);
            case "[GRADIENTS]" ->
                throw PlayedSequence.unsupported("it has shaped gradients, and Relaxmap follows only trapezoids");
            case "[VERSION]" -> define(version, first, row);
            case "[DEFINITIONS]" -> define(definitions, first, row);
            case "[SIGNATURE]" -> define(signature, first, row);
            default -> addEvent(row);
        }
    }

    private void requireVersion() {
        Row major = version.get("major");
        Row minor = version.get("minor");
        if (major == null || minor == null) {
            throw SequenceText.damaged("it states no version");
        }
        if (major.whole(1) != 1 || minor.whole(1) != 4) {
            throw PlayedSequence.unsupported(
                    "it is Pulseq " + major.whole(1) + "." + minor.whole(1) + ", and Relaxmap reads version 1.4");
        }
    }

    /** None that we use has more than three values, and others may have thousands. */
    private static void define(Map<String, Row> section, String name, Row row) {
        SequenceLimit.DEFINITIONS.check(section.size() + 1L);
        List<String> words = row.words().stream().limit(4).toList();
        if (words.stream().allMatch(word -> word.length() < 100)) {
            section.put(name, new Row(row.line(), row.section(), words));
        }
    }

    private void addEvent(Row row) {
        SequenceLimit.EVENTS.check(++events);
        switch (row.section()) {
            case "[RF]" ->
                pulses.put(
                        row.withColumns(8).whole(0),
                        new StoredRf(
                                row.number(1),
                                row.whole(2),
                                row.whole(3),
                                row.whole(4),
                                row.whole(5),
                                row.number(6),
                                row.number(7)));
            case "[TRAP]" ->
                gradients.put(
                        row.withColumns(6).whole(0),
                        new Trapezoid(row.number(1), row.whole(2), row.whole(3), row.whole(4), row.whole(5)));
            case "[ADC]" ->
                readouts.put(
                        row.withColumns(6).whole(0),
                        new Adc(row.whole(1), row.whole(2), row.whole(3), row.number(4), row.number(5)));
            case "[EXTENSIONS]" ->
                links.put(row.withColumns(4).whole(0), new Link(row.whole(1), row.whole(2), row.whole(3)));
            case "extension" -> extensions.put(row.whole(2), row.words().get(1));
            case "LABELSET" -> settings.put(row.withColumns(3).whole(0), label(row, false));
            case "LABELINC" -> increments.put(row.withColumns(3).whole(0), label(row, true));
            case "TRIGGERS" -> {}
            default ->
                throw PlayedSequence.unsupported("Relaxmap does not know its section " + Notes.quoted(row.section()));
        }
    }

    private static Label label(Row row, boolean increments) {
        return new Label(row.words().get(2), (int) row.number(1), increments);
    }

    private Optional<String> signedHash() {
        Row type = signature.get("Type");
        return Optional.ofNullable(signature.get("Hash"))
                .filter(_ -> type == null || type.words().getLast().equalsIgnoreCase("md5"))
                .map(row -> row.words().getLast().toLowerCase(Locale.ROOT));
    }

    /** What a raw file that was played from it may state. */
    List<String> hashes() {
        return signedHash().map(List::of).orElse(hashes);
    }

    /** Empty if it is not defined. */
    List<Double> definition(String name) {
        Row row = definitions.get(name);
        return row == null
                ? List.of()
                : IntStream.range(1, row.words().size()).mapToObj(row::number).toList();
    }

    private double rasterUs(String name) {
        List<Double> seconds = definition(name);
        if (seconds.size() != 1 || seconds.getFirst() < 1e-9 || seconds.getFirst() > 1e-3) {
            throw SequenceText.damaged("it defines no possible " + name);
        }
        return 1e6 * seconds.getFirst();
    }

    void play(Consumer<Block> scanner) {
        double blockRasterUs = rasterUs("BlockDurationRaster");
        double rfRasterUs = rasterUs("RadiofrequencyRasterTime");
        text.read(
                row -> {
                    if (row.section().equals("[BLOCKS]")) {
                        scanner.accept(new Block(
                                row.withColumns(8).whole(1) * blockRasterUs,
                                pulse(row, rfRasterUs),
                                gradient(row, 3),
                                gradient(row, 4),
                                gradient(row, 5),
                                row.whole(6) == 0 ? null : event(readouts, row.whole(6), row),
                                labels(row)));
                    }
                },
                checkpoint);
    }

    private @Nullable Rf pulse(Row block, double rasterUs) {
        if (block.whole(2) == 0) {
            return null;
        }
        StoredRf rf = event(pulses, block.whole(2), block);
        RfShape shape = shapes.envelope(rf.magnitude, rf.phase, rf.time, rasterUs);
        return new Rf(rf.peakHz, shape, rf.delayUs, rf.offsetHz, rf.phaseRad);
    }

    private Trapezoid gradient(Row block, int column) {
        int id = block.whole(column);
        return id == 0 ? Trapezoid.NONE : event(gradients, id, block);
    }

    private List<Label> labels(Row block) {
        List<Label> labels = new ArrayList<>();
        int next = block.whole(7);
        for (int count = 1; next != 0; count++) {
            SequenceLimit.LABELS.check(count);
            Link link = event(links, next, block);
            switch (event(extensions, link.type, block)) {
                case "LABELSET" -> labels.add(event(settings, link.entry, block));
                case "LABELINC" -> labels.add(event(increments, link.entry, block));
                default -> {}
            }
            next = link.next;
        }
        return labels;
    }

    private static <T> T event(Map<Integer, T> table, int id, Row block) {
        T event = table.get(id);
        if (event == null) {
            throw block.damaged("plays an event that the file does not list");
        }
        return event;
    }
}
