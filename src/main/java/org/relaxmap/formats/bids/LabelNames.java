package org.relaxmap.formats.bids;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.images.ImageName;
import org.relaxmap.mri.BadInputException;

/** The table that names the regions of a label image, as BIDS's {@code dseg.tsv} does. */
public final class LabelNames {
    private static final int MAX_BYTES = 4 << 20;
    private static final CSVFormat TABLE = CSVFormat.TDF
            .builder()
            .setHeader()
            .setIgnoreHeaderCase(true)
            .setAllowMissingColumnNames(true)
            .setTrailingData(true)
            .setTrim(true)
            .get();

    private LabelNames() {}

    /** The table of the image's own name, or the nearest one that it inherits in a BIDS dataset. */
    public static Optional<Path> tableOf(Path image) {
        ImageName name = ImageName.of(String.valueOf(image.getFileName()));
        for (Path folder = image.toAbsolutePath().getParent(); folder != null; folder = folder.getParent()) {
            try (Stream<Path> entries = Files.list(folder)) {
                Optional<Path> found = entries.filter(file -> serves(String.valueOf(file.getFileName()), name))
                        .max(Comparator.comparingInt(file -> file.toString().length()));
                if (found.isPresent() || !String.valueOf(folder.getFileName()).matches("anat|(ses|sub|tpl)-.+")) {
                    return found;
                }
            } catch (IOException unlisted) {
                // The image's own refusal says more.
                break;
            }
        }
        return Optional.empty();
    }

    private static boolean serves(String fileName, ImageName image) {
        var table = ImageName.of(fileName.replaceFirst("\\.tsv$", ""));
        return fileName.endsWith(".tsv")
                && (table.equals(image) || (image.suffix().equals("dseg") && table.isInheritedBy(image)));
    }

    /** @param name what messages call the file */
    public static Map<Integer, String> read(Path file, String name) {
        if (file.toFile().length() > MAX_BYTES) {
            throw refusal(name, "it is larger than 4 MiB");
        }
        Map<Integer, String> names = new HashMap<>();
        try (Reader text = text(file);
                CSVParser rows = TABLE.parse(text)) {
            for (CSVRecord row : rows) {
                if (row.stream().allMatch(String::isEmpty)) {
                    continue;
                }
                if (!row.isSet("index") || !row.isSet("name")) {
                    throw refusal(name, "line " + rows.getCurrentLineNumber() + " has no index and name");
                }
                if (!row.get("index").matches("-?\\d{1,9}(\\.0*)?")) {
                    throw refusal(name, "the index " + Notes.quoted(row.get("index")) + " is no whole number");
                }
                int index = (int) Double.parseDouble(row.get("index"));
                String earlier = names.put(index, row.get("name"));
                if (earlier != null && !earlier.equals(row.get("name"))) {
                    throw refusal(name, "it gives the index " + index + " two names");
                }
            }
        } catch (IOException | UncheckedIOException | IllegalArgumentException e) {
            throw refusal(name, "it is not UTF-8 text, or leaves a quotation mark open");
        }
        if (names.isEmpty()) {
            throw refusal(name, "it has no rows");
        }
        return names;
    }

    private static Reader text(Path file) throws IOException {
        BOMInputStream in = BOMInputStream.builder()
                .setPath(file)
                .setByteOrderMarks(ByteOrderMark.UTF_8, ByteOrderMark.UTF_16LE, ByteOrderMark.UTF_16BE)
                .get();
        return new InputStreamReader(in, (in.hasBOM() ? Charset.forName(in.getBOMCharsetName()) : UTF_8).newDecoder());
    }

    private static BadInputException refusal(String name, String why) {
        return new BadInputException(name + " is neither a NIfTI image nor a table of the regions' names: " + why
                + ". A table has the columns index and name, with tabs between them, as a BIDS dseg.tsv has.");
    }
}
