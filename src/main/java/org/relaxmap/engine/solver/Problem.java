package org.relaxmap.engine.solver;

import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.encoding.Encoding;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.Vec3;

/**
 * One slab, ready to be solved.
 *
 * @param b1 the flip angle's ratio in each voxel of the encoding's box
 */
public record Problem(Compute compute, Encoding encoding, Protocol protocol, float[] b1, Vec3 voxelMm) {}
