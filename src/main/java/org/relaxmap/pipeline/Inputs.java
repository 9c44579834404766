package org.relaxmap.pipeline;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Finding;
import org.relaxmap.pipeline.b1.B1Files;

/**
 * A job's files.
 *
 * @param kspace raw files and any sequence, or NIfTI images and their JSON sidecars
 * @param b1 none, or a B1 measurement: a NIfTI map, DICOM files or their zip, or an AFI pair with any sidecars
 * @param doubleAngle none, or in place of {@code b1} two NIfTI images: at a flip angle, then at twice that angle
 * @param pulse the slab-selective pulse's waveform, as text
 * @param labels none, or a label image with any table of its names
 */
public record Inputs(
        List<InputFile> kspace,
        List<InputFile> b1,
        List<InputFile> doubleAngle,
        @Nullable InputFile pulse,
        List<InputFile> labels) {
    /** Throws {@link BadInputException} for a set of files that no job can use. */
    public Inputs {
        kspace = List.copyOf(kspace);
        b1 = List.copyOf(b1);
        doubleAngle = List.copyOf(doubleAngle);
        labels = List.copyOf(labels);
        if (kspace.isEmpty()) {
            throw new BadInputException("A job needs at least one k-space file.");
        }
        if (!doubleAngle.isEmpty() && doubleAngle.size() != 2) {
            throw new BadInputException(
                    "A double-angle pair is two images, at a flip angle and at twice that angle, not "
                            + doubleAngle.size() + ".");
        }
        if (!b1.isEmpty() && !doubleAngle.isEmpty()) {
            throw new BadInputException("Give either a B1 map or a double-angle pair, not both.");
        }
    }

    /** With no labels. */
    public Inputs(List<InputFile> kspace, List<InputFile> b1, List<InputFile> doubleAngle, @Nullable InputFile pulse) {
        this(kspace, b1, doubleAngle, pulse, List.of());
    }

    /** The sidecar beside an image is taken with it. */
    public static Inputs of(List<Path> kspace, @Nullable Path b1) {
        Stream<InputFile> sidecars = kspace.stream()
                .flatMap(file -> InputFile.sidecarOf(file).stream())
                .filter(sidecar -> !kspace.contains(sidecar.path()));
        return new Inputs(
                Stream.concat(kspace.stream().map(InputFile::of), sidecars).toList(),
                b1 == null ? List.of() : InputFile.within(b1),
                List.of(),
                null);
    }

    /** The files by the part that they play, in a fixed order. */
    Map<String, List<InputFile>> byRole() {
        Map<String, List<InputFile>> roles = new LinkedHashMap<>();
        roles.put("kspace", kspace);
        roles.put("b1", b1);
        roles.put("doubleAngle", doubleAngle);
        roles.put("pulse", pulse == null ? List.of() : List.of(pulse));
        roles.put("labels", labels);
        return roles;
    }

    B1Files b1Files() {
        return new B1Files(
                b1.stream().map(Inputs::named).toList(),
                doubleAngle.stream().map(Inputs::named).toList(),
                pulse == null ? null : named(pulse));
    }

    private static B1Files.NamedFile named(InputFile file) {
        return new B1Files.NamedFile(file.path(), file.name());
    }

    /** Calls each k-space file by its place among the inputs. */
    String withoutNames(String text) {
        List<String> names = kspace.stream().map(InputFile::name).toList();
        String anyName = names.stream()
                .filter(name -> !name.isBlank())
                .sorted(Comparator.comparingInt(String::length).reversed())
                .map(Pattern::quote)
                .collect(Collectors.joining("|"));
        if (anyName.isEmpty()) {
            return text;
        }
        Matcher named = Pattern.compile("(?<![\\p{L}\\d])(" + anyName + ")(?![\\p{L}\\d])")
                .matcher(text);
        return named.replaceAll(
                match -> (match.start() == 0 ? "Input " : "input ") + (names.indexOf(match.group()) + 1));
    }

    Finding withoutNames(Finding finding) {
        return new Finding(
                finding.kind(),
                finding.severity(),
                withoutNames(finding.detail()),
                finding.corrected(),
                finding.figures());
    }

    List<InputFile> all() {
        List<InputFile> all = new ArrayList<>();
        byRole().values().forEach(all::addAll);
        return all;
    }

    void requireReadable() {
        for (InputFile file : all()) {
            if (!Files.exists(file.path())) {
                throw new BadInputException(file.name() + " does not exist.");
            }
            if (!Files.isRegularFile(file.path())) {
                throw new BadInputException(
                        file.name() + " is not a file. Name the files themselves, not a folder or a pipe.");
            }
            if (!Files.isReadable(file.path())) {
                throw new BadInputException("No permission to read " + file.name() + ".");
            }
        }
    }
}
