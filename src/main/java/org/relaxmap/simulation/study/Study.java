package org.relaxmap.simulation.study;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.relaxmap.engine.DivergedException;
import org.relaxmap.engine.Engine;
import org.relaxmap.engine.Iteration;
import org.relaxmap.engine.Method;
import org.relaxmap.engine.Observer;
import org.relaxmap.engine.Reconstruction;
import org.relaxmap.engine.Settings;
import org.relaxmap.formats.OutputFolder;
import org.relaxmap.formats.nifti.Nifti;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Excitation;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.Volume;
import org.relaxmap.mri.pattern.Retrospective;
import org.relaxmap.mri.pattern.Undersampling;
import org.relaxmap.simulation.study.Cell.Status;

/** Runs a design on a fully sampled scan. Run again in the same folder, it computes only the cells that are missing. */
public final class Study {
    private static final String RECORD = "study.json";
    private static final String NAMES = "study\\.(json|csv|html)|(study_mask|reference_\\w+map)\\.nii\\.gz";

    private final Subject subject;
    private final Design design;
    private final Settings common;
    private final Retrospective full;
    private final List<Undersampling> recipes;

    /**
     * What a run did.
     *
     * @param computed how many cells were not found from an earlier run
     * @param warnings a sentence for each cell that diverged
     */
    public record Result(List<Path> files, int cells, int computed, List<String> warnings) {}

    /**
     * Refuses at once a scan or a design of which any cell could not be run.
     *
     * @param common the settings that all methods share
     */
    public Study(Subject subject, Design design, Settings common) {
        this.subject = subject;
        this.design = design;
        this.common = common;
        if (subject.scan().protocol().maps().isEmpty()) {
            throw new BadInputException(
                    "A study compares maps, and this scan gives none. It needs at least two flip angles or two echoes.");
        }
        full = new Retrospective(subject.scan());
        recipes = design.recipes(full);
        for (Undersampling recipe : recipes) {
            Scan scan = full.undersampled(recipe);
            try {
                Engine.check(scan);
            } catch (BadInputException e) {
                throw new BadInputException(
                        recipe.label() + " with a centre of " + recipe.centre() + " lines cannot be reconstructed. "
                                + e.getMessage(),
                        e);
            }
        }
    }

    /** The heap that the largest of its reconstructions will need. */
    public long memoryBytes() {
        Scan densest = full.undersampled(recipes.getLast());
        return design.methods().stream()
                .mapToLong(variant -> Engine.memoryBytes(densest, variant.settings(common)))
                .reduce(Engine.memoryBytes(subject.scan(), referenceSettings()), Math::max);
    }

    /** {@code build} names the software: cells from any other are not reused. */
    public Result run(Path folder, String build, StudyListener listener) throws IOException {
        OutputFolder.prepare(folder, RECORD, name -> name.matches(NAMES));
        Start start = start(folder, build, listener);
        int cells = recipes.size() * design.methods().size();
        List<Optional<Cell>> found = new ArrayList<>();
        for (Undersampling recipe : recipes) {
            for (Variant variant : design.methods()) {
                found.add(start.finished.find(recipe, variant.settings(common)));
            }
        }
        int missing = (int) found.stream().filter(Optional::isEmpty).count();

        List<Row> rows = new ArrayList<>();
        List<String> warnings = new ArrayList<>();
        int computed = 0;
        for (Undersampling recipe : recipes) {
            Scan scan = full.undersampled(recipe);
            List<Cell> row = new ArrayList<>();
            for (Variant variant : design.methods()) {
                String name = recipe.label() + ", " + variant.label();
                Cell cell = found.get(rows.size() * design.methods().size() + row.size())
                        .orElse(null);
                if (cell == null) {
                    int before = computed++;
                    cell = compute(
                            scan, variant, start.reference, done -> listener.progress(name, (before + done) / missing));
                    start.finished.keep(recipe, variant.settings(common), cell);
                }
                if (cell.status() == Status.DIVERGED) {
                    warnings.add(name + ": " + cell.reason());
                }
                row.add(cell);
            }
            rows.add(row(recipe, scan, row));
        }
        return new Result(write(folder, start.reference, rows), cells, computed, warnings);
    }

    private record Start(Reference reference, FinishedCells finished) {}

    private Start start(Path folder, String build, StudyListener listener) throws IOException {
        Reconstruction result = Engine.reconstruct(
                subject.scan(),
                subject.b1(),
                referenceSettings(),
                observer(_ -> listener.progress("the full scan", 0), _ -> {}));
        var reference = new Reference(result, subject);
        List<Volume> evidence = new ArrayList<>(result.images());
        evidence.addAll(new TreeMap<>(result.maps()).values());
        evidence.addAll(new TreeMap<>(subject.truth()).values());
        evidence.add(reference.mask());
        Optional.ofNullable(subject.b1()).ifPresent(evidence::add);
        return new Start(reference, new FinishedCells(folder.resolve("cells"), build, subject.scan(), evidence));
    }

    /** Least squares, which on a full scan is the plain coil combination, and favours no prior. */
    private Settings referenceSettings() {
        return new Variant(Method.LSQ, null)
                .settings(common)
                .withMaxIterations(null)
                .withKeepImages(true);
    }

    private Cell compute(Scan scan, Variant variant, Reference reference, DoubleConsumer progress) {
        List<Iteration> history = new ArrayList<>();
        long startNanos = System.nanoTime();
        try {
            Reconstruction result =
                    Engine.reconstruct(scan, subject.b1(), variant.settings(common), observer(progress, history::add));
            double seconds = (System.nanoTime() - startNanos) / 1e9;
            Status status = result.convergence().converged() ? Status.CONVERGED : Status.NOT_CONVERGED;
            return new Cell(status, result.convergence().reason(), seconds, reference.score(result.maps()), history);
        } catch (DivergedException e) {
            return new Cell(
                    Status.DIVERGED,
                    String.valueOf(e.getMessage()),
                    (System.nanoTime() - startNanos) / 1e9,
                    Map.of(),
                    history);
        }
    }

    private static Observer observer(DoubleConsumer progress, Consumer<Iteration> history) {
        return new Observer() {
            @Override
            public void progress(String stage, double fraction) {
                progress.accept(fraction);
            }

            @Override
            public void iteration(Iteration iteration) {
                history.accept(iteration);
            }
        };
    }

    private static Row row(Undersampling recipe, Scan scan, List<Cell> cells) {
        int lines = scan.firstKSpace().samplings().getFirst().count();
        double msPerLine = scan.protocol().excitations().stream()
                .mapToDouble(Excitation::repetitionTimeMs)
                .sum();
        return new Row(recipe, lines, lines * msPerLine / 1e3, cells);
    }

    private List<Path> write(Path folder, Reference reference, List<Row> rows) throws IOException {
        try (var output = new OutputFolder(folder, RECORD)) {
            Path staging = output.staging();
            List<Path> files = new ArrayList<>();
            files.add(Files.write(
                    staging.resolve("study.csv"), StudyCsv.of(design, rows).getBytes(UTF_8)));
            files.add(Files.write(
                    staging.resolve("study.html"),
                    StudyPage.of(subject, design, reference, rows).getBytes(UTF_8)));
            files.add(staging.resolve("study_mask.nii.gz"));
            Nifti.write(files.getLast(), reference.mask(), "Where errors were counted");
            for (var panel : reference.panels().entrySet()) {
                files.add(staging.resolve("reference_" + panel.getKey().suffix() + ".nii.gz"));
                Nifti.write(
                        files.getLast(), panel.getValue().map(), panel.getKey().label() + " of the full scan");
            }
            return output.recordAndPublish(files);
        }
    }
}
