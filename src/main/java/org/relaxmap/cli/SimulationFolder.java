package org.relaxmap.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.relaxmap.formats.OutputFolder;
import org.relaxmap.simulation.ScanFiles;
import org.relaxmap.simulation.Scenario;
import org.relaxmap.simulation.Simulation;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/**
 * A simulation's files in a user's folder.
 *
 * @param files all of them, the scan's too
 */
record SimulationFolder(ScanFiles scan, List<Path> files) {
    /** Holds the arguments and the true poses too. */
    private static final String RECORD = "simulation.json";

    private static final String NAMES = "simulation\\.json|scan(_flip\\d+)?\\.h5|(b1|truth_\\w+)\\.nii\\.gz";

    static void prepare(Path folder) throws IOException {
        OutputFolder.prepare(folder, RECORD, name -> name.matches(NAMES));
    }

    static SimulationFolder write(
            Path folder, Scenario scenario, Simulation simulation, boolean perFlip, DoubleConsumer progress)
            throws IOException {
        try (var output = new OutputFolder(folder, RECORD)) {
            ObjectNode record = JsonMapper.shared().valueToTree(scenario);
            record.set("poses", JsonMapper.shared().valueToTree(simulation.poses()));
            Files.writeString(output.staging().resolve(RECORD), record.toString());
            ScanFiles scan = simulation.writeScan(output.staging(), perFlip, progress);
            List<Path> staged = new ArrayList<>(scan.kspace());
            staged.add(scan.b1());
            staged.addAll(simulation.writeTruth(output.staging()));
            List<Path> files = output.recordAndPublish(staged);
            int runs = scan.kspace().size();
            return new SimulationFolder(new ScanFiles(files.subList(0, runs), files.get(runs)), files);
        }
    }
}
