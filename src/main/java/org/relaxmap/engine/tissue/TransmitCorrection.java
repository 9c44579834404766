package org.relaxmap.engine.tissue;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.relaxmap.engine.correction.Remedy;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.maps.B1Source;
import org.relaxmap.engine.maps.FittedMaps;
import org.relaxmap.engine.quality.Harm;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.Finding.Severity;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.MapKind;
import org.relaxmap.numerics.Quantiles;

/** Takes the transmit field from the brain itself where none was measured. Where one was, it checks that by the same fit. */
public record TransmitCorrection(Compute compute, ResidualField field) implements Remedy<FittedMaps> {

    public static Remedy<FittedMaps> measure(Compute compute, FittedMaps maps) {
        Geometry grid = maps.images().grid();
        boolean measured = maps.b1Source() == B1Source.MEASURED;
        // Without R2*, the outline takes in some muscle. That still serves an estimate, but would blame a right map.
        List<MapKind> needed = measured ? List.of(MapKind.T1, MapKind.R2STAR) : List.of(MapKind.T1);
        if (!maps.values().keySet().containsAll(needed)
                || BrainCriteria.ofGrid(grid.shape(), grid.voxelSizeMm()).isPresent()) {
            return Remedy.none();
        }
        var cells = new Cells(compute, grid.shape(), grid.voxelSizeMm());
        CellMaps onCells = CellMaps.of(cells, VoxelMaps.of(maps.values(), maps.misplaced()));
        if (measured) {
            return B1Mismatch.of(onCells, maps.images());
        }
        return ResidualField.of(onCells)
                .<Remedy<FittedMaps>>map(field -> new TransmitCorrection(compute, field))
                .orElse(Remedy.none());
    }

    @Override
    public FittedMaps applyTo(FittedMaps maps) {
        return maps.withEstimate(compute, field.cells().interpolated(field.values()));
    }

    @Override
    public List<Finding> findings(boolean applied) {
        var percent = new Quantiles(field.brain().stream(), i -> 100 * Math.exp(field.log()[i]));
        String seen = String.format(
                Locale.ROOT,
                "The brain's white matter shows a transmit field of %.0f to %.0f %% of its mean.",
                percent.at(1),
                percent.at(99));
        String outcome = applied
                ? " That was divided out, but the mean itself is unknown: all of T1 may be off by one factor, often by 10 %. So compare only within this scan, and not a change that is several centimetres wide."
                : " That was left in T1, since its correction is switched off. " + Harm.SWITCH_ON;
        return List.of(new Finding(FindingKind.B1_ESTIMATED, Severity.DOUBTFUL, seen + outcome, applied, Map.of())
                .with("lowestPercent", percent.at(1))
                .with("highestPercent", percent.at(99)));
    }
}
