package org.relaxmap.formats.dicom;

import java.util.List;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Named;
import org.relaxmap.mri.Volume;

/** The kinds of DICOM object that a map can become. */
public enum DicomFormat implements Named {
    /** A 16-bit MR Image for each slice. */
    CLASSIC,
    /** One object of 32-bit floats for the whole map. */
    PARAMETRIC_MAP;

    /** The instances of one series. They share the map's array. */
    public List<Instance> series(MapKind kind, Volume map, DicomIdentity identity, Provenance provenance) {
        var series = new MapSeries(this, Quantity.of(kind), identity, provenance);
        return switch (this) {
            case CLASSIC -> ClassicImages.of(series, map);
            case PARAMETRIC_MAP -> List.of(ParametricMap.of(series, map));
        };
    }
}
