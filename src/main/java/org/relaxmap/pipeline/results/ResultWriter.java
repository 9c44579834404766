package org.relaxmap.pipeline.results;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.DoubleConsumer;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.Reconstruction;
import org.relaxmap.engine.Settings;
import org.relaxmap.formats.nifti.Nifti;
import org.relaxmap.mri.Acquisition;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Parallel;
import org.relaxmap.pipeline.regions.RegionTable;

/**
 * Writes a reconstruction's volumes, table and pictures.
 *
 * @param progress is given the share that has been written, from any thread, and may throw to stop the writing
 */
public record ResultWriter(ResultFolder folder, Parallel parallel, DoubleConsumer progress) {
    /** How the description in the header of every volume begins. */
    public static final String SIGNATURE = "Relaxmap ";

    /** Roughly what gzip manages on one core. It only serves the time estimate until writing has begun. */
    private static final double VOXELS_PER_SECOND = 8e6;

    private record NiftiContent(String name, List<Volume> volumes, String description) {}

    public static double expectedSeconds(Acquisition scan, Settings settings) {
        // A map's errors have few digits, and take half as long as the map.
        double maps = (1.5 * scan.protocol().maps().size() + 1) / Math.min(settings.threads(), MapKind.values().length);
        double images = settings.keepImages() || settings.keepPhase()
                ? scan.protocol().contrasts().size()
                : 0;
        // The pictures and the report take about a second at any size.
        return 1 + Math.max(maps, images) * (double) scan.geometry().shape().voxels() / VOXELS_PER_SECOND;
    }

    /** Everything but the report and what is told from it. {@code b1} is the ratio that the fit used. */
    public List<Report.WrittenFile> write(
            Reconstruction result,
            @Nullable Volume b1,
            @Nullable RegionTable regions,
            Report.Quality quality,
            List<RunSummary> runs) {
        List<NiftiContent> stacks = stacks(result, b1);
        double total =
                (double) stacks.stream().mapToInt(stack -> stack.volumes.size()).sum()
                        * result.mask().values().length;
        var written = new AtomicLong();
        IntConsumer counter = voxels -> progress.accept((double) written.addAndGet(voxels) / total);

        Map<String, ResultFolder.Content> contents = new LinkedHashMap<>();
        contents.put(
                ResultNames.PREVIEW,
                out -> out.write(Preview.of(result, quality).png()));
        for (NiftiContent stack : stacks) {
            contents.put(stack.name, out -> Nifti.write(out, stack.volumes, SIGNATURE + stack.description, counter));
        }
        if (!result.tissues().isEmpty()) {
            String table = TissueValues.csv(TissueValues.of(result.tissues()));
            contents.put(ResultNames.TISSUES, out -> out.write(table.getBytes(StandardCharsets.UTF_8)));
        }
        if (regions != null) {
            contents.put(
                    ResultNames.REGIONS,
                    out -> out.write(regions.csv(result.maps(), result.mask()).getBytes(StandardCharsets.UTF_8)));
        }
        if (TracePicture.showsAnything(runs)) {
            contents.put(
                    ResultNames.TRACES, out -> out.write(TracePicture.of(runs).png()));
        }

        var entries = List.copyOf(contents.entrySet());
        var files = new Report.WrittenFile[entries.size()];
        parallel.forEach(
                files.length,
                item -> files[item] =
                        folder.add(entries.get(item).getKey(), entries.get(item).getValue()));
        return Stream.of(files)
                .sorted(Comparator.comparingInt(file -> ResultNames.ALL.indexOf(file.name())))
                .toList();
    }

    /** The slowest to write come first, so that the threads finish together. */
    private static List<NiftiContent> stacks(Reconstruction result, @Nullable Volume b1) {
        List<NiftiContent> stacks = new ArrayList<>();
        if (!result.images().isEmpty()) {
            stacks.add(new NiftiContent(ResultNames.IMAGES, result.images(), "magnitude images, echo fastest"));
        }
        if (!result.phases().isEmpty()) {
            stacks.add(new NiftiContent(ResultNames.PHASE, result.phases(), "phase (rad), echo fastest"));
        }
        result.maps()
                .forEach((kind, map) -> stacks.add(
                        new NiftiContent(ResultNames.of(kind), List.of(map), kind.label() + " (" + kind.unit() + ")")));
        result.errors()
                .forEach((kind, map) -> stacks.add(new NiftiContent(
                        ResultNames.errorOf(kind), List.of(map), kind.label() + " error, 1 SD (" + kind.unit() + ")")));
        if (b1 != null) {
            stacks.add(new NiftiContent(ResultNames.B1, List.of(percentInMask(b1, result.mask())), "B1 (percent)"));
        }
        if (!result.maps().isEmpty()) {
            stacks.add(new NiftiContent(ResultNames.MASK, List.of(result.mask()), "mask"));
        }
        if (result.tissueClasses() != null) {
            stacks.add(new NiftiContent(
                    ResultNames.CLASSES, List.of(result.tissueClasses()), "1 grey matter, 2 white matter, 3 fluid"));
        }
        return stacks;
    }

    private static Volume percentInMask(Volume ratio, Volume mask) {
        return Volume.of(mask.geometry(), i -> mask.values()[i] > 0 ? 100 * ratio.values()[i] : 0);
    }
}
