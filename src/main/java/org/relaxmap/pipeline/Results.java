package org.relaxmap.pipeline;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.Reconstruction;
import org.relaxmap.formats.nifti.Nifti;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Parallel;

/** Writes a reconstruction's volumes and their preview. */
final class Results {
    static final String MASK = "mask.nii.gz";
    static final String B1 = "TB1map.nii.gz";
    static final String IMAGES = "images.nii.gz";
    static final String PREVIEW = "preview.png";
    static final String REPORT = "report.json";

    /** Every name that a run may write, in the order in which they are listed and published. */
    static final List<String> NAMES = Stream.concat(
                    Stream.of(MapKind.values()).map(Results::nameOf), Stream.of(MASK, B1, IMAGES, PREVIEW, REPORT))
            .toList();

    /** Roughly what gzip manages on one core. It only serves the time estimate until writing has begun. */
    private static final double VOXELS_PER_SECOND = 8e6;

    private record Stack(String name, List<Volume> volumes, String description) {}

    private Results() {}

    static String nameOf(MapKind kind) {
        return kind.suffix() + ".nii.gz";
    }

    static double expectedSeconds(Scan scan, boolean withImages, int threads) {
        double maps = (scan.protocol().maps().size() + 1.0) / Math.min(threads, MapKind.values().length);
        double images = withImages ? scan.protocol().contrasts().size() : 0;
        return 0.2 + Math.max(maps, images) * (double) scan.geometry().shape().voxels() / VOXELS_PER_SECOND;
    }

    /** Everything but the report. {@code b1} is the ratio that the fit used. */
    static List<ResultFile> write(
            Reconstruction result, @Nullable Volume b1, ResultFolder folder, int threads, ProgressMeter meter) {
        List<Stack> stacks = stacks(result, b1);
        double total =
                (double) stacks.stream().mapToInt(stack -> stack.volumes.size()).sum()
                        * result.mask().values().length;
        var written = new AtomicLong();
        IntConsumer progress = voxels -> {
            meter.checkpoint();
            meter.writing(0.95 * (double) written.addAndGet(voxels) / total);
        };
        var files = new ResultFile[stacks.size() + 1];
        new Parallel(threads, meter::checkpoint).forEach(files.length, item -> {
            if (item == 0) {
                files[item] =
                        folder.add(PREVIEW, out -> out.write(Preview.of(result).png()));
            } else {
                Stack stack = stacks.get(item - 1);
                files[item] = folder.add(
                        stack.name, out -> Nifti.write(out, stack.volumes, "Relaxmap " + stack.description, progress));
            }
        });
        return Stream.of(files)
                .sorted(Comparator.comparingInt(file -> NAMES.indexOf(file.name())))
                .toList();
    }

    /** The slowest to write come first, so that the threads finish together. */
    private static List<Stack> stacks(Reconstruction result, @Nullable Volume b1) {
        List<Stack> stacks = new ArrayList<>();
        if (!result.images().isEmpty()) {
            stacks.add(new Stack(IMAGES, result.images(), "magnitude images, echo fastest"));
        }
        result.maps()
                .forEach((kind, map) ->
                        stacks.add(new Stack(nameOf(kind), List.of(map), kind.label() + " (" + kind.unit() + ")")));
        if (b1 != null) {
            stacks.add(new Stack(B1, List.of(percentInMask(b1, result.mask())), "B1 (percent)"));
        }
        if (!result.maps().isEmpty()) {
            stacks.add(new Stack(MASK, List.of(result.mask()), "mask"));
        }
        return stacks;
    }

    private static Volume percentInMask(Volume ratio, Volume mask) {
        Volume percent = Volume.zeros(mask.geometry());
        for (int i = 0; i < mask.values().length; i++) {
            percent.values()[i] = mask.values()[i] > 0 ? 100 * ratio.values()[i] : 0;
        }
        return percent;
    }
}
