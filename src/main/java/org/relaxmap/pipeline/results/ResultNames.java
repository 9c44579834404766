package org.relaxmap.pipeline.results;

import java.util.List;
import java.util.stream.Stream;
import org.relaxmap.mri.MapKind;

/** The names of the files that a run may write. */
public final class ResultNames {
    public static final String MASK = "mask.nii.gz";
    public static final String CLASSES = "dseg.nii.gz";
    public static final String B1 = "TB1map.nii.gz";
    public static final String IMAGES = "images.nii.gz";
    public static final String PHASE = "phase.nii.gz";
    public static final String TISSUES = "tissues.csv";
    public static final String REGIONS = "regions.csv";
    public static final String METHODS = "methods.txt";
    public static final String TRACES = "traces.png";
    public static final String PREVIEW = "preview.png";
    public static final String REPORT = "report.json";
    public static final String DICOM_ZIP = "dicom.zip";
    public static final String BIDS_ZIP = "bids.zip";

    /** All but the exports, in the order in which they are listed and published. */
    public static final List<String> ALL = Stream.of(
                    Stream.of(MapKind.values()).map(ResultNames::of),
                    Stream.of(MapKind.values()).filter(MapKind::hasError).map(ResultNames::errorOf),
                    Stream.of(MASK, CLASSES, B1, IMAGES, PHASE, TISSUES, REGIONS, TRACES, PREVIEW, METHODS, REPORT))
            .flatMap(names -> names)
            .toList();

    static final List<String> EXPORTS = List.of(DICOM_ZIP, BIDS_ZIP);

    private ResultNames() {}

    public static String of(MapKind kind) {
        return kind.suffix() + ".nii.gz";
    }

    /** That of a map's expected error. */
    public static String errorOf(MapKind kind) {
        return kind.suffix() + "_sd.nii.gz";
    }
}
