package org.relaxmap.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.relaxmap.formats.dicom.DicomIdentity;
import org.relaxmap.pipeline.Exports;
import org.relaxmap.pipeline.LocalExports;
import org.relaxmap.pipeline.Options;
import org.relaxmap.pipeline.Outcome;
import org.relaxmap.pipeline.results.ResultFolder;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The exports of {@code reconstruct}. */
final class ExportArguments {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec spec;

    @Option(names = "--dicom", description = "Also write dicom.zip, with a series for each map.")
    private boolean dicom;

    @Option(names = "--bids", description = "Also write bids.zip, a BIDS derivative dataset. See docs/integration.md.")
    private boolean bids;

    void check(Path folder, Options options) {
        if (dicom) {
            ResultFolder.requireFree(folder, Exports.DICOM_ZIP);
        }
        if (bids) {
            ResultFolder.requireFree(folder, Exports.BIDS_ZIP);
        }
        if (options.export().asksForDelivery()) {
            warn("Nothing is sent: only the service uses \"destinations\" and \"webhooks\".");
        }
    }

    void save(Path folder, Options options, Outcome outcome) throws IOException {
        if (!dicom && !bids) {
            return;
        }
        var exports = new LocalExports(folder, options);
        if (bids) {
            list(exports.saveBids());
        }
        if (dicom) {
            list(exports.saveDicom(outcome.identity()));
            var identity = new DicomIdentity(options.export().identity(outcome.identity()));
            List<String> altered = identity.altered();
            if (!altered.isEmpty()) {
                warn("Changed or left out to fit DICOM: " + String.join(", ", altered) + ".");
            }
            if (!identity.namesPatient()) {
                warn("The DICOM files have no patient ID. Set \"patient.id\" before you send them to a PACS.");
            }
        }
    }

    private void list(Path file) {
        spec.commandLine().getOut().println("  " + file);
    }

    private void warn(String text) {
        spec.commandLine().getErr().println("Warning: " + text);
    }
}
