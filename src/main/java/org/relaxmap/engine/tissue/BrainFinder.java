package org.relaxmap.engine.tissue;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.maps.B1Source;
import org.relaxmap.engine.tissue.BrainSearch.NoBrain;
import org.relaxmap.engine.tissue.Segmentation.Surroundings;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.Shape;

/**
 * Looks for a brain in the fitted maps of one grid: first its outline, white matter and receive field on cells, and
 * then its mask and classes voxel by voxel.
 */
public record BrainFinder(Compute compute, Shape box, Vec3 voxelMm, B1Source b1) {
    private static final double EDGE_MM = 3;

    // Shares of the outline within that width. The mask lies a millimetre beyond it, and the field is known for 3.5 mm.
    private static final double MASKED = 0.38;
    private static final double FIELD_KNOWN = 0.12;

    /** Of the proton density that the field leads one to expect of water. The mask's rim of bone has less. */
    private static final double MIN_WATER = 0.45;

    /** {@code leftOut} are the voxels that have no true value. They help to outline the brain, and count for nothing else. */
    public BrainSearch search(Map<MapKind, float[]> fitted, BitSet leftOut) {
        if (!fitted.keySet().containsAll(List.of(MapKind.T1, MapKind.R2STAR, MapKind.PD))) {
            return new NoBrain("it takes both T1 and R2* to recognise one, and this protocol does not give both");
        }
        Optional<String> objection = BrainCriteria.ofGrid(box, voxelMm);
        if (objection.isPresent()) {
            return new NoBrain(objection.get());
        }
        VoxelMaps voxels = VoxelMaps.of(fitted, leftOut);
        var cells = new Cells(compute, box, voxelMm);
        CellMaps maps = CellMaps.of(cells, voxels);
        BrainOutline outline = BrainOutline.of(maps);
        objection = BrainCriteria.ofShape(cells, outline);
        if (objection.isPresent()) {
            return new NoBrain(objection.get());
        }
        float[] whiteR1 = WhiteMatterLevel.of(maps, outline, b1 != B1Source.NONE);
        float[] t1OverWhite = cells.of(i -> whiteR1[i] / maps.r1()[i]);
        objection = BrainCriteria.ofTissues(cells, outline, t1OverWhite, b1 == B1Source.MEASURED);
        if (objection.isPresent()) {
            return new NoBrain(objection.get());
        }
        return measure(voxels, maps, outline, whiteR1, t1OverWhite);
    }

    /** Takes the outline for a brain's. */
    BrainSearch measure(VoxelMaps voxels, CellMaps maps, BrainOutline outline, float[] whiteR1, float[] t1OverWhite) {
        Cells cells = maps.cells();
        float[] logField = new ReceiveField(maps, outline, t1OverWhite).log();
        float[] share = cells.share(outline.whole()::get, EDGE_MM);
        float[] mask = cells.interpolated(share);
        float[] field = cells.interpolated(cells.of(i -> Math.exp(Math.clamp(logField[i], -10, 10))));
        float[] tissue = new float[box.size()];
        compute.parallel().forEach(box.nx(), x -> {
            for (int i = box.indexZFastest(x, 0, 0), end = i + box.planeSize(); i < end; i++) {
                boolean signal = voxels.protonDensity()[i] > 0;
                field[i] = signal && mask[i] > FIELD_KNOWN ? field[i] : 0;
                mask[i] = signal && mask[i] > MASKED ? 1 : 0;
                tissue[i] = !voxels.leftOut().get(i) && voxels.density(i) > MIN_WATER * field[i] ? mask[i] : 0;
            }
        });
        var segmentation =
                new Segmentation(compute, box, voxelMm, voxels, tissue, Surroundings.of(maps, outline, whiteR1));
        return segmentation.reported(TissueClass.WHITE_MATTER).findAny().isEmpty()
                ? new NoBrain("no voxel holds white matter alone")
                : new Brain(voxels, mask, field, segmentation, b1 == B1Source.MEASURED);
    }
}
