package org.relaxmap.simulation.study;

import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.relaxmap.engine.Reconstruction;
import org.relaxmap.formats.picture.ColourMap;
import org.relaxmap.formats.picture.Scale;
import org.relaxmap.formats.picture.Section;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Volume;
import org.relaxmap.simulation.Score;
import org.relaxmap.simulation.study.Cell.Scored;

/** The full scan's maps and the mask: what every cell is scored against, and drawn like. */
final class Reference {
    private static final double PICTURE_PIXELS = 256;

    /** Error maps end at about this share of the map's mean, and at half of it for proton density, which errs less. */
    private static final double ERROR_RANGE = 0.35;

    private final Map<MapKind, Panel> panels = new EnumMap<>(MapKind.class);
    private final Map<MapKind, Volume> truth;
    private final Volume mask;
    private final int[] voxels;
    private final Section section;

    record Panel(Volume map, Scale scale, Scale errorScale) {}

    Reference(Reconstruction full, Subject subject) {
        truth = subject.truth();
        mask = subject.mask() == null ? Masks.tissue(full) : Masks.given(subject.mask(), full);
        voxels = IntStream.range(0, mask.values().length)
                .filter(i -> mask.values()[i] > 0)
                .toArray();
        if (voxels.length == 0) {
            throw new BadInputException(
                    subject.mask() == null
                            ? "No tissue could be found in the scan to count errors in. Give a mask."
                            : "The mask has no voxel above zero inside the scanned object. Check that it is in the scan's coordinates.");
        }
        section = Section.through(mask).stream()
                .max(Comparator.comparingDouble(s -> s.widthMm() * s.heightMm()))
                .orElseThrow();
        for (MapKind kind : Score.KINDS) {
            Volume map = full.maps().get(kind);
            if (map != null) {
                double mean = IntStream.of(voxels)
                        .mapToDouble(i -> map.values()[i])
                        .average()
                        .orElseThrow();
                double range = ERROR_RANGE * mean / (kind == MapKind.PD ? 2 : 1);
                panels.put(kind, new Panel(map, Scale.of(kind, map), Scale.upTo(ColourMap.MAGMA, range)));
            }
        }
    }

    Map<MapKind, Panel> panels() {
        return panels;
    }

    List<MapKind> kinds() {
        return List.copyOf(panels.keySet());
    }

    Volume mask() {
        return mask;
    }

    int voxels() {
        return voxels.length;
    }

    boolean knowsTruth() {
        return !truth.isEmpty();
    }

    Map<MapKind, Scored> score(Map<MapKind, Volume> maps) {
        Map<MapKind, Double> againstTruth = Score.nrmse(maps, truth, mask);
        Map<MapKind, Scored> scores = new EnumMap<>(MapKind.class);
        panels.forEach((kind, panel) -> {
            Volume map = Score.comparable(kind, Objects.requireNonNull(maps.get(kind)), panel.map, mask);
            Volume error = Volume.of(
                    mask.geometry(),
                    i -> mask.values()[i] > 0
                            ? Math.abs(map.values()[i] - panel.map.values()[i])
                            : 0);
            scores.put(
                    kind,
                    new Scored(
                            Score.nrmse(map, panel.map, mask),
                            againstTruth.get(kind),
                            picture(map, panel.scale),
                            picture(error, panel.errorScale)));
        });
        return scores;
    }

    byte[] picture(Volume volume, Scale scale) {
        double pixelsPerMm = PICTURE_PIXELS / Math.max(section.widthMm(), section.heightMm());
        return section.draw(volume, scale, pixelsPerMm).png(scale.colours());
    }
}
