package org.relaxmap.engine.tissue;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.relaxmap.mri.MapKind;
import org.relaxmap.numerics.Quantiles;

/**
 * A brain's results against the truth, for the tests and for bench/tissues.
 *
 * @param lost the share of the true brain that the mask leaves out
 * @param percentNrmse in the true brain, with no gain divided out
 * @param medians each map's median over that of the same voxels' truth
 */
record TissueFigures(double dice, double lost, double percentNrmse, Map<TissueClass, Map<MapKind, Double>> medians) {
    /** The truth's proton density is 1 in water. */
    static TissueFigures of(MapSet fitted, Brain brain, MapSet truth, float[] trueBrain, double whiteMatterPercent) {
        Map<MapKind, float[]> maps = brain.maps(whiteMatterPercent);
        maps.putAll(fitted.maps());
        float[] mask = maps.get(MapKind.BRAIN_MASK);
        float[] percent = maps.get(MapKind.PD_PERCENT);
        float[] water = truth.get(MapKind.PD);
        int[] inside =
                IntStream.range(0, mask.length).filter(i -> trueBrain[i] > 0).toArray();
        double both = IntStream.of(inside).mapToDouble(i -> mask[i]).sum();
        double found = IntStream.range(0, mask.length).mapToDouble(i -> mask[i]).sum();
        double error = IntStream.of(inside)
                .mapToDouble(i -> Math.pow(percent[i] / 100 - water[i], 2))
                .sum();
        double norm = IntStream.of(inside).mapToDouble(i -> water[i] * water[i]).sum();
        Map<TissueClass, Map<MapKind, Double>> medians = new EnumMap<>(TissueClass.class);
        for (TissueClass kind : List.of(TissueClass.WHITE_MATTER, TissueClass.GREY_MATTER)) {
            Map<MapKind, Double> ratios = new EnumMap<>(MapKind.class);
            for (MapKind map : List.of(MapKind.T1, MapKind.R2STAR, MapKind.PD_PERCENT)) {
                float[] wanted = map == MapKind.PD_PERCENT ? water : truth.get(map);
                double unit = map == MapKind.PD_PERCENT ? 100 : 1;
                var same = new Quantiles(
                        brain.segmentation().reported(kind).filter(i -> trueBrain[i] > 0), i -> unit * wanted[i]);
                ratios.put(map, brain.segmentation().median(kind, maps.get(map)) / same.median());
            }
            medians.put(kind, ratios);
        }
        return new TissueFigures(
                2 * both / (found + inside.length), 1 - both / inside.length, Math.sqrt(error / norm), medians);
    }

    @Override
    public String toString() {
        var text = new StringBuilder(
                String.format("Dice %.3f, lost %.2f %%, PDpercent NRMSE %.4f", dice, 100 * lost, percentNrmse));
        medians.forEach((kind, ratios) -> {
            text.append("; ").append(kind.id());
            ratios.forEach((map, ratio) -> text.append(String.format(" %s %+.1f %%", map.suffix(), 100 * (ratio - 1))));
        });
        return text.toString();
    }
}
