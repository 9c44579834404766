package org.relaxmap.pipeline.cohort;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.relaxmap.formats.OutputFolder;
import org.relaxmap.formats.nifti.Nifti;
import org.relaxmap.formats.picture.Canvas;
import org.relaxmap.formats.picture.Scale;
import org.relaxmap.formats.picture.Section;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Quantiles;
import org.relaxmap.pipeline.results.Report;
import org.relaxmap.pipeline.results.ResultNames;

/** A visit's pictures on the cohort's scales. They are kept with its results, and drawn again when a scale changes. */
final class VisitPictures {
    static final int WIDTH = 320;

    /** The maps that can be compared between visits, less those that only restate another. */
    static final List<MapKind> KINDS = Stream.of(MapKind.values())
            .filter(kind -> kind.role() == MapKind.Role.TISSUE && !kind.unit().equals("arbitrary") && !restates(kind))
            .toList();

    private static final String RECORD = "sections.json";

    /** Of a map within the brain, or else the mask. {@code high} ends the scale that would suit it alone. */
    record Level(double median, double high) {}

    private VisitPictures() {}

    private static boolean restates(MapKind kind) {
        MapKind.Fitted own = kind.fitted();
        return own != null
                && Stream.of(MapKind.values())
                        .takeWhile(other -> other != kind)
                        .map(MapKind::fitted)
                        .filter(Objects::nonNull)
                        .anyMatch(other -> other.parameter() == own.parameter());
    }

    static Map<String, Level> levels(Path job) throws IOException {
        Report report = Report.read(job.resolve(ResultNames.REPORT));
        Volume region = region(job, report);
        Map<String, Level> levels = new TreeMap<>();
        for (MapKind kind : KINDS) {
            if (report.lists(ResultNames.of(kind))) {
                Volume map = Nifti.read(job.resolve(ResultNames.of(kind)));
                IntStream within = IntStream.range(0, map.values().length).filter(i -> region.values()[i] > 0);
                double median = new Quantiles(within, i -> map.values()[i]).median();
                levels.put(
                        kind.suffix(),
                        new Level(
                                Double.isNaN(median) ? 0 : median,
                                Scale.of(kind, map, region).high()));
            }
        }
        return levels;
    }

    private static Volume region(Path job, Report report) {
        String brain = ResultNames.of(MapKind.BRAIN_MASK);
        return Nifti.read(job.resolve(report.lists(brain) ? brain : ResultNames.MASK));
    }

    /** The PNG file of each of its maps. */
    static Map<MapKind, Path> of(Path job, VisitRecord.Made made, Map<MapKind, Scale> scales) throws IOException {
        Map<MapKind, Path> pictures = new TreeMap<>();
        scales.forEach((kind, scale) -> {
            if (made.levels().containsKey(kind.suffix())) {
                String version =
                        DigestUtils.sha256Hex(made.report() + scale.high()).substring(0, 12);
                pictures.put(kind, job.resolve("sections-" + kind.suffix() + "-" + version + ".png"));
            }
        });
        if (OutputFolder.intactRun(job, RECORD).isEmpty()
                || !pictures.values().stream().allMatch(Files::exists)) {
            List<Section> sections = Section.through(region(job, Report.read(job.resolve(ResultNames.REPORT))));
            try (var files = new StagedFiles(job, RECORD)) {
                for (Map.Entry<MapKind, Path> picture : pictures.entrySet()) {
                    Volume map = Nifti.read(job.resolve(ResultNames.of(picture.getKey())));
                    Scale scale = Objects.requireNonNull(scales.get(picture.getKey()));
                    files.next(String.valueOf(picture.getValue().getFileName()))
                            .write(draw(sections, map, scale).png(scale.colours()));
                }
                files.publish();
            }
        }
        return pictures;
    }

    /** The axial and the sagittal section side by side, each in a square. */
    private static Canvas draw(List<Section> sections, Volume map, Scale scale) {
        int side = WIDTH / 2;
        double pixelsPerMm = side
                / sections.stream()
                        .mapToDouble(section -> Math.max(section.widthMm(), section.heightMm()))
                        .max()
                        .orElseThrow();
        var canvas = new Canvas(WIDTH, side);
        List<Section> shown =
                Stream.of(sections.getFirst(), sections.getLast()).distinct().toList();
        for (int i = 0; i < shown.size(); i++) {
            Canvas panel = shown.get(i).draw(map, scale, pixelsPerMm);
            canvas.paste(panel, i * side + (side - panel.width()) / 2, (side - panel.height()) / 2);
        }
        return canvas;
    }
}
