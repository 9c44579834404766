package org.relaxmap.mri;

import java.util.List;
import java.util.function.ObjIntConsumer;

/**
 * A scan's magnitude images, which are read on demand.
 *
 * @param grids each contrast's own
 * @param stacks together they give every contrast once
 */
public record ImageScan(Protocol protocol, Geometry geometry, boolean isSlab, List<Geometry> grids, List<Stack> stacks)
        implements Acquisition {
    /** Images that are stored together. Several stacks may be read at once. */
    public interface Stack {
        /**
         * Hands over each image, finite and nowhere negative, with the number of its contrast.
         *
         * @throws BadInputException if one is damaged, or is no magnitude image
         */
        void read(ObjIntConsumer<Volume> sink);
    }

    public ImageScan {
        grids = List.copyOf(grids);
        stacks = List.copyOf(stacks);
    }
}
