package org.relaxmap.pipeline;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.Engine;
import org.relaxmap.engine.Reconstruction;
import org.relaxmap.engine.Settings;
import org.relaxmap.formats.Notes;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Parallel;
import org.relaxmap.pipeline.regions.RegionTable;
import org.relaxmap.pipeline.results.MethodsParagraph;
import org.relaxmap.pipeline.results.ProtocolSummary;
import org.relaxmap.pipeline.results.Report;
import org.relaxmap.pipeline.results.ResultFolder;
import org.relaxmap.pipeline.results.ResultNames;
import org.relaxmap.pipeline.results.ResultWriter;
import org.relaxmap.pipeline.results.RunSummary;
import org.relaxmap.pipeline.results.TissueValues;

/** Takes a prepared scan through the engine and into a folder of results, once. */
final class PipelineRun {
    private final PreparedScan prepared;
    private final Inputs inputs;
    private final Settings settings;
    private final ProgressMeter meter;
    private final Notes notes;
    private final Map<String, Double> stageSeconds = new LinkedHashMap<>();

    PipelineRun(PreparedScan prepared, Inputs inputs, int threads, ProgressMeter meter) {
        this.prepared = prepared;
        this.inputs = inputs;
        this.meter = meter;
        settings = prepared.settings(threads);
        notes = prepared.notes();
    }

    Outcome into(Path outDir, Checksums checksums) throws IOException {
        long neededBytes = prepared.plan(settings.threads()).memoryBytes();
        if (neededBytes > Runtime.getRuntime().maxMemory()) {
            throw new TooLittleMemoryException(neededBytes, Runtime.getRuntime().maxMemory());
        }
        ResultFolder.prepare(
                outDir,
                inputs.all().stream().collect(Collectors.toMap(InputFile::path, InputFile::name, (first, _) -> first)),
                unwritten());
        RegionTable regions =
                prepared.labels() == null ? null : prepared.labels().regions(notes);
        Volume b1 = prepared.calibration().ratio(meter::checkpoint);
        stageSeconds.put("opening", meter.seconds());

        meter.startEngine(ResultWriter.expectedSeconds(prepared.scan(), settings));
        Reconstruction result = Engine.reconstruct(prepared.scan(), b1, settings, meter);
        result.stageSeconds().forEach((stage, seconds) -> stageSeconds.merge(stage, seconds, Double::sum));

        Caveats.note(result, notes);
        prepared.calibration().judgeWithin(result.maps().getOrDefault(MapKind.BRAIN_MASK, result.mask()));
        if (result.tissues().isEmpty()) {
            prepared.calibration().judgePlacement();
        }
        List<Finding> findings =
                notes.findings().stream().map(inputs::withoutNames).toList();
        return new Outcome(
                write(
                        result,
                        result.estimatedB1() != null ? result.estimatedB1() : b1,
                        regions,
                        Report.Quality.of(findings),
                        outDir,
                        checksums),
                result.convergence(),
                notes.warnings(),
                stageSeconds,
                prepared.scan().protocol(),
                prepared.source().identity(),
                findings,
                result.tissues());
    }

    /** Results with common names, of which a user may well have files of their own. */
    private Set<String> unwritten() {
        Set<String> names = new HashSet<>();
        if (!settings.keepImages() && !prepared.scan().protocol().maps().isEmpty()) {
            names.add(ResultNames.IMAGES);
        }
        if (!settings.keepPhase()) {
            names.add(ResultNames.PHASE);
        }
        if (prepared.labels() == null) {
            names.add(ResultNames.REGIONS);
        }
        return names;
    }

    private List<ResultFile> write(
            Reconstruction result,
            @Nullable Volume b1,
            @Nullable RegionTable regions,
            Report.Quality quality,
            Path outDir,
            Checksums checksums)
            throws IOException {
        double start = meter.seconds();
        meter.writing(0);
        List<RunSummary> runs = RunSummary.of(
                result.runs(), prepared.scan().protocol(), result.mask().geometry());
        List<Report.WrittenFile> files;
        try (var folder = new ResultFolder(outDir)) {
            var writer = new ResultWriter(folder, new Parallel(settings.threads(), meter::checkpoint), share -> {
                meter.checkpoint();
                meter.writing(0.95 * share);
            });
            files = new ArrayList<>(writer.write(result, b1, regions, quality, runs));
            List<Report.GivenFile> given = given(checksums.await(meter::checkpoint));
            String methods = MethodsParagraph.of(report(result, quality, runs, given, files), settings);
            files.add(folder.add(ResultNames.METHODS, out -> out.write(methods.getBytes(StandardCharsets.UTF_8))));
            stageSeconds.put("writing", meter.seconds() - start);
            byte[] report = report(result, quality, runs, given, files).bytes();
            files.add(folder.add(ResultNames.REPORT, out -> out.write(report)));
            meter.checkpoint();
            folder.publish(files);
        }
        meter.writing(1);
        return files.stream()
                .map(file -> new ResultFile(file.name(), file.size(), file.sha256()))
                .toList();
    }

    private List<Report.GivenFile> given(Map<InputFile, String> checksums) throws IOException {
        List<Report.GivenFile> given = new ArrayList<>();
        for (Map.Entry<String, List<InputFile>> role : inputs.byRole().entrySet()) {
            for (InputFile file : role.getValue()) {
                given.add(new Report.GivenFile(
                        role.getKey(), Files.size(file.path()), Objects.requireNonNull(checksums.get(file))));
            }
        }
        return given;
    }

    private Report report(
            Reconstruction result,
            Report.Quality quality,
            List<RunSummary> runs,
            List<Report.GivenFile> given,
            List<Report.WrittenFile> written) {
        return new Report(
                "Relaxmap",
                Version.current(),
                Version.commit(),
                prepared.method(),
                prepared.options().forReport(),
                quality,
                Report.ScannerModel.of(prepared.source()),
                ProtocolSummary.of(prepared.scan(), prepared.source().fourierSign()),
                prepared.calibration().correctsB1(),
                settings.spoiling() != null && result.maps().containsKey(MapKind.T1),
                notes.interpretations().stream().map(inputs::withoutNames).toList(),
                notes.warnings().stream().map(inputs::withoutNames).toList(),
                TissueValues.of(result.tissues()),
                Math.rint(1e4 * result.leftOutShare()) / 100,
                // Sorted, since a map's own order may change from run to run.
                new TreeMap<>(result.estimates()),
                Report.ConvergenceSummary.of(result.convergence(), meter.history()),
                runs,
                result.vectorLanes(),
                Report.Timings.of(stageSeconds, settings.threads()),
                given,
                written);
    }
}
