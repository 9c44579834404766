package org.relaxmap.formats.bids;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.zip.Deflater;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.relaxmap.mri.Contrast;
import org.relaxmap.mri.MapKind;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/**
 * Writes one subject's maps as a derivative dataset. Nothing outside the subject's folder depends on the scan, so the
 * datasets of many subjects can be unpacked into one.
 */
public final class BidsDataset {
    /** What a subject's or a session's label may hold. */
    public static final String LABEL = "[A-Za-z0-9]+";

    /** The BIDS validator pads a shorter file, such as a small mask, with zeros, and then cannot inflate it. */
    private static final int MIN_GZIP_BYTES = 1024;

    private static final JsonMapper JSON = JsonMapper.shared();
    private static final String README = """
            Quantitative MRI maps that Relaxmap made from variable-flip-angle,
            multi-echo gradient-echo scans. Each map's JSON sidecar gives its unit, protocol and method.

            Relaxmap is research software, not a cleared medical device. The maps are not defaced.
            """;

    /** Where the dataset goes. */
    public interface Tree {
        /** Ends the previous file, and starts one at a relative path. The stream is not to be closed. */
        OutputStream next(String path) throws IOException;
    }

    private final Tree tree;
    private final ScanName scan;
    private final Derivation derivation;

    public BidsDataset(Tree tree, ScanName scan, Derivation derivation) {
        this.tree = tree;
        this.scan = scan;
        this.derivation = derivation;
    }

    /** Writes the files at the top of a dataset. */
    public static void describe(Tree tree, String softwareVersion) throws IOException {
        ObjectNode description = JSON.createObjectNode()
                .put("Name", "Relaxmap quantitative maps")
                .put("BIDSVersion", "1.10.0")
                .put("DatasetType", "derivative");
        description.putArray("GeneratedBy").addObject().put("Name", "Relaxmap").put("Version", softwareVersion);
        write(tree, "dataset_description.json", description);
        write(tree, "README", README);
    }

    public void addMap(MapKind kind, Path nifti) throws IOException {
        String description = kind.description() + " " + String.join(" ", derivation.caveats());
        ObjectNode sidecar = switch (kind.role()) {
            case TISSUE -> fitted(description, kind.unit());
            case FIELD -> image(description, kind.unit());
            case MASK -> mask(description, "Brain");
        };
        add(kind.bidsName(), nifti, sidecar);
    }

    /** BIDS has no suffix for an error, so it keeps the map's, and its description ends in "sd". */
    public void addError(MapKind kind, Path nifti) throws IOException {
        String name = kind.bidsName();
        String description = "The expected error of " + kind.label() + " in each voxel, as one standard deviation."
                + " It leaves out what the model gets wrong, such as the transmit field.";
        add(
                name.contains("/desc-") ? name.replace("_", "sd_") : name.replace("/", "/desc-sd_"),
                nifti,
                fitted(description, kind.unit()));
    }

    private ObjectNode fitted(String description, String unit) {
        ObjectNode sidecar = image(description, unit)
                .put(
                        "EstimationAlgorithm",
                        "Spoiled gradient-echo model, "
                                + (derivation.method() == null
                                        ? "fitted to magnitude images"
                                        : "reconstructed by " + derivation.method()))
                .put("PulseSequenceType", "SPGR");
        if ("amp-pe".equals(derivation.method())) {
            sidecar.put("EstimationReference", Derivation.AMP_PE_PAPER);
        }
        putValues(sidecar, "FlipAngle", distinct(Contrast::flipAngleDeg, 0));
        putValues(sidecar, "EchoTime", distinct(Contrast::echoTimeMs, 3));
        List<Double> repetitionTimes = distinct(Contrast::repetitionTimeMs, 3);
        // BIDS allows only one, so several go under a name of our own.
        putValues(
                sidecar,
                repetitionTimes.size() == 1 ? "RepetitionTimeExcitation" : "RepetitionTimesExcitation",
                repetitionTimes);
        return sidecar;
    }

    public void addMask(Path nifti) throws IOException {
        add("anat/desc-signal_mask", nifti, mask("Where there is signal. The maps are zero elsewhere.", "ROI"));
    }

    public void addTissueClasses(Path nifti) throws IOException {
        add("anat/dseg", nifti, JSON.createObjectNode().put("Description", "The brain's tissues, by their T1."));
        write(
                tree,
                scan.path("anat/dseg") + ".tsv",
                "index\tname\tabbreviation\n1\tGray Matter\tGM\n2\tWhite Matter\tWM\n3\tCerebrospinal Fluid\tCSF\n");
    }

    private static ObjectNode mask(String description, String type) {
        return JSON.createObjectNode().put("Description", description.strip()).put("Type", type);
    }

    /** @param nifti in percent */
    public void addB1(Path nifti) throws IOException {
        add("fmap/TB1map", nifti, image("The flip angle that the fit assumed, where 100 is nominal.", "percent"));
    }

    private ObjectNode image(String description, String unit) {
        ObjectNode sidecar = JSON.createObjectNode()
                .put("Description", description.strip())
                .put("Units", unit)
                .put("SkullStripped", false)
                .put("Manufacturer", derivation.vendor())
                .put("ManufacturersModelName", derivation.model())
                .put("MagneticFieldStrength", derivation.fieldStrengthT());
        return sidecar.removeNulls();
    }

    /** The decimal point is moved, since dividing would turn 2.3 ms into 0.0022999999999999995 s. */
    private List<Double> distinct(ToDoubleFunction<Contrast> value, int placesLeft) {
        return derivation.contrasts().stream()
                .mapToDouble(value)
                .filter(Double::isFinite)
                .distinct()
                .mapToObj(number ->
                        BigDecimal.valueOf(number).movePointLeft(placesLeft).doubleValue())
                .toList();
    }

    private static void putValues(ObjectNode sidecar, String name, List<Double> values) {
        if (!values.isEmpty()) {
            sidecar.set(name, JSON.valueToTree(values.size() == 1 ? values.getFirst() : values));
        }
    }

    private void add(String name, Path nifti, ObjectNode sidecar) throws IOException {
        String stem = scan.path(name);
        OutputStream out = tree.next(stem + ".nii.gz");
        if (Files.size(nifti) < MIN_GZIP_BYTES) {
            out.write(withoutCompression(nifti));
        } else {
            Files.copy(nifti, out);
        }
        write(tree, stem + ".json", sidecar);
    }

    private static byte[] withoutCompression(Path gzip) throws IOException {
        var bytes = new ByteArrayOutputStream();
        try (var in = new GZIPInputStream(Files.newInputStream(gzip));
                var out = new GZIPOutputStream(bytes) {
                    {
                        def.setLevel(Deflater.NO_COMPRESSION);
                    }
                }) {
            in.transferTo(out);
        }
        return bytes.toByteArray();
    }

    private static void write(Tree tree, String path, ObjectNode json) throws IOException {
        write(tree, path, json.toPrettyString() + "\n");
    }

    private static void write(Tree tree, String path, String text) throws IOException {
        tree.next(path).write(text.getBytes(UTF_8));
    }
}
