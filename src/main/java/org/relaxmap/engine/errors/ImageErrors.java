package org.relaxmap.engine.errors;

/**
 * What is known of how far the images can be trusted.
 *
 * @param noiseSd in each voxel of the maps, that of a magnitude if all of k-space were measured and no prior applied
 * @param slices whether each z was reconstructed on its own
 */
public record ImageErrors(float[] noiseSd, ErrorModel model, boolean slices) {}
