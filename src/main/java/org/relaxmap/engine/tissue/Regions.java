package org.relaxmap.engine.tissue;

import java.util.BitSet;
import java.util.function.IntPredicate;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.Shape;

/** The shapes of sets of cells. Cells that share a face are neighbours. */
final class Regions {
    /** A staircase of faces has this many times the area of the surface that it follows, over all directions. */
    private static final double STAIRCASE = 1.5;

    private Regions() {}

    static BitSet largestPiece(Cells cells, IntPredicate region) {
        var left = new BitSet();
        cells.where(region).forEach(left::set);
        int[] queue = new int[cells.box().size()];
        var largest = new BitSet();
        int largestSize = 0;
        for (int start = left.nextSetBit(0); start >= 0; start = left.nextSetBit(start)) {
            int size = takePiece(cells.box(), left, start, queue);
            if (size > largestSize) {
                largestSize = size;
                largest.clear();
                for (int i = 0; i < size; i++) {
                    largest.set(queue[i]);
                }
            }
        }
        return largest;
    }

    /** Moves the piece around one cell from {@code left} to the front of {@code queue}, and returns its size. */
    private static int takePiece(Shape box, BitSet left, int start, int[] queue) {
        int size = 0;
        queue[size++] = start;
        left.clear(start);
        for (int next = 0; next < size; next++) {
            for (int side = 0; side < 6; side++) {
                int other = neighbour(box, queue[next], side);
                if (other >= 0 && left.get(other)) {
                    left.clear(other);
                    queue[size++] = other;
                }
            }
        }
        return size;
    }

    /** With whatever it encloses. */
    static BitSet filled(Cells cells, BitSet region) {
        var left = new BitSet();
        cells.where(i -> !region.get(i)).forEach(left::set);
        int[] queue = new int[cells.box().size()];
        var filled = (BitSet) region.clone();
        for (int start = left.nextSetBit(0); start >= 0; start = left.nextSetBit(start)) {
            int size = takePiece(cells.box(), left, start, queue);
            boolean enclosed = true;
            for (int i = 0; i < 6 * size && enclosed; i++) {
                enclosed = neighbour(cells.box(), queue[i / 6], i % 6) >= 0;
            }
            for (int i = 0; i < size && enclosed; i++) {
                filled.set(queue[i]);
            }
        }
        return filled;
    }

    /** The area over which a region touches another, over that of a ball with the first one's volume. */
    static double contact(Cells cells, IntPredicate region, IntPredicate other) {
        Vec3 size = cells.sizeMm();
        double[] faceMm2 = {size.y() * size.z(), size.x() * size.z(), size.x() * size.y()};
        double areaMm2 = 0;
        for (int cell : cells.where(region).toArray()) {
            for (int side = 0; side < 6; side++) {
                int next = neighbour(cells.box(), cell, side);
                areaMm2 += next >= 0 && other.test(next) ? faceMm2[side / 2] / STAIRCASE : 0;
            }
        }
        return areaMm2 / Math.cbrt(36 * Math.PI * Math.pow(1e3 * cells.volumeMl(region), 2));
    }

    /** Sides 0 and 1 are down and up along x, and so on. Beyond the grid it is -1. */
    private static int neighbour(Shape box, int cell, int side) {
        int stride = side < 2 ? box.planeSize() : side < 4 ? box.nz() : 1;
        int length = side < 2 ? box.nx() : side < 4 ? box.ny() : box.nz();
        int step = side % 2 * 2 - 1;
        int position = cell / stride % length + step;
        return position < 0 || position >= length ? -1 : cell + step * stride;
    }
}
