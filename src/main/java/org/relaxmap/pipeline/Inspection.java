package org.relaxmap.pipeline;

import java.util.List;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.raw.ScanSource;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.ImageScan;
import org.relaxmap.mri.KSpace;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.Slab;
import org.relaxmap.pipeline.results.ScanDescription;

/** What a job would make of some files, found without reconstructing them. It holds no patient details. */
public final class Inspection {
    private Inspection() {}

    /** Reads every sample once, in little memory. Bad input is not thrown but listed under {@code problems}. */
    public static ScanDescription of(Inputs inputs, Options options) {
        try (ScanSource source = ScanOpener.open(inputs, options, () -> {})) {
            return describe(source, inputs, options);
        } catch (BadInputException e) {
            return ScanDescription.refused(String.valueOf(e.getMessage()));
        }
    }

    private static ScanDescription describe(ScanSource source, Inputs inputs, Options options) {
        var notes = new Notes();
        List<String> files = inputs.kspace().stream().map(InputFile::name).toList();
        Long memoryBytes = null;
        try {
            memoryBytes = PreparedScan.toCheck(source, inputs, options, notes)
                    .plan(Runtime.getRuntime().availableProcessors())
                    .memoryBytes();
            switch (source.scan()) {
                case Scan raw -> raw.slabs().forEach(Inspection::readAll);
                case ImageScan images -> images.stacks().forEach(stack -> stack.read((_, _) -> {}));
            }
            return ScanDescription.of(source, files, notes, memoryBytes, List.of());
        } catch (BadInputException e) {
            return ScanDescription.of(source, files, notes, memoryBytes, List.of(String.valueOf(e.getMessage())));
        }
    }

    private static void readAll(Slab slab) {
        readAll(slab.kspace());
        if (slab.reference() != null) {
            readAll(slab.reference());
        }
    }

    private static void readAll(KSpace kspace) {
        int nz = kspace.shape().nz();
        float[] samples = kspace.newLine();
        for (int contrast = 0; contrast < kspace.samplings().size(); contrast++) {
            for (int line : kspace.samplings().get(contrast).lines()) {
                kspace.read(contrast, line / nz, line % nz, samples);
            }
        }
    }
}
