package org.relaxmap.pipeline;

import java.util.List;
import org.relaxmap.formats.ismrmrd.OpenScan;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.KSpace;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.Slab;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** What a job would make of some files, found without reconstructing them. It holds no patient details. */
public final class Inspection {
    private final ObjectNode root = JsonNodeFactory.instance.objectNode().put("usable", false);

    private Inspection() {}

    /** Reads every sample once, in little memory. Bad input is not thrown but listed under {@code problems}. */
    public static Inspection of(Inputs inputs, Options options) {
        var inspection = new Inspection();
        List<String> problems = List.of();
        try (OpenScan source = Pipeline.open(inputs, options, () -> {})) {
            inspection.describe(source, options);
            Plan plan = new Job(source, inputs, options, Calibration.CHECK_VOXELS)
                    .plan(Runtime.getRuntime().availableProcessors());
            inspection.root.put("memoryBytes", plan.memoryBytes());
            inspection.list("warnings", plan.warnings());
            source.scan().slabs().forEach(Inspection::readAll);
        } catch (BadInputException e) {
            problems = List.of(String.valueOf(e.getMessage()));
        }
        inspection.root.put("usable", problems.isEmpty());
        inspection.list("problems", problems);
        return inspection;
    }

    private void describe(OpenScan source, Options options) {
        Scan scan = source.scan();
        root.setAll(new Report(options).scan(source, scan).members("scanner", "protocol"));
        Slab slab = scan.slabs().getFirst();
        var sampling = SamplingSummary.of(slab.kspace().samplings(), scan.protocol());
        root.putObject("sampling")
                .put("rate", sampling.rate())
                .put("pattern", sampling.pattern())
                .put("scheme", sampling.scheme())
                .put("separateCalibration", slab.reference() != null)
                .putArray("centre")
                .add(sampling.centreY())
                .add(sampling.centreZ());
        list("maps", scan.protocol().maps().stream().map(MapKind::suffix).toList());
        list(
                "interpretations",
                source.interpretations().stream()
                        .filter(text -> !source.warnings().contains(text))
                        .toList());
        list("warnings", source.warnings());
    }

    private void list(String name, List<String> entries) {
        ArrayNode array = root.putArray(name);
        entries.forEach(array::add);
    }

    private static void readAll(Slab slab) {
        readAll(slab.kspace());
        if (slab.reference() != null) {
            readAll(slab.reference());
        }
    }

    private static void readAll(KSpace kspace) {
        int nz = kspace.shape().nz();
        float[] samples = new float[2 * kspace.coils() * kspace.shape().nx()];
        for (int contrast = 0; contrast < kspace.samplings().size(); contrast++) {
            for (int line : kspace.samplings().get(contrast).lines()) {
                kspace.read(contrast, line / nz, line % nz, samples);
            }
        }
    }

    /** Whether a job with these files and options would start. */
    public boolean usable() {
        return root.get("usable").asBoolean();
    }

    /** The members are those of docs/input.md. What a problem kept from being known is absent. */
    public JsonNode json() {
        return root.deepCopy();
    }
}
