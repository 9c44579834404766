package org.relaxmap.pipeline;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.Method;
import org.relaxmap.engine.Settings;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.nifti.Nifti;
import org.relaxmap.formats.raw.ScanSource;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.KSpace;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.Volume;
import org.relaxmap.simulation.Scenario;
import org.relaxmap.simulation.Simulation;
import org.relaxmap.simulation.study.Design;
import org.relaxmap.simulation.study.Study;
import org.relaxmap.simulation.study.StudyListener;
import org.relaxmap.simulation.study.Subject;
import tools.jackson.databind.node.ObjectNode;

/** Runs a study on a job's inputs, read and calibrated as a job's are, or on a simulated scan. */
public final class Studies {
    private static final List<String> ENGINE_OPTIONS =
            List.of("maxIterations", "waveletOrder", "damping", "l1Threshold", "virtualCoils", "prior", "corrections");

    private final Design design;
    private final Options options;
    private final ObjectNode chosen;
    private final @Nullable Volume mask;
    private final int threads;
    private final StudyListener listener;

    /** {@code maskFile} is NIfTI, above zero where errors count. */
    public Studies(Design design, Options options, @Nullable Path maskFile, int threads, StudyListener listener) {
        boolean namesMethod = options.withDefaultMethod(Method.LSQ).equals(options);
        if (namesMethod || options.scan().undersample() != null) {
            throw new BadInputException(
                    "A study sets the options \"method\" and \"undersample\" itself. Use --methods, --patterns, --schemes and --rates.");
        }
        this.design = design;
        this.options = options;
        this.threads = threads;
        this.listener = listener;
        chosen = ((ObjectNode) options.forReport()).without("method");
        mask = maskFile == null ? null : Nifti.read(maskFile);
    }

    public Study.Result run(Inputs inputs, Path outDir) throws IOException {
        try (ScanSource source = ScanOpener.open(inputs, options, () -> {})) {
            PreparedScan prepared = PreparedScan.toRun(source, inputs, options);
            if (!(prepared.scan() instanceof Scan scan)) {
                throw new BadInputException("A study undersamples k-space, and these files are images. Give raw data.");
            }
            Notes notes = prepared.notes();
            Volume b1 = prepared.calibration().ratio(() -> {});
            List<String> sentences = new ArrayList<>(notes.interpretations());
            notes.warnings().forEach(warning -> sentences.add("Warning: " + warning));
            sentences.replaceAll(inputs::withoutNames);
            sentences.add(provenance());
            Study.Result result =
                    run(new Subject(scan, b1, mask, Map.of(), sentences), prepared.settings(threads), 0, outDir);
            List<String> warnings = new ArrayList<>(notes.warnings());
            warnings.addAll(result.warnings());
            return new Study.Result(result.files(), result.cells(), result.computed(), warnings);
        }
    }

    /** Unless a mask was given, errors count in the phantom's brain. */
    public Study.Result run(Scenario scenario, Path outDir) throws IOException {
        for (String name : chosen.propertyNames()) {
            if (!ENGINE_OPTIONS.contains(name)) {
                throw new BadInputException("Option \"" + name + "\" does not apply to a simulated study, which takes "
                        + String.join(", ", ENGINE_OPTIONS) + ".");
            }
        }
        var simulation = new Simulation(scenario);
        List<String> notes = List.of("Simulated, not measured: " + scenario.label() + ".", provenance());
        Volume counted = mask == null ? simulation.brain() : mask;
        var subject = new Subject(simulation.scan(), simulation.b1(), counted, simulation.truth(), notes);
        KSpace kspace = simulation.scan().firstKSpace();
        long samples =
                kspace.shape().voxels() * kspace.coils() * kspace.samplings().size();
        return run(subject, options.settings(threads), 2 * Float.BYTES * samples, outDir);
    }

    /** {@code heldBytes} is the heap that the subject's k-space takes. */
    private Study.Result run(Subject subject, Settings settings, long heldBytes, Path outDir) throws IOException {
        var study = new Study(subject, design, settings);
        long neededBytes = heldBytes + study.memoryBytes();
        if (neededBytes > Runtime.getRuntime().maxMemory()) {
            throw new TooLittleMemoryException(neededBytes, Runtime.getRuntime().maxMemory());
        }
        return study.run(outDir, build(), listener);
    }

    private String provenance() {
        return "Made by Relaxmap " + Version.current() + ", with "
                + (chosen.isEmpty() ? "default options" : "the options " + chosen) + ".";
    }

    /** The version, and the checksums of our classes in the jar: between releases, the version alone does not change. */
    private static String build() throws IOException {
        var build = new StringBuilder(Version.current());
        Path jar = Path.of(System.getProperty("java.class.path").split(File.pathSeparator, -1)[0]);
        if (Files.isRegularFile(jar)) {
            try (var zip = new ZipFile(jar.toFile())) {
                zip.stream()
                        .filter(entry -> entry.getName().contains("org/relaxmap/"))
                        .mapToLong(ZipEntry::getCrc)
                        .sorted()
                        .forEach(crc -> build.append(' ').append(crc));
            }
        }
        return build.toString();
    }
}
