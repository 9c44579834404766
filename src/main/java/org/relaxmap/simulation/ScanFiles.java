package org.relaxmap.simulation;

import java.nio.file.Path;
import java.util.List;

/**
 * A simulated scan as a job takes it.
 *
 * @param kspace ISMRMRD files
 * @param b1 the true flip angle over the nominal one, as NIfTI
 */
public record ScanFiles(List<Path> kspace, Path b1) {}
