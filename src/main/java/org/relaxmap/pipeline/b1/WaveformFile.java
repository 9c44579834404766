package org.relaxmap.pipeline.b1;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.XmlStreamReader;
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;
import org.relaxmap.formats.Notes;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Pulse;
import org.relaxmap.pipeline.b1.B1Files.NamedFile;

/** Reads a pulse from text: one sample to a line, in one column of amplitudes or in several under a header. */
final class WaveformFile {
    private static final int MAX_BYTES = 1 << 20;
    private static final int MAX_SAMPLES = 16_384;
    private static final int MAX_QUOTED_LENGTH = 24;
    private static final double TIME_TOLERANCE = 0.25;
    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d++\\.?+\\d*+|\\.\\d++)([eE][+-]?\\d++)?");
    /** A spreadsheet's error, such as #DIV/0! or #N/A, stands for a lost sample and is no comment. */
    private static final Pattern COMMENT = Pattern.compile("^\\s*+(%|//).*|#(?!N/A|NV\\b|[A-Z/0]{3,8}[!?]).*|^sep=.$");

    private static final String HEADERS =
            "\"amplitude\", \"amplitude,phase_deg\", \"amplitude,phase_rad\", \"real,imaginary\" or \"time,amplitude\"";

    private enum Column {
        TIME("(t|time|index|sample)[smuµμ]?s?"),
        AMPLITUDE("(amp|amplitude|mag|magnitude|b1|rf)(hz|[muµμ]?t|g|v|au)?"),
        PHASE_DEG("phase(deg|degrees)"),
        PHASE_RAD("phase(rad|radians)"),
        REAL("re|real"),
        IMAGINARY("im|imag|imaginary");

        private final String names;

        Column(String names) {
            this.names = names;
        }

        static @Nullable Column named(String cell) {
            String bare = cell.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\d]", "");
            return Arrays.stream(values())
                    .filter(column -> bare.matches(column.names))
                    .findFirst()
                    .orElse(null);
        }
    }

    private record Line(int number, String text) {
        /** Where semicolons or tabs part the cells, or there is one cell, a comma is the decimal mark. */
        List<String> cells(boolean oneColumn) {
            boolean decimalComma = oneColumn || text.contains(";") || (text.contains("\t") && !text.contains(",\t"));
            String parted = decimalComma ? text.replace(',', '.') : text;
            String delimiter = parted.contains(";")
                    ? ";"
                    : parted.contains(",") ? "," : parted.contains("|") ? "\\|" : "\\s++(?![(\\[])";
            return Arrays.stream(parted.split(delimiter))
                    .map(cell -> cell.replace("\"", "").strip())
                    .toList();
        }

        boolean isHeader() {
            return cells(false).stream().anyMatch(cell -> Column.named(cell) != null) && !startsWithNumber();
        }

        boolean startsWithNumber() {
            return text.matches("(?s)[\"\\s]*+[+-]?[.,]?\\d.*");
        }
    }

    private final String name;

    private WaveformFile(String name) {
        this.name = name;
    }

    static Pulse read(NamedFile file, Notes notes) {
        try (InputStream in = Files.newInputStream(file.path())) {
            return new WaveformFile("The waveform " + file.name()).parse(in.readNBytes(MAX_BYTES + 1), notes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Pulse parse(byte[] bytes, Notes notes) throws IOException {
        if (bytes.length > MAX_BYTES) {
            throw new BadInputException(name + " is larger than the limit of 1 MiB.");
        }
        // This reader follows a byte-order mark, and takes UTF-8 without one.
        List<Line> lines = linesWithContent(
                IOUtils.toString(XmlStreamReader.builder().setByteArray(bytes).get()));
        // A title may stand above the header. Without a header, every line must be a sample.
        int preamble =
                (int) lines.stream().takeWhile(line -> !line.startsWithNumber()).count();
        Line header = lines.subList(0, preamble).reversed().stream()
                .filter(Line::isHeader)
                .findFirst()
                .orElse(null);
        List<Column> columns = header == null ? List.of(Column.AMPLITUDE) : columns(header);
        List<Line> rows = lines.subList(header == null ? 0 : lines.indexOf(header) + 1, lines.size());
        if (rows.size() > MAX_SAMPLES) {
            throw refusal(rows.get(MAX_SAMPLES), "the limit is " + MAX_SAMPLES + " samples");
        }
        List<double[]> samples = rows.stream()
                .map(row -> numbers(row, columns.size(), header != null))
                .toList();
        if (samples.size() < 2) {
            throw new BadInputException(name + " has fewer than two samples. Give one sample to a line.");
        }
        if (columns.contains(Column.TIME)) {
            requireEvenSteps(rows, column(samples, columns, Column.TIME));
        }
        notes.interpret("The pulse waveform was read as " + samples.size() + " evenly spaced samples of "
                + columns.stream()
                        .map(column -> column.name().toLowerCase(Locale.ROOT))
                        .collect(Collectors.joining(", "))
                + ".");
        return pulse(samples, columns);
    }

    private static List<Line> linesWithContent(String text) {
        List<Line> lines = new ArrayList<>();
        int number = 0;
        for (String raw : (Iterable<String>) text.lines()::iterator) {
            number++;
            String line = COMMENT.matcher(raw.replaceAll("\\p{Z}", " ").replace('\u2212', '-'))
                    .replaceAll("");
            if (!line.matches("[\\s,;\"]*+")) {
                lines.add(new Line(number, line.strip()));
            }
        }
        return lines;
    }

    private List<Column> columns(Line header) {
        List<Column> columns = new ArrayList<>();
        for (String cell : header.cells(false)) {
            Column column = Column.named(cell);
            if (column == null || columns.contains(column)) {
                throw refusal(
                        header,
                        "the column " + quoted(cell) + " is unknown or repeated. Use a header such as " + HEADERS);
            }
            columns.add(column);
        }
        List<Column> values = columns.stream()
                .filter(column -> column != Column.TIME)
                .sorted()
                .toList();
        if (!List.of(
                        List.of(Column.AMPLITUDE),
                        List.of(Column.AMPLITUDE, Column.PHASE_DEG),
                        List.of(Column.AMPLITUDE, Column.PHASE_RAD),
                        List.of(Column.REAL),
                        List.of(Column.REAL, Column.IMAGINARY))
                .contains(values)) {
            throw refusal(header, "these columns do not describe a pulse. Use a header such as " + HEADERS);
        }
        return columns;
    }

    private double[] numbers(Line row, int count, boolean hasHeader) {
        List<String> cells = row.cells(hasHeader && count == 1 && !row.text().endsWith(","));
        for (String cell : cells) {
            if (!NUMBER.matcher(cell).matches() || !(Math.abs(Double.parseDouble(cell)) < Float.MAX_VALUE)) {
                throw refusal(row, quoted(cell) + " is not a finite number");
            }
        }
        if (cells.size() != count) {
            throw refusal(
                    row,
                    hasHeader
                            ? "there are " + cells.size() + " values, but the header names " + count
                            : "there are " + cells.size()
                                    + " values, or a decimal comma. Give one sample to a line, and name the columns in a first line such as "
                                    + HEADERS);
        }
        return cells.stream().mapToDouble(Double::parseDouble).toArray();
    }

    private void requireEvenSteps(List<Line> rows, double[] times) {
        double[] steps = new double[times.length - 1];
        Arrays.setAll(steps, i -> times[i + 1] - times[i]);
        double usual = StatUtils.percentile(steps, 50);
        for (int i = 0; i < steps.length; i++) {
            if (!(Math.abs(steps[i] - usual) < TIME_TOLERANCE * usual)) {
                throw refusal(rows.get(i + 1), "the times must rise in equal steps. Resample the pulse");
            }
        }
    }

    private static Pulse pulse(List<double[]> samples, List<Column> columns) {
        double[] real = column(samples, columns, Column.REAL);
        double[] imaginary = column(samples, columns, Column.IMAGINARY);
        double[] amplitude = column(samples, columns, Column.AMPLITUDE);
        double[] degrees = column(samples, columns, Column.PHASE_DEG);
        double[] radians = column(samples, columns, Column.PHASE_RAD);
        for (int i = 0; i < real.length; i++) {
            double phase = radians[i] + Math.toRadians(degrees[i]);
            real[i] += amplitude[i] * Math.cos(phase);
            imaginary[i] += amplitude[i] * Math.sin(phase);
        }
        return new Pulse(real, imaginary);
    }

    /** Zeros for a column that the file lacks. */
    private static double[] column(List<double[]> samples, List<Column> columns, Column wanted) {
        int index = columns.indexOf(wanted);
        return samples.stream()
                .mapToDouble(sample -> index < 0 ? 0 : sample[index])
                .toArray();
    }

    private static String quoted(String cell) {
        return '"'
                + cell.substring(0, Math.min(cell.length(), MAX_QUOTED_LENGTH)).replaceAll("\\p{C}", "?")
                + '"';
    }

    private BadInputException refusal(Line line, String complaint) {
        return new BadInputException(name + ", line " + line.number() + ": " + complaint + ".");
    }
}
