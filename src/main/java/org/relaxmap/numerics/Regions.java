package org.relaxmap.numerics;

import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Connected sets of cells in an array whose z runs fastest. Cells that share a face are neighbours. */
public final class Regions {
    private Regions() {}

    /** Those of so many cells that are wanted. */
    public static BitSet where(int size, IntPredicate wanted) {
        return IntStream.range(0, size).filter(wanted).collect(BitSet::new, BitSet::set, BitSet::or);
    }

    public static BitSet largestPiece(Shape box, IntPredicate region) {
        BitSet left = where(box.size(), region);
        int[] queue = new int[box.size()];
        var largest = new BitSet();
        int largestSize = 0;
        for (int start = left.nextSetBit(0); start >= 0; start = left.nextSetBit(start)) {
            int size = takePiece(box, left, start, queue);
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
    public static BitSet filled(Shape box, BitSet region) {
        BitSet left = where(box.size(), i -> !region.get(i));
        int[] queue = new int[box.size()];
        var filled = (BitSet) region.clone();
        for (int start = left.nextSetBit(0); start >= 0; start = left.nextSetBit(start)) {
            int size = takePiece(box, left, start, queue);
            boolean enclosed = true;
            for (int i = 0; i < 6 * size && enclosed; i++) {
                enclosed = neighbour(box, queue[i / 6], i % 6) >= 0;
            }
            for (int i = 0; i < size && enclosed; i++) {
                filled.set(queue[i]);
            }
        }
        return filled;
    }

    /** Sides 0 and 1 are down and up along x, and so on. Beyond the grid it is -1. */
    public static int neighbour(Shape box, int cell, int side) {
        int stride = side < 2 ? box.planeSize() : side < 4 ? box.nz() : 1;
        int length = side < 2 ? box.nx() : side < 4 ? box.ny() : box.nz();
        int step = side % 2 * 2 - 1;
        int position = cell / stride % length + step;
        return position < 0 || position >= length ? -1 : cell + step * stride;
    }
}
