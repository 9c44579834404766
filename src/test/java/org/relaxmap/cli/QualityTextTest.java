package org.relaxmap.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.TissueSummary;
import org.relaxmap.mri.TissueSummary.Quartiles;
import org.relaxmap.pipeline.results.Report;
import org.relaxmap.pipeline.results.TissueValues;

class QualityTextTest {
    private final StringWriter out = new StringWriter();

    @Test
    void theTableLeavesOutArbitraryUnitsAndMarksAClassWithoutValues() {
        var values = new Quartiles(0.8123, 0.85, 0.9);
        QualityText.printTissues(
                TissueValues.of(List.of(
                        new TissueSummary("white-matter", 512.25, Map.of(MapKind.T1, values, MapKind.PD, values)),
                        new TissueSummary("fluid", 3, Map.of()))),
                new PrintWriter(out));
        assertThat(out.toString()
                        .strip()
                        .lines()
                        .skip(1)
                        .map(line -> line.strip().replaceAll(" {2,}", "|")))
                .containsExactly("white matter|fluid", "Volume (ml)|512|3", "T1 (s)|0.85 (0.812 to 0.9)|-");
    }

    @Test
    void whatWasCorrectedIsSaidBeforeTheVerdict() {
        QualityText.printVerdict(
                Report.Quality.of(List.of(
                        Finding.corrected(FindingKind.SPIKES, "Two spikes were removed."),
                        Finding.of(FindingKind.RESTLESS, Finding.Severity.UNUSABLE, "It moved."))),
                new PrintWriter(out));
        assertThat(out.toString().lines())
                .containsExactly(
                        "Corrected: Two spikes were removed.",
                        "Quality verdict: unusable. Causes: restless. Corrected: spikes.");
    }
}
