package org.relaxmap.pipeline.cohort;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.bids.BidsDataset;
import org.relaxmap.formats.bids.ScanName;
import org.relaxmap.formats.images.ImageFile;
import org.relaxmap.formats.images.ImageFile.Given;
import org.relaxmap.formats.images.Sidecars;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.pipeline.InputFile;
import org.relaxmap.pipeline.Inputs;
import org.relaxmap.pipeline.Options;

/** Finds the visits of a BIDS dataset, one subject at a time. */
final class BidsFolder {
    private final Path root;
    private final Path sourcedata;
    private final Consumer<String> warn;

    BidsFolder(Path root, Consumer<String> warn) {
        if (!Files.isDirectory(root)) {
            throw new BadInputException(root + " is not a folder. Name the BIDS dataset that holds the sub-* folders.");
        }
        this.root = root;
        this.warn = warn;
        sourcedata = root.resolve("sourcedata");
    }

    Set<String> subjects() {
        return labels("sub-", root, sourcedata);
    }

    private Set<String> labels(String prefix, Path... parents) {
        Set<String> labels = new TreeSet<>();
        for (Path entry :
                Stream.of(parents).flatMap(parent -> entries(parent).stream()).toList()) {
            String name = String.valueOf(entry.getFileName());
            if (Files.isDirectory(entry) && name.matches(prefix + BidsDataset.LABEL)) {
                labels.add(name.substring(prefix.length()));
            } else if (Files.isDirectory(entry) && name.startsWith(prefix)) {
                warn.accept(entry + " was left out, since a BIDS label holds only letters and digits. Rename it.");
            }
        }
        return labels;
    }

    List<Visit> visitsOf(String subject) {
        var whole = new ScanName(subject, null, List.of());
        List<Visit> visits = new ArrayList<>();
        try {
            Set<String> sessions = labels("ses-", root.resolve(whole.folder()), sourcedata.resolve(whole.folder()));
            visits.addAll(scans(subject, null, sessions.isEmpty()));
            sessions.forEach(session -> visits.addAll(scans(subject, session, true)));
        } catch (UncheckedIOException e) {
            visits.add(unreadable(whole, e));
        }
        return visits;
    }

    /** @param expected whether to say so if there is none */
    private List<Visit> scans(String subject, @Nullable String session, boolean expected) {
        var visit = new ScanName(subject, session, List.of());
        List<Visit> scans = new ArrayList<>();
        Set<List<String>> taken = new HashSet<>();
        try {
            for (ImageCollection collection : ImageCollection.among(images(visit, "anat"))) {
                scans.add(new Visit(
                        new ScanName(subject, session, collection.entitiesUnlike(taken)),
                        options -> imageJob(visit, collection, options),
                        UnaryOperator.identity()));
            }
            var raw = new RawFolder(sourcedata.resolve(visit.folder()));
            if (raw.holdsRawData(scans.isEmpty())) {
                scans.add(new Visit(
                        new ScanName(subject, session, scans.isEmpty() ? List.of() : List.of("rec-kspace")),
                        options -> raw.job(transmit(visit, List.of()), options),
                        raw::anonymous));
            }
        } catch (UncheckedIOException e) {
            return List.of(unreadable(visit, e));
        }
        if (scans.isEmpty() && expected) {
            warn.accept(visit.folder() + " has no VFA, MEGRE or MPM images in anat, and no raw data in sourcedata.");
        }
        return scans;
    }

    private static Visit unreadable(ScanName name, UncheckedIOException cause) {
        return new Visit(
                name,
                _ -> {
                    throw new BadInputException(
                            "Its folders cannot be read. Check their permissions and links.", cause);
                },
                UnaryOperator.identity());
    }

    private Visit.Job imageJob(ScanName visit, ImageCollection collection, Options options) {
        List<ImageFile> magnitudes = described(visit, "anat", collection.images()).stream()
                .filter(image -> image.content() != ImageFile.Content.OTHER_PART)
                .toList();
        if (magnitudes.isEmpty()) {
            throw new BadInputException(
                    "Its " + collection.suffix() + " collection has no magnitude images. Add them.");
        }
        String took = "Took " + Notes.count(magnitudes.size(), collection.suffix() + " image") + ".";
        long angles = magnitudes.stream()
                .flatMap(image -> image.flipAnglesDeg().stream())
                .distinct()
                .count();
        if (collection.suffix().equals("MEGRE") && angles < 2) {
            // It gives no T1, and so has no use for B1.
            return new Visit.Job(
                    new Inputs(InputFile.withSidecars(magnitudes), List.of(), List.of(), null), options, List.of(took));
        }
        return transmit(visit, collection.images())
                .job(InputFile.withSidecars(magnitudes), List.of(), options, List.of(took));
    }

    private TransmitScan transmit(ScanName visit, List<Given> scan) {
        List<Given> measurements = images(visit, "fmap").stream()
                .filter(image -> image.name().matches(".*_TB1[^_]*"))
                .toList();
        return TransmitScan.of(described(visit, "fmap", measurements), scan);
    }

    /** By name alone, so that a link to a file that is not there fails its visit, and is not passed over. */
    private List<Given> images(ScanName visit, String datatype) {
        return named(root.resolve(visit.folder()).resolve(datatype), "sub-.*\\.nii(\\.gz)?");
    }

    /** With the sidecars that they have or inherit. */
    private List<ImageFile> described(ScanName visit, String datatype, List<Given> images) {
        List<Given> sidecars = new ArrayList<>();
        Path folder = root;
        sidecars.addAll(named(folder, "[^.].*\\.json"));
        for (Path below : Path.of(visit.folder(), datatype)) {
            folder = folder.resolve(below);
            sidecars.addAll(named(folder, "[^.].*\\.json"));
        }
        return Sidecars.attach(images, sidecars);
    }

    /** Each is called by its path within the dataset, which decides what it inherits. */
    private List<Given> named(Path folder, String pattern) {
        return entries(folder).stream()
                .filter(file -> String.valueOf(file.getFileName()).matches(pattern))
                .map(file -> new Given(file, root.relativize(file).toString()))
                .toList();
    }

    /** Empty if there is no such folder. */
    static List<Path> entries(Path folder) {
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.sorted().toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
