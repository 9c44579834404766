package org.relaxmap.pipeline.cohort;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.pipeline.InputFile;
import org.relaxmap.pipeline.Options;
import org.relaxmap.pipeline.ScannerFolder;

/** A visit's folder under {@code sourcedata}, less any sessions within it. */
record RawFolder(Path folder) {
    private List<Path> entries() {
        return BidsFolder.entries(folder).stream()
                .filter(entry -> !nameOf(entry).startsWith(".")
                        && !(nameOf(entry).startsWith("ses-") && Files.isDirectory(entry)))
                .toList();
    }

    private List<Path> files() {
        List<Path> files = new ArrayList<>();
        for (Path entry : entries()) {
            try (Stream<Path> tree = Files.walk(entry, FileVisitOption.FOLLOW_LINKS)) {
                tree.filter(file -> !Files.isDirectory(file) && !nameOf(file).startsWith("."))
                        .forEach(files::add);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return files;
    }

    private static String nameOf(Path file) {
        return String.valueOf(file.getFileName());
    }

    /** Most datasets keep only DICOM and logs there. With {@code byName}, a damaged file counts too, and fails its visit. */
    boolean holdsRawData(boolean byName) {
        List<Path> files = files();
        return files.stream().anyMatch(file -> byName && nameOf(file).matches("(?is).*\\.(dat|h5|mrd)"))
                || files.stream().anyMatch(ScannerFolder::isRaw);
    }

    Visit.Job job(TransmitScan fmap, Options options) {
        List<InputFile> map = files().stream()
                .sorted()
                .map(InputFile::of)
                .filter(file -> fmap.images().isEmpty() && ScannerFolder.isB1Map(file))
                .toList();
        if (map.size() > 1) {
            throw new BadInputException("Its folder in sourcedata holds " + map.size()
                    + " B1 maps. Keep the one that belongs to the scan.");
        }
        if (BidsFolder.entries(folder).stream()
                .anyMatch(entry -> nameOf(entry).startsWith("ses-") && Files.isDirectory(entry))) {
            throw new BadInputException(
                    "Raw data lies beside its sessions in sourcedata. Move it into the folder of its session.");
        }
        var found = new ScannerFolder(
                List.of(folder), map, !map.isEmpty() || !fmap.images().isEmpty());
        List<String> account = new ArrayList<>(found.account());
        map.forEach(file -> account.add("B1 is " + file.name() + "."));
        return fmap.job(found.kspace(), map.isEmpty() ? found.b1() : map, options, account);
    }

    /** A scanner's file names often hold the patient's. */
    String anonymous(String message) {
        String text = message;
        for (Path file : files().stream()
                .sorted(Comparator.comparingInt(each -> -each.toString().length()))
                .toList()) {
            text = text.replace(file.toString(), "a file in sourcedata");
        }
        return text.replace(folder.toString(), "its folder in sourcedata");
    }
}
