package org.relaxmap.mri;

/** The catalogue of all that a {@link Finding} can be about. A test holds the table in docs/findings.md to it. */
public enum FindingKind implements Named {
    // Reading the raw data
    HEADER_ENCODING("The header is not in the encoding that it states."),
    HEADER_MISMATCH("The header contradicts itself or the records."),
    HEADER_UNITS("The header gives a length or a time in another unit than the standard's."),
    GEOMETRY_UNKNOWN("The slab's position, orientation or size is missing or unsound."),
    PROTOCOL_UNSTATED("A scan of one image states no usable protocol."),
    OTHER_SEQUENCE("The header names a sequence that is not a spoiled gradient echo."),
    SEQUENCE_MISSING("A Pulseq scan came without its .seq file, so its geometry is a guess."),
    SEQUENCE_UNCONFIRMED("The raw file holds no hash by which to confirm its .seq file."),
    SEQUENCE_MIRRORED("A Pulseq sequence numbers its lines so that the image is probably mirrored."),
    OPTION_OVERRIDES_HEADER("An option replaced a value of the header."),
    OPTION_AGAINST_HEADER("An option contradicts the header, and is probably wrong."),
    OPTION_AGAINST_DATA("An option contradicts the samples, and is probably wrong."),
    OPTION_UNUSED("An option or a calibration has no effect on this scan or method."),
    COUNTER_REASSIGNED("Echoes, slices or lines were counted in another counter than the usual one."),
    RECORDS_LEFT_OUT("Records that are no part of the images were left out."),
    SLICE_EMPTY("A slice holds no measurement."),
    REPEATS_AVERAGED("Lines that were acquired more than once were averaged."),
    UNLIKE_REPEATS("Repeats of a line differ by more than their noise."),
    NOISE_ESTIMATED("The noise was estimated from the scan, for want of noise records."),
    NOISE_LEFT_OUT("Noise records that cannot be used were left out."),
    CONTRAST_MISSING("The scan has fewer contrasts than its header announces."),
    MAPS_MISSING("The protocol does not determine every map."),
    CONTRAST_EMPTY("A contrast holds zeros or noise alone."),
    CONTRAST_INCOMPLETE("A contrast stopped part-way."),
    CENTRE_MISSING("A contrast lacks the centre of k-space."),
    UNEVEN_SAMPLING("One contrast has far fewer lines than another."),
    SIGNAL_RISES("The signal grows from echo to echo."),

    // Reading images
    IMAGES_UNLIKE("Images differ in their resolution, their shading or the level of their noise."),

    // The flip angles
    B1_MISSING("No B1 map was given."),
    B1_ESTIMATED("B1 was estimated from the brain's tissue, so the scale of T1 is unknown."),
    B1_MISMATCH("The B1 map does not fit the brain's tissue."),
    B1_NOT_SMOOTH("The B1 map has the fine structure of an anatomical image."),
    B1_NOISY("The B1 map varies from voxel to voxel."),
    B1_COVERAGE("Part of the brain lies beyond the B1 map."),
    B1_TOO_THIN("The B1 map spans less than half of the scan along one axis."),
    B1_OTHER_EXAMINATION("The B1 series has another frame of reference than the scan."),
    B1_UNPLACED("The scan's position is not sure, so the B1 map may lie elsewhere."),
    SLAB_PROFILE("The pulse excites less than half of the partitions."),

    // The receiver
    RECEIVER_GAIN("The receiver's gain differs between runs."),
    RECEIVER_GAIN_UNCHECKED("The runs' gains could not be compared."),
    COIL_ORDER("Channels changed places between runs."),
    COIL_DEAD("A coil gave no signal in a run."),
    COIL_CHANGED("A coil changed in place, phase or gain between runs."),
    COIL_COMPRESSION("The virtual coils leave out a noticeable part of the signal."),
    NOISE_RECORDS("The noise records do not match the noise of the scan."),
    SPIKES("Single samples are far too large."),
    RECEIVER_CLIPPED("The receiver cut off the largest samples."),
    INTERFERENCE("A narrow-band source draws a stripe across the images."),
    NO_STEADY_STATE("A run began before the signal was in its steady state."),
    HEAD_WRAPS("The head wraps around the edge of the field of view, with air in the middle."),

    // The head
    MOTION_BETWEEN_RUNS("The head moved between runs."),
    MOTION_WITHIN_RUN("The head moved within a run, and stayed there."),
    MOTION_ACROSS_SLICES("The head moved across the slices of a 2-D scan."),
    MOTION_UNCHECKED("The scan could not be checked for motion."),
    RESTLESS("The head kept moving."),
    RECEIVE_CHANGE("A move changed the coils' receive field."),
    FREQUENCY_SWING("The frequency swung with breathing, or drifted."),
    FOLD_OVER("The head is larger than the field of view."),

    // The solution and its maps
    NOT_CONVERGED("The iteration stopped at its limit."),
    SCALAR_KERNELS("The slow kernels ran, since the Vector API could not."),
    DATA_MISFIT("The images do not explain the data."),
    UNEVEN_RESIDUAL("Some lines fit far worse than the rest."),
    MODEL_MISFIT("The images do not follow the signal model."),
    FIT_AT_LIMITS("Much of the tissue has values at a limit of the fit."),
    VOXELS_LEFT_OUT("Voxels with no true value were left out of the maps."),
    INCOMPLETE_SPOILING("T1 and proton density were corrected for incomplete spoiling."),
    NO_BRAIN("The maps show no brain, so no tissue was measured."),
    IMPLAUSIBLE_TISSUE("White matter's values are not those of a living human brain."),
    IMPLAUSIBLE_MT("MTsat is not that of a brain, so another run may have had the pulse, or none.");

    private final String meaning;

    FindingKind(String meaning) {
        this.meaning = meaning;
    }

    /** One sentence for the manual. */
    public String meaning() {
        return meaning;
    }
}
