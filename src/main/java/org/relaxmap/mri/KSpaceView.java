package org.relaxmap.mri;

import java.util.List;
import org.relaxmap.numerics.Shape;

/** K-space that is another's in all that it does not say itself. It must read, since the samples are what views change. */
public interface KSpaceView extends KSpace {
    KSpace source();

    @Override
    default Shape shape() {
        return source().shape();
    }

    @Override
    default int coils() {
        return source().coils();
    }

    @Override
    default List<Sampling> samplings() {
        return source().samplings();
    }

    @Override
    default ReceiverSetting receiver(int contrast) {
        return source().receiver(contrast);
    }

    @Override
    default double timeSeconds(int contrast, int ky, int kz) {
        return source().timeSeconds(contrast, ky, kz);
    }
}
