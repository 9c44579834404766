package org.relaxmap.formats.dicom;

import org.relaxmap.mri.MapKind;

/**
 * What a map measures, in DICOM's codes and units.
 *
 * @param factor from the unit of {@link MapKind} to this one
 * @param finestStep the value of one stored level, unless the map's range needs more; 0 when the unit is arbitrary
 * @param imageType the third value of a classic image's type
 */
record Quantity(
        MapKind kind, String code, String meaning, Unit unit, double factor, double finestStep, String imageType) {
    /** A UCUM unit. */
    record Unit(String code, String meaning, String label) {}

    private static final Unit MILLISECOND = new Unit("ms", "millisecond", "ms");
    private static final Unit PER_SECOND = new Unit("/s", "per second", "1/s");
    private static final Unit ARBITRARY = new Unit("[arb'U]", "arbitrary unit", "a.u.");

    static Quantity of(MapKind kind) {
        return switch (kind) {
            case T1 -> new Quantity(kind, "113063", "T1", MILLISECOND, 1000, 1, "T1 MAP");
            case R2STAR -> new Quantity(kind, "126395", "R2*", PER_SECOND, 1, 0.01, "OTHER");
            case T2STAR -> new Quantity(kind, "113064", "T2*", MILLISECOND, 1000, 0.1, "OTHER");
            case PD -> new Quantity(kind, "113058", "Proton Density", ARBITRARY, 1, 0, "DENSITY MAP");
        };
    }

    /** An item of the real-world value mapping, still without the range of stored values that it covers. */
    DataSet mapping(double slope, double intercept) {
        return new DataSet()
                .text(Tag.LUT_EXPLANATION, meaning + " (" + unit.label() + ")")
                .text(Tag.LUT_LABEL, kind.suffix())
                .sequence(Tag.MEASUREMENT_UNITS_CODE_SEQUENCE, coded(unit.code(), "UCUM", unit.meaning()))
                .sequence(
                        Tag.QUANTITY_DEFINITION_SEQUENCE,
                        new DataSet()
                                .text(Tag.VALUE_TYPE, "CODE")
                                .sequence(Tag.CONCEPT_NAME_CODE_SEQUENCE, coded("246205007", "SCT", "Quantity"))
                                .sequence(Tag.CONCEPT_CODE_SEQUENCE, coded(code, "DCM", meaning)))
                .decimal(Tag.REAL_WORLD_VALUE_SLOPE, slope)
                .decimal(Tag.REAL_WORLD_VALUE_INTERCEPT, intercept);
    }

    private static DataSet coded(String value, String scheme, String meaning) {
        return new DataSet()
                .text(Tag.CODE_VALUE, value)
                .text(Tag.CODING_SCHEME_DESIGNATOR, scheme)
                .text(Tag.CODE_MEANING, meaning);
    }
}
