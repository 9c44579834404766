package org.relaxmap.simulation.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.relaxmap.engine.Engine;
import org.relaxmap.engine.Method;
import org.relaxmap.engine.Observer;
import org.relaxmap.engine.Reconstruction;
import org.relaxmap.engine.Settings;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.Volume;
import org.relaxmap.mri.pattern.Density;
import org.relaxmap.mri.pattern.Scheme;
import org.relaxmap.mri.pattern.Undersampling;
import org.relaxmap.simulation.Scenario;
import org.relaxmap.simulation.Score;
import org.relaxmap.simulation.Simulation;
import org.relaxmap.simulation.TinyScan;
import org.relaxmap.simulation.study.Cell.Status;

class StudyTest {
    private static final Scenario FULL = TinyScan.SCENARIO
            .withUndersampling(null)
            .withPlanes(4)
            .withProtocol(Protocol.of(List.of(5.0, 20.0), 36, List.of(7.0, 23.0)));
    private static final Simulation HEAD = new Simulation(FULL);
    private static final Settings LSQ = Settings.of(Method.LSQ);

    @TempDir
    private Path folder;

    private static Subject subject(Simulation simulation) {
        return new Subject(simulation.scan(), simulation.b1(), HEAD.brain(), Map.of(), List.of());
    }

    private static Design design(long seed, Double... rates) {
        return new Design(
                "A study",
                List.of(new Variant(Method.LSQ, null)),
                List.of(Density.VARIABLE),
                List.of(Scheme.U2),
                List.of(rates),
                16,
                seed);
    }

    private int computed(Subject subject, Design design, Settings settings, String build) throws IOException {
        return new Study(subject, design, settings)
                .run(folder, build, StudyListener.NONE)
                .computed();
    }

    private static Reconstruction lsq(Simulation simulation) {
        return Engine.reconstruct(simulation.scan(), simulation.b1(), LSQ, Observer.NONE);
    }

    @Test
    void aCellsErrorIsThatOfTheUndersampledScanAgainstTheFullOne() throws IOException {
        computed(new Subject(HEAD.scan(), HEAD.b1(), HEAD.brain(), HEAD.truth(), List.of()), design(3, 0.5), LSQ, "");
        var maps = lsq(new Simulation(
                        FULL.withUndersampling(new Undersampling(Density.VARIABLE, Scheme.U2, 0.5, 16, 3))))
                .maps();
        List<Double> expected = Stream.of(lsq(HEAD).maps(), HEAD.truth())
                .flatMap(reference -> Score.nrmse(maps, reference, HEAD.brain()).values().stream())
                .toList();
        List<String> lines = Files.readAllLines(folder.resolve("study.csv"));
        assertThat(lines).hasSize(2);
        assertThat(lines.getFirst())
                .startsWith("method,pattern,scheme,rate,nrmse_t1,nrmse_r2star,nrmse_pd,truth_nrmse_t1,");
        assertThat(lines.getLast()).startsWith("lsq,vd,U2,0.5,");
        for (int i = 0; i < 6; i++) {
            assertThat(Double.parseDouble(lines.getLast().split(",", -1)[4 + i]))
                    .isPositive()
                    .isCloseTo(expected.get(i), within(1e-5));
        }
    }

    @Test
    void anInterruptedStudyResumesAndADamagedCellIsRunAgain() throws IOException {
        Design design = design(1, 0.5, 0.6, 0.7);
        assertThatThrownBy(() -> new Study(subject(HEAD), design, LSQ).run(folder, "", (step, _) -> {
                    if (step.startsWith("70 %")) {
                        throw new CancellationException();
                    }
                }))
                .isInstanceOf(CancellationException.class);
        assertThat(computed(subject(HEAD), design, LSQ, "")).isEqualTo(1);
        String report = Files.readString(folder.resolve("study.html"));
        assertThat(computed(subject(HEAD), design, LSQ, "")).isZero();
        assertThat(Files.readString(folder.resolve("study.html"))).isEqualTo(report);

        try (Stream<Path> files = Files.list(folder.resolve("cells"))) {
            List<Path> cells = files.toList();
            Files.writeString(cells.get(0), Files.readString(cells.get(0)).substring(0, 100));
            Files.writeString(cells.get(1), "{}");
        }
        assertThat(computed(subject(HEAD), design, LSQ, "")).isEqualTo(2);
    }

    @Test
    void onlyCellsThatWouldComeOutTheSameAreReused() throws IOException {
        Design design = design(1, 0.5);
        Volume smallerMask =
                new Volume(HEAD.brain().geometry(), HEAD.brain().values().clone());
        smallerMask.values()[smallerMask.geometry().shape().index(2, 10, 14)] = 0;
        assertThat(computed(subject(HEAD), design, LSQ, "1")).isOne();

        assertThat(computed(subject(HEAD), design, Settings.of(Method.JOINT).withThreads(1), "1"))
                .as("threads")
                .isZero();
        assertThat(computed(subject(HEAD), design(1, 0.5, 0.6), LSQ, "1"))
                .as("a wider grid")
                .isOne();
        assertThat(computed(subject(new Simulation(FULL.withSnr(51))), design, LSQ, "1"))
                .as("samples")
                .isOne();
        assertThat(computed(new Subject(HEAD.scan(), null, HEAD.brain(), Map.of(), List.of()), design, LSQ, "1"))
                .as("B1")
                .isOne();
        assertThat(computed(new Subject(HEAD.scan(), HEAD.b1(), smallerMask, Map.of(), List.of()), design, LSQ, "1"))
                .as("mask")
                .isOne();
        assertThat(computed(subject(HEAD), design(2, 0.5), LSQ, "1")).as("seed").isOne();
        assertThat(computed(subject(HEAD), design, LSQ.withMaxIterations(2).withThreads(1), "1"))
                .as("settings")
                .isOne();
        assertThat(computed(subject(HEAD), design, LSQ, "2")).as("software").isOne();
    }

    @Test
    void whatCannotBeStudiedIsRefusedBeforeAnyWork() {
        assertThatThrownBy(() -> new Study(subject(TinyScan.SIMULATION), design(1, 0.4), LSQ))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("fully sampled");
        assertThatThrownBy(() -> new Study(subject(HEAD), design(1, 0.5, 0.9), LSQ))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("Lower the rate");
        var oneImage = new Simulation(FULL.withProtocol(Protocol.of(List.of(5.0), 36, List.of(7.0))));
        assertThatThrownBy(() -> new Study(subject(oneImage), design(1, 0.5), LSQ))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("gives none");
    }

    @Test
    void aScanWithOneFlipAngleIsScoredOnR2starAlone() throws IOException {
        computed(
                subject(new Simulation(FULL.withProtocol(Protocol.of(List.of(10.0), 36, List.of(7.0, 23.0))))),
                design(1, 0.5),
                LSQ,
                "");
        assertThat(Files.readAllLines(folder.resolve("study.csv")).getLast()).matches("lsq,vd,U2,0.5,,0\\.\\d+,,,,,.*");
        assertThat(folder.resolve("reference_" + MapKind.T1.suffix() + ".nii.gz"))
                .doesNotExist();
    }

    @Test
    void aDivergedCellHasNoScoreAndAllTextStaysText() throws IOException {
        String text = "=1+1,\"<script>x</script>%s";
        var design = new Design(
                text,
                List.of(new Variant(Method.GRASP, 10)),
                List.of(Density.VARIABLE),
                List.of(Scheme.U2),
                List.of(0.5),
                16,
                1);
        var subject = new Subject(HEAD.scan(), null, HEAD.brain(), Map.of(), List.of(text));
        var cell = new Cell(Status.DIVERGED, text, 1, Map.of(), List.of());
        List<Row> rows = List.of(
                new Row(new Undersampling(Density.VARIABLE, Scheme.U2, 0.5, 16, 1), 384, Double.NaN, List.of(cell)));

        assertThat(StudyCsv.of(design, rows))
                .endsWith("grasp:10,vd,U2,0.5,,,,,,,diverged,0,1.00,384,,16,1,\"'=1+1,\"\"<script>x</script>%s\"\r\n");
        assertThat(StudyPage.of(subject, design, new Reference(lsq(HEAD), subject), rows)
                        .replaceAll("base64,[^\"]+", ""))
                .contains("<h1>&#61;1+1,&quot;&lt;script&gt;x&lt;/script&gt;%s</h1>", "diverged</td>")
                .doesNotContain("<script", "NaN", "Infinity", "http:", "https:");
    }
}
