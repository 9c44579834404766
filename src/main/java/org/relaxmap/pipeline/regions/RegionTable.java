package org.relaxmap.pipeline.regions;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.relaxmap.formats.Notes;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Volume;

/** Regions on the maps' grid, and regions.csv. */
public final class RegionTable {
    private static final String HEADER =
            "label,name,volumeMl,map,unit,voxels,median,lowerQuartile,upperQuartile,mean,standardDeviation\r\n";

    /** @param volumeMl in the label image, whether or not the scan covers it */
    record Region(int label, String name, double volumeMl, int[] voxels) {}

    private final List<Region> regions;

    RegionTable(List<Region> regions) {
        this.regions = regions;
    }

    /** A row for each map in each region, over the voxels that have a true value. */
    public String csv(Map<MapKind, Volume> maps, Volume mask) throws IOException {
        var table = new StringBuilder(HEADER);
        for (Region region : regions) {
            for (Map.Entry<MapKind, Volume> map : new TreeMap<>(maps).entrySet()) {
                if (map.getKey().role() == MapKind.Role.TISSUE) {
                    CSVFormat.RFC4180.printRecord(
                            table, row(region, map.getKey(), map.getValue().values(), mask.values()));
                }
            }
        }
        return table.toString();
    }

    private static Object[] row(Region region, MapKind kind, float[] map, float[] mask) {
        // A fitted value may be zero, but a map of the brain alone is zero where it has none.
        double[] values = IntStream.of(region.voxels)
                .filter(i -> mask[i] > 0 && (map[i] != 0 || kind.fitted() != null))
                .mapToDouble(i -> map[i])
                .toArray();
        // The quartiles of R and NumPy.
        Percentile percentile = new Percentile().withEstimationType(Percentile.EstimationType.R_7);
        percentile.setData(values);
        List<Object> cells = new ArrayList<>(List.of(
                region.label,
                // A spreadsheet would run such a name as a formula.
                region.name.replaceFirst("^[=+\\-@\\t\\r]", "'$0"),
                Notes.number(region.volumeMl),
                kind.suffix(),
                kind.unit(),
                values.length));
        DoubleStream.of(
                        percentile.evaluate(50),
                        percentile.evaluate(25),
                        percentile.evaluate(75),
                        StatUtils.mean(values),
                        values.length > 1 ? Math.sqrt(StatUtils.variance(values)) : Double.NaN)
                .forEach(value -> cells.add(Double.isNaN(value) ? "" : Notes.number(value)));
        return cells.toArray();
    }
}
