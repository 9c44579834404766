package org.relaxmap.pipeline.results;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.relaxmap.formats.Notes;
import org.relaxmap.mri.TissueSummary;

/**
 * A {@link TissueSummary} as the report and tissues.csv give it.
 *
 * @param maps by the name of each map's file, less its ending
 */
public record TissueValues(String name, double volumeMl, Map<String, MapValues> maps) {
    /** @param typicalError the median of the voxels' expected errors; null for a job without error bars */
    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record MapValues(
            String unit,
            double lowerQuartile,
            double median,
            double upperQuartile,
            @Nullable Double typicalError) {}

    public static List<TissueValues> of(List<TissueSummary> tissues) {
        return tissues.stream().map(TissueValues::of).toList();
    }

    private static TissueValues of(TissueSummary tissue) {
        Map<String, MapValues> maps = new LinkedHashMap<>();
        new TreeMap<>(tissue.maps())
                .forEach((kind, values) -> maps.put(
                        kind.suffix(),
                        new MapValues(
                                kind.unit(),
                                rounded(values.lower()),
                                rounded(values.median()),
                                rounded(values.upper()),
                                tissue.typicalErrors().containsKey(kind)
                                        ? rounded(tissue.typicalErrors().get(kind))
                                        : null)));
        return new TissueValues(tissue.name(), rounded(tissue.volumeMl()), maps);
    }

    /** A row for each map in each tissue. No cell needs quotes, and none comes from a user. */
    static String csv(List<TissueValues> tissues) {
        var table = new StringBuilder("tissue,volumeMl,map,unit,median,lowerQuartile,upperQuartile\r\n");
        for (TissueValues tissue : tissues) {
            tissue.maps()
                    .forEach((map, values) -> table.append(String.join(
                                    ",",
                                    tissue.name(),
                                    Notes.number(tissue.volumeMl()),
                                    map,
                                    values.unit(),
                                    Notes.number(values.median()),
                                    Notes.number(values.lowerQuartile()),
                                    Notes.number(values.upperQuartile())))
                            .append("\r\n"));
        }
        return table.toString();
    }

    private static double rounded(double value) {
        return Double.parseDouble(Notes.number(value));
    }
}
