package org.relaxmap.service.jobs.submit;

import java.io.IOException;
import java.nio.file.Files;
import org.jspecify.annotations.Nullable;
import org.relaxmap.mri.pattern.Density;
import org.relaxmap.mri.pattern.Scheme;
import org.relaxmap.mri.pattern.Undersampling;
import org.relaxmap.numerics.Shape;
import org.relaxmap.service.platform.Scratch;
import org.relaxmap.simulation.ScanFiles;
import org.relaxmap.simulation.Scenario;
import org.relaxmap.simulation.Simulation;
import org.springframework.stereotype.Component;

/** A small simulated head, for trying the service without data. It is made on first use, and kept in scratch space. */
@Component
class SampleScan {
    private static final Scenario SCENARIO = Scenario.of(new Shape(64, 56, 36), 8)
            .withUndersampling(new Undersampling(Density.VARIABLE, Scheme.U1, 0.35, 16, 1));

    private final Scratch scratch;
    private @Nullable ScanFiles files;

    SampleScan(Scratch scratch) {
        this.scratch = scratch;
    }

    synchronized ScanFiles files() throws IOException {
        if (files == null
                || !Files.exists(files.b1())
                || !Files.exists(files.kspace().getFirst())) {
            Scratch.Folder folder = scratch.newFolder();
            try {
                files = new Simulation(SCENARIO).writeScan(folder.path(), false, _ -> {});
            } catch (IOException | RuntimeException e) {
                folder.close();
                throw e;
            }
        }
        return files;
    }
}
