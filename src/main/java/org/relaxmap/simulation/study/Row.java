package org.relaxmap.simulation.study;

import java.util.List;
import org.relaxmap.mri.pattern.Undersampling;

/**
 * One undersampling of a study.
 *
 * @param lines sampled in each contrast
 * @param scanSeconds one repetition time for each line and flip angle; NaN if the scan does not state it
 * @param cells one for each of the design's methods
 */
record Row(Undersampling recipe, int lines, double scanSeconds, List<Cell> cells) {}
