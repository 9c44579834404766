package org.relaxmap.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.relaxmap.formats.nifti.Nifti;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Volume;
import org.relaxmap.mri.pattern.Density;
import org.relaxmap.mri.pattern.Scheme;
import org.relaxmap.mri.pattern.Undersampling;
import org.relaxmap.numerics.Shape;
import org.relaxmap.pipeline.Options;
import org.relaxmap.pipeline.results.Report;
import org.relaxmap.pipeline.results.ResultFolder;
import org.relaxmap.pipeline.results.ResultNames;
import org.relaxmap.service.Server;
import org.relaxmap.simulation.Mishaps;
import org.relaxmap.simulation.ScanFiles;
import org.relaxmap.simulation.Scenario;
import org.relaxmap.simulation.Score;
import org.relaxmap.simulation.Simulation;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import tools.jackson.databind.JsonNode;

@Command(
        name = "demo",
        description =
                "Start the service, post it a scan of a simulated head that moves and breathes, and save and score the maps.",
        sortOptions = false)
final class DemoCommand extends Subcommand {
    private static final double RATE = 0.25;
    private static final Scenario SCENARIO = Scenario.of(new Shape(96, 88, 48), 8)
            .withUndersampling(new Undersampling(Density.VARIABLE, Scheme.U1, RATE, null, 1))
            .withMishaps(Mishaps.NONE.withMotion(2, 2).withBreathing(1.5));

    @Option(
            names = {"-o", "--out"},
            paramLabel = "DIR",
            description = "The folder for the scan, the maps and the service's data. Default: ${DEFAULT-VALUE}.")
    private Path out = Path.of("relaxmap-demo");

    @Option(names = "--method", paramLabel = "M", description = "amp-pe (the default), joint, l1, lsq or grasp.")
    private String method = "amp-pe";

    @Override
    public Integer call() throws IOException, InterruptedException {
        Options options = Options.NONE.withMethod(Options.methodNamed(method));
        ResultFolder.prepare(out, Map.of(), Set.of(ResultNames.IMAGES, ResultNames.PHASE));
        SimulationFolder.prepare(out.resolve("scan"));
        PrintWriter say = stdout();
        say.printf(
                Locale.ROOT,
                "1/4 Simulating a head that moves and breathes: %s voxels, %d coils, %d contrasts, %.0f %% of k-space%n",
                SCENARIO.matrix().toString().replace('×', 'x'),
                SCENARIO.coils(),
                SCENARIO.protocol().contrasts().size(),
                100 * RATE);
        var simulation = new Simulation(SCENARIO);
        ScanFiles scan = SimulationFolder.write(out.resolve("scan"), SCENARIO, simulation, false, _ -> {})
                .scan();

        say.println("2/4 Starting the service, with its own PostgreSQL");
        String id;
        String key;
        try (Server server = Server.start(privateSettings())) {
            var client = new DemoClient(server.address(), server.adminKey());
            say.println("3/4 Posting the scan to " + server.address() + "/api/v1/jobs, for "
                    + options.method().id());
            id = client.submit(scan, options);
            JsonNode job;
            try (var bar = new ProgressBar(stderr())) {
                job = client.await(id, bar);
            }

            say.println("4/4 Downloading the results");
            client.download(job, out);
            key = server.adminKeyFile().map(file -> "the key in " + file).orElse("your RELAXMAP_API_KEY");
        }

        Report report = Report.read(out.resolve(ResultNames.REPORT));
        say.printf("%n%s%n", report.convergence().reason());
        report.warnings().forEach(warning -> say.println("Warning: " + ProgressBar.printable(warning)));
        QualityText.printVerdict(Objects.requireNonNull(report.quality()), say);
        printErrors(simulation, say);
        say.printf(
                "%nThe maps are in %s. Look at %s.%n",
                out,
                Stream.of(ResultNames.PREVIEW, ResultNames.TRACES)
                        .filter(report::lists)
                        .map(name -> out.resolve(name).toString())
                        .collect(Collectors.joining(" and ")));
        say.printf("To see this job in the web console, start the service again:%n%n");
        say.printf(
                "    %s serve --data %s%n%n",
                quoted(System.getProperty("relaxmap.launcher", "relaxmap")),
                quoted(dataFolder().toString()));
        say.printf("then open http://127.0.0.1:8080/#/jobs/%s%nand sign in with %s%n", id, key);
        QualityText.printTissues(report.tissues(), say);
        return ExitCode.OK;
    }

    private Path dataFolder() {
        return out.resolve("data");
    }

    /** The environment may describe a real deployment, whose database and storage a demonstration must not join. */
    private Map<String, String> privateSettings() {
        Map<String, String> settings = new HashMap<>(Map.of(
                "relaxmap.roles", "api,worker",
                "relaxmap.host", "127.0.0.1",
                "relaxmap.port", "0",
                "relaxmap.log.level", "warn"));
        settings.put("relaxmap.data-dir", dataFolder().toString());
        settings.put("relaxmap.scratch-dir", dataFolder().resolve("scratch").toString());
        settings.put("relaxmap.storage.folder", dataFolder().resolve("files").toString());
        for (String unset :
                List.of("database.url", "storage.s3.bucket", "tls.certificate", "tls.private-key", "oidc.issuer")) {
            settings.put("relaxmap." + unset, "");
        }
        return settings;
    }

    private void printErrors(Simulation simulation, PrintWriter say) {
        Map<MapKind, Volume> maps = new EnumMap<>(MapKind.class);
        Score.KINDS.forEach(kind -> maps.put(kind, Nifti.read(out.resolve(kind.suffix() + ".nii.gz"))));
        say.printf("%nError against the simulated truth, in the brain (NRMSE):%n");
        Score.nrmse(maps, simulation.truth(), simulation.brain())
                .forEach((kind, error) -> say.printf(Locale.ROOT, "    %-4s %.3f%n", kind.label(), error));
    }

    /** As a shell needs it. */
    private static String quoted(String word) {
        return word.matches("[\\w./-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
    }
}
