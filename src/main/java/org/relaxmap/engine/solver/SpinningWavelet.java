package org.relaxmap.engine.solver;

import java.util.List;
import java.util.SplittableRandom;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.encoding.Images;
import org.relaxmap.engine.encoding.Packed;
import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.RowSpan;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.wavelet.Wavelet;

/**
 * A unitary transform of all contrasts, in place: each one's smooth phase is divided out, and wavelets follow, at a new
 * shift each time. It holds a {@link Packed} real image for each contrast.
 */
public final class SpinningWavelet {
    /** Short wavelets keep a small lesion in few coefficients. */
    public static final int ORDER = 2;

    private static final int LEVELS = 3;

    /** The finest level takes all eight shifts in turn, each followed by its opposite, so that their artefacts cancel. */
    private static final int[] FINEST_SHIFTS = {0, 7, 1, 6, 2, 5, 4, 3};

    /** The other levels take random shifts, likewise in opposite pairs. */
    private static final int COARSER_SHIFTS = 1 << (3 * (LEVELS - 1));

    private final Compute compute;
    private final Shape box;
    private final List<RowSpan> filled;
    private final int order;
    private final SplittableRandom random = new SplittableRandom(1);
    private final SmoothPhase phase;
    private final List<Wavelet.Scratch> scratch;
    private Wavelet wavelet;
    private int calls;
    private int coarserShifts;

    public SpinningWavelet(Problem problem, int order) {
        compute = problem.compute();
        box = problem.encoding().box();
        filled = problem.encoding().support().spans();
        this.order = order;
        phase = new SmoothPhase(problem);
        wavelet = shifted(0);
        scratch = compute.perWorker(wavelet::newScratch);
    }

    private Wavelet shifted(int shifts) {
        return new Wavelet(compute.kernels(), box, filled, order, LEVELS, shifts);
    }

    /** The transform of a real array at the present shift. Its bands lie alike at every shift, but fill other rows. */
    public Wavelet real() {
        return wavelet;
    }

    /** Moves on to the next shift, and replaces the images by their coefficients. */
    public void forward(Images images) {
        // The smooth phase settles early, and its blur costs as much as the wavelets, so its intervals double.
        boolean newPhase = Integer.bitCount(calls + 2) == 1;
        coarserShifts = calls % 2 == 0 ? random.nextInt(COARSER_SHIFTS) : COARSER_SHIFTS - 1 - coarserShifts;
        wavelet = shifted(8 * coarserShifts + FINEST_SHIFTS[calls++ % FINEST_SHIFTS.length]);
        compute.parallel().forEach(images.count(), (worker, c) -> {
            ComplexArray image = images.get(c);
            if (newPhase) {
                phase.learn(worker, c, image);
            }
            phase.remove(worker, c, image);
            for (int part = 0; part < 2; part++) {
                wavelet.forward(image.part(part), scratch.get(worker));
            }
        });
    }

    /** Undoes the last {@link #forward}, and leaves the images zero outside the support. */
    public void inverse(Images coefficients) {
        compute.parallel().forEach(coefficients.count(), (worker, c) -> {
            for (int part = 0; part < 2; part++) {
                wavelet.inverse(coefficients.get(c).part(part), scratch.get(worker));
            }
            phase.restore(worker, c, coefficients.get(c));
        });
    }
}
