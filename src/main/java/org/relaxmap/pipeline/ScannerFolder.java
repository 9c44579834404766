package org.relaxmap.pipeline;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.dicom.DicomFiles;
import org.relaxmap.formats.images.ImageFile;
import org.relaxmap.formats.images.Sidecar;
import org.relaxmap.formats.nifti.Nifti;
import org.relaxmap.formats.pulseq.Pulseq;
import org.relaxmap.formats.raw.OtherDataException;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.pipeline.b1.B1Series;

/**
 * Finds the raw files, the sequence and the B1 series in what was copied from a scanner, each by its content, or else a
 * scan of NIfTI images. Only a B1 map goes by its name. A file that the user names is always taken.
 */
public final class ScannerFolder {
    private static final int MAX_NAMED = 3;
    private static final String OTHER = "not raw data, a sequence or DICOM";

    private final Set<Path> apart;
    private final List<InputFile> kspace = new ArrayList<>();
    private final List<InputFile> b1 = new ArrayList<>();
    private final List<RawCandidate> raw = new ArrayList<>();
    private final List<InputFile> sequences = new ArrayList<>();
    private final List<InputFile> dicom = new ArrayList<>();
    private final List<InputFile> images = new ArrayList<>();
    private final List<InputFile> sidecars = new ArrayList<>();

    /** The files of the folders, by what they are. */
    private final Map<String, List<InputFile>> taken = new LinkedHashMap<>();

    private final Map<String, List<InputFile>> left = new LinkedHashMap<>();

    /**
     * @param apart the files that were given in other roles, which may lie in the folders too
     * @param b1Given whether B1 is among those, so that none is to be looked for
     */
    public ScannerFolder(List<Path> filesAndFolders, List<InputFile> apart, boolean b1Given) {
        this.apart = apart.stream().map(ScannerFolder::place).collect(Collectors.toSet());
        List<InputFile> named = filesAndFolders.stream()
                .filter(path -> !Files.isDirectory(path))
                .map(InputFile::of)
                .toList();
        Set<Path> seen = named.stream().map(ScannerFolder::place).collect(Collectors.toCollection(HashSet::new));
        List<InputFile> found = filesAndFolders.stream()
                .filter(Files::isDirectory)
                .flatMap(folder -> InputFile.within(folder).stream())
                .filter(file -> seen.add(place(file)))
                .toList();
        takeNamed(named);
        found.forEach(this::sort);
        chooseScan();
        chooseImages(b1Given);
        if (kspace.isEmpty() && found.isEmpty()) {
            // The reader says what they are, and what it needs.
            kspace.addAll(b1);
            b1.clear();
        } else if (kspace.isEmpty()) {
            leave(dicom, "DICOM images or archives");
            leave(sequences, "a Pulseq sequence");
            throw new BadInputException(
                    "There is no raw data of a gradient-echo scan among the files, and no NIfTI image of one. Copy the scan's Siemens .dat or ISMRMRD files into the folder, or convert its DICOM images with dcm2niix. "
                            + String.join(" ", account()));
        }
        chooseB1(b1Given || !b1.isEmpty());
    }

    /** Whether a file starts as raw data does. */
    public static boolean isRaw(Path file) {
        return Files.isRegularFile(file)
                && Files.isReadable(file)
                && !DicomFiles.recognises(file)
                && ScanOpener.isRaw(InputFile.of(file));
    }

    /** Whether a file's name says that it is a B1 map, and Relaxmap did not make it. */
    public static boolean isB1Map(InputFile file) {
        return String.valueOf(file.path().getFileName()).matches("(?i)(.*_)?t?b1(_?map)?\\.nii(\\.gz)?")
                && !ImageChoice.isResult(file.path(), file.name());
    }

    private static Path place(InputFile file) {
        return file.path().toAbsolutePath().normalize();
    }

    private static boolean is(InputFile file, Predicate<Path> kind) {
        return Files.isRegularFile(file.path()) && Files.isReadable(file.path()) && kind.test(file.path());
    }

    /** The shell puts all but the first of "--b1 dicom/*" among these, and "*.nii" may name the B1 map too. */
    private void takeNamed(List<InputFile> named) {
        List<InputFile> nifti =
                named.stream().filter(file -> is(file, Nifti::recognises)).toList();
        List<InputFile> json = Stream.concat(
                        named.stream(), nifti.stream().flatMap(file -> InputFile.sidecarOf(file.path()).stream()))
                .filter(file -> is(file, Sidecar::recognises))
                .distinct()
                .toList();
        List<ImageFile> described = ImageChoice.attach(nifti, json);
        List<InputFile> ofB1 = InputFile.withSidecars(described.stream()
                .filter(image -> image.content() == ImageFile.Content.B1)
                .toList());
        for (InputFile file : Stream.concat(named.stream(), json.stream().filter(each -> !named.contains(each)))
                .toList()) {
            if (!(apart.contains(place(file)) && named.size() > 1 && (nifti.contains(file) || json.contains(file)))) {
                (ofB1.contains(file) || is(file, DicomFiles::recognises) ? b1 : kspace).add(file);
            }
        }
    }

    private void sort(InputFile file) {
        if (!Files.isReadable(file.path())) {
            throw new BadInputException("No permission to read " + file.name() + ".");
        }
        try {
            if (DicomFiles.recognises(file.path())) {
                dicom.add(file);
            } else if (Pulseq.isSequence(file.path())) {
                sequences.add(file);
            } else if (Nifti.recognises(file.path())) {
                images.add(file);
            } else if (Sidecar.recognises(file.path())) {
                sidecars.add(file);
            } else {
                RawCandidate.of(file).ifPresentOrElse(raw::add, () -> leave(List.of(file), whatElse(file)));
            }
        } catch (OtherDataException e) {
            leave(List.of(file), String.valueOf(e.getMessage()).replaceFirst("\\. [A-Z].*|\\.$", ""));
        } catch (BadInputException e) {
            // It may be one of the scan's runs, so the maps are not made without it.
            throw new BadInputException(
                    file.name() + ": " + e.getMessage() + " If it is no part of this scan, move it out of the folder.",
                    e);
        }
    }

    /** An empty file has only its name to say what it was. */
    private static String whatElse(InputFile file) {
        if (file.name().matches("(?is).*\\.(dat|h5|mrd|nii|nii\\.gz)")
                && file.path().toFile().length() == 0) {
            throw new BadInputException("The file is empty. Copy it again.");
        }
        return OTHER;
    }

    private void chooseScan() {
        List<RawCandidate> scan = RawCandidate.bestScan(raw);
        boolean pulseq = scan.isEmpty() || scan.stream().anyMatch(RawCandidate::pulseq);
        for (RawCandidate each : raw) {
            if (scan.contains(each)) {
                take(List.of(each.file()), each.describe(), kspace);
            } else {
                leave(List.of(each.file()), each.describe() + "; another scan, which gives fewer maps");
            }
        }
        if (!kspace.isEmpty() && pulseq) {
            take(
                    sequences,
                    sequences.size() == 1
                            ? "the Pulseq sequence"
                            : "Pulseq sequences, of which the raw file's hash picks one",
                    kspace);
        } else if (!kspace.isEmpty()) {
            leave(sequences, "the raw files show no sign of Pulseq; name a sequence to have it used");
        }
    }

    /** Raw data goes before images, since its maps are corrected for more. */
    private void chooseImages(boolean b1Given) {
        images.removeIf(file -> apart.contains(place(file)));
        if (kspace.isEmpty() && !images.isEmpty()) {
            var choice = new ImageChoice(images, sidecars);
            images.clear();
            take(choice.scan(), "magnitude images", kspace);
            boolean given = b1Given || !b1.isEmpty();
            List<InputFile> measured = given ? List.of() : choice.oneB1();
            take(measured, "the B1 measurement", b1);
            leave(
                    choice.b1().stream()
                            .filter(file -> !measured.contains(file))
                            .toList(),
                    "another B1 measurement was taken");
            choice.left()
                    .forEach((why, files) -> leave(
                            files.stream()
                                    .filter(file -> !kspace.contains(file))
                                    .toList(),
                            why));
            leave(sequences, "a Pulseq sequence, which images do not need");
            sequences.clear();
            sidecars.removeAll(Stream.concat(taken.values().stream(), left.values().stream())
                    .flatMap(List::stream)
                    .collect(Collectors.toSet()));
        }
        leave(sidecars, OTHER);
    }

    private void chooseB1(boolean given) {
        Set<Path> series;
        try {
            series = given
                    ? Set.of()
                    : Set.copyOf(
                            B1Series.among(dicom.stream().map(InputFile::path).toList()));
        } catch (BadInputException e) {
            throw new BadInputException(e.getMessage() + " With --b1, the folder's own images are not read.", e);
        }
        take(dicom.stream().filter(file -> series.contains(file.path())).toList(), "the B1 series", b1);
        leave(
                dicom.stream().filter(file -> !series.contains(file.path())).toList(),
                given ? "B1 was given apart" : "DICOM images or archives with no B1 series");
        List<InputFile> maps = given || !series.isEmpty()
                ? List.of()
                : images.stream().filter(ScannerFolder::isB1Map).toList();
        if (maps.size() > 1) {
            throw new BadInputException(
                    "There are " + maps.size() + " B1 maps: " + names(maps) + ". Name one with --b1.");
        }
        take(maps, "the B1 map", b1);
        images.removeAll(maps);
        leave(
                images,
                given || !b1.isEmpty()
                        ? "NIfTI images beside raw data"
                        : "NIfTI does not say what it shows; give a B1 map with --b1");
    }

    private void take(List<InputFile> files, String what, List<InputFile> role) {
        role.addAll(files);
        files.forEach(
                file -> taken.computeIfAbsent(what, _ -> new ArrayList<>()).add(file));
    }

    private void leave(List<InputFile> files, String why) {
        files.stream()
                .filter(file -> !apart.contains(place(file)))
                .forEach(file ->
                        left.computeIfAbsent(why, _ -> new ArrayList<>()).add(file));
    }

    /** The raw files and any sequences, or the images and their sidecars. */
    public List<InputFile> kspace() {
        return List.copyOf(kspace);
    }

    public List<InputFile> b1() {
        return List.copyOf(b1);
    }

    /** What was taken from the folders and what was left, in sentences. They name files, which may name a patient. */
    public List<String> account() {
        List<String> lines = new ArrayList<>();
        taken.forEach((what, files) -> lines.add("Took " + names(files) + ": " + what + "."));
        left.forEach((why, files) -> lines.add("Left " + names(files) + ": " + why + "."));
        return lines;
    }

    static String names(List<InputFile> files) {
        return files.stream().limit(MAX_NAMED).map(InputFile::name).collect(Collectors.joining(", "))
                + (files.size() > MAX_NAMED ? " and " + Notes.count(files.size() - MAX_NAMED, "more file") : "");
    }
}
