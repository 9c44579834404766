package org.relaxmap.pipeline.results;

import java.util.ArrayList;
import java.util.List;
import org.relaxmap.engine.Reconstruction;
import org.relaxmap.formats.picture.Canvas;
import org.relaxmap.formats.picture.Canvas.Anchor;
import org.relaxmap.formats.picture.Scale;
import org.relaxmap.formats.picture.Section;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Volume;

/** Lays out preview.png: the verdict, and a column for each map with its title, its three planes and its colour bar. */
final class Preview {
    private static final int MARGIN = 20;
    private static final int GAP = 12;
    private static final int TITLE_HEIGHT = 56;
    private static final int BAR_HEIGHT = 48;
    private static final int FOOTER_HEIGHT = 32;
    private static final int NARROW_COLUMN = 320;
    private static final int WIDE_COLUMN = 480;

    private record MapColumn(String title, Volume volume, Scale scale) {}

    private Preview() {}

    static Canvas of(Reconstruction result, Report.Quality quality) {
        List<MapColumn> columns = columns(result);
        List<Section> sections = Section.through(result.mask());
        int side = columns.size() > 2 ? NARROW_COLUMN : WIDE_COLUMN;
        double pixelsPerMm = side
                / sections.stream()
                        .mapToDouble(s -> Math.max(s.widthMm(), s.heightMm()))
                        .max()
                        .orElseThrow();
        List<Canvas> strips = columns.stream()
                .map(column -> strip(column, sections, side, pixelsPerMm))
                .toList();

        int width = MARGIN + strips.size() * (side + MARGIN);
        Canvas banner = PreviewBanner.of(quality, width, MARGIN);
        var canvas = new Canvas(width, banner.height() + strips.getFirst().height() + FOOTER_HEIGHT);
        canvas.paste(banner, 0, 0);
        for (int i = 0; i < strips.size(); i++) {
            canvas.paste(strips.get(i), MARGIN + i * (side + MARGIN), banner.height());
        }
        canvas.text(
                "Relaxmap. For research, not for diagnosis.",
                MARGIN,
                canvas.height() - FOOTER_HEIGHT / 2 - 2,
                Anchor.START,
                13,
                0x8A9099);
        return canvas;
    }

    private static List<MapColumn> columns(Reconstruction result) {
        List<MapColumn> columns = new ArrayList<>();
        for (MapKind kind : MapKind.values()) {
            Volume map = result.maps().get(kind);
            if (map != null && kind.role() == MapKind.Role.TISSUE) {
                columns.add(new MapColumn(
                        kind.label() + " (" + kind.unit() + ")",
                        map,
                        Scale.standard(kind, map, result.maps().getOrDefault(MapKind.BRAIN_MASK, map))));
            }
        }
        if (columns.isEmpty()) {
            Volume image = result.images().getFirst();
            columns.add(new MapColumn("Magnitude (arbitrary)", image, Scale.ofImage(image)));
        }
        return columns;
    }

    private static Canvas strip(MapColumn column, List<Section> sections, int width, double pixelsPerMm) {
        List<Canvas> panels = sections.stream()
                .map(section -> section.draw(column.volume, column.scale, pixelsPerMm))
                .toList();
        var strip = new Canvas(
                width,
                TITLE_HEIGHT
                        + panels.stream()
                                .mapToInt(panel -> panel.height() + GAP)
                                .sum()
                        + BAR_HEIGHT);
        strip.text(column.title, width / 2, TITLE_HEIGHT / 2 + 2, Anchor.MIDDLE, 22, 0xFFFFFF);
        int top = TITLE_HEIGHT;
        for (Canvas panel : panels) {
            strip.paste(panel, (width - panel.width()) / 2, top);
            top += panel.height() + GAP;
        }
        strip.paste(column.scale.bar(width - 2 * MARGIN), MARGIN, top + GAP / 2);
        return strip;
    }
}
