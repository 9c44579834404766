package org.relaxmap.engine.maps;

import java.util.List;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Protocol;
import org.relaxmap.numerics.RigidMove;

/**
 * Each contrast's image on the grid of the maps.
 *
 * @param phases empty unless they were asked for
 * @param poses for each contrast, that in which the centre of k-space was taken; empty for a head that lay still
 * @param b1 the flip angle's ratio in each voxel
 */
public record SolvedImages(
        Protocol protocol,
        Geometry grid,
        List<float[]> magnitudes,
        List<float[]> phases,
        List<RigidMove> poses,
        float[] b1) {}
