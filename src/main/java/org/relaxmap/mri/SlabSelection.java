package org.relaxmap.mri;

/**
 * A pulse that excites a slab in the middle of the field of view.
 *
 * @param cyclesPerMm the off-resonance that its gradient gives, over the pulse's duration, along the maps' third axis
 */
public record SlabSelection(Pulse pulse, double cyclesPerMm) {}
