package org.relaxmap.mri;

import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The maps. Each is declared here alone, and reaches the fit, the results, the report, the preview, DICOM, BIDS and the console
 * from here. A new one goes last, since its place gives its DICOM series number.
 */
public enum MapKind {
    T1(
            "T1map",
            "T1",
            "s",
            Role.TISSUE,
            "lipari",
            3,
            "Longitudinal relaxation time.",
            "anat/T1map",
            Fitted.as(Parameter.T1),
            new Dicom("DCM", "113063", "T1", "T1 MAP", 1)),
    R2STAR(
            "R2starmap",
            "R2*",
            "1/s",
            Role.TISSUE,
            "navia",
            50,
            "Effective transverse relaxation rate.",
            "anat/R2starmap",
            Fitted.as(Parameter.R2STAR),
            new Dicom("DCM", "126395", "R2*", "OTHER", 0.01)),
    T2STAR(
            "T2starmap",
            "T2*",
            "s",
            Role.TISSUE,
            "navia",
            0.12,
            "Effective transverse relaxation time.",
            "anat/T2starmap",
            new Fitted(Parameter.R2STAR, r2star -> Math.min(1 / r2star, Fitted.MAX_T2STAR_SECONDS)),
            new Dicom("DCM", "113064", "T2*", "OTHER", 0.1)),
    PD(
            "PDmap",
            "PD",
            "arbitrary",
            Role.TISSUE,
            "gray",
            0,
            "Proton density, uncalibrated: the receive field of the coils is not divided out.",
            "anat/PDmap",
            Fitted.as(Parameter.PROTON_DENSITY),
            new Dicom("DCM", "113058", "Proton Density", "DENSITY MAP", 0)),
    PD_PERCENT(
            "PDpercent",
            "Calibrated PD",
            "percent",
            Role.TISSUE,
            "gray",
            100,
            "Proton density in percent of water: free of the receive field, and scaled by that of white matter.",
            "anat/desc-percent_PDmap",
            null,
            new Dicom("DCM", "113058", "Proton Density", "DENSITY MAP", 0.01)),
    RECEIVE_FIELD(
            "RB1map",
            "Receive field",
            "arbitrary",
            Role.FIELD,
            "batlow",
            0,
            "The receive field that was divided out of proton density.",
            "fmap/RB1map",
            null,
            new Dicom(Dicom.OUR_SCHEME, "RB1", "Receive field", "OTHER", 0)),
    BRAIN_MASK(
            "brainmask",
            "Brain mask",
            "none",
            Role.MASK,
            "gray",
            1,
            "1 in the brain, as the maps themselves show it, and 0 elsewhere.",
            "anat/desc-brain_mask",
            null,
            new Dicom(Dicom.OUR_SCHEME, "BRAINMASK", "Brain mask", "OTHER", 1)),
    R1(
            "R1map",
            "R1",
            "1/s",
            Role.TISSUE,
            "lipari",
            2,
            "Longitudinal relaxation rate.",
            "anat/R1map",
            new Fitted(Parameter.T1, t1 -> 1 / t1),
            new Dicom("DCM", "126393", "R1", "OTHER", 0.001)),
    MT_SATURATION(
            "MTsat",
            "MTsat",
            "percent",
            Role.TISSUE,
            "gray",
            3,
            "Magnetisation-transfer saturation by one pulse at its nominal B1, in the exact form of Helms et al. (MRM 60:1396, 2008), with the hMRI toolbox's correction for B1 (C = 0.4).",
            "anat/MTsat",
            new Fitted(Parameter.MT_SATURATION, share -> 100 * share),
            new Dicom(Dicom.OUR_SCHEME, "MTSAT", "MT saturation", "OTHER", 0.001));

    /** What a map's values belong to. */
    public enum Role {
        TISSUE,
        /** The scanner's coils. */
        FIELD,
        /** A region, as ones and zeros. */
        MASK
    }

    /** How a map follows from a parameter of the fit. With no conversion, it holds the parameter itself. */
    public record Fitted(Parameter parameter, @Nullable DoubleUnaryOperator conversion) {
        /** T2* is capped, since R2* may be zero. */
        public static final double MAX_T2STAR_SECONDS = 1;

        static Fitted as(Parameter parameter) {
            return new Fitted(parameter, null);
        }

        public double from(double value) {
            return conversion == null ? value : conversion.applyAsDouble(value);
        }
    }

    /**
     * What DICOM calls a map's quantity.
     *
     * @param imageType the third value of a classic image's type
     * @param finestStep the value of one stored level in DICOM's unit; 0 when the unit is arbitrary
     */
    public record Dicom(String scheme, String code, String meaning, String imageType, double finestStep) {
        /** For what the standard has no code for. A private scheme's name starts with 99. */
        static final String OUR_SCHEME = "99RELAXMAP";
    }

    private final String suffix;
    private final String label;
    private final String unit;
    private final Role role;
    private final String colours;
    private final double scaleTop;
    private final String description;
    private final String bidsName;

    @SuppressWarnings("ImmutableEnumChecker") // Its function has no state.
    private final @Nullable Fitted fitted;

    @SuppressWarnings("ImmutableEnumChecker") // A record of text and a number.
    private final Dicom dicom;

    MapKind(
            String suffix,
            String label,
            String unit,
            Role role,
            String colours,
            double scaleTop,
            String description,
            String bidsName,
            @Nullable Fitted fitted,
            Dicom dicom) {
        this.suffix = suffix;
        this.label = label;
        this.unit = unit;
        this.role = role;
        this.colours = colours;
        this.scaleTop = scaleTop;
        this.description = description;
        this.bidsName = bidsName;
        this.fitted = fitted;
        this.dicom = dicom;
    }

    /** The name of its file, less {@code .nii.gz}. */
    public String suffix() {
        return suffix;
    }

    /** Whether its voxels can have an expected error: those of the fit do, and what is a multiple of them. */
    public boolean hasError() {
        return role == Role.TISSUE;
    }

    public String label() {
        return label;
    }

    public String unit() {
        return unit;
    }

    public Role role() {
        return role;
    }

    /** The name of the colour map that the preview and the console show it in. */
    public String colours() {
        return colours;
    }

    /** Where the preview's scale ends, in its unit, so that visits can be compared; 0 when the unit is arbitrary. */
    public double scaleTop() {
        return scaleTop;
    }

    /** A sentence. */
    public String description() {
        return description;
    }

    /** Its folder in a BIDS dataset, a slash, and the end of its name there. */
    public String bidsName() {
        return bidsName;
    }

    /** Null for a map that a later stage makes. */
    public @Nullable Fitted fitted() {
        return fitted;
    }

    public Dicom dicom() {
        return dicom;
    }
}
