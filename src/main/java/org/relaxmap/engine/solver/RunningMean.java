package org.relaxmap.engine.solver;

import java.util.List;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.encoding.Encoding;
import org.relaxmap.engine.encoding.Images;
import org.relaxmap.engine.encoding.Packed;
import org.relaxmap.engine.encoding.Planes;
import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.kernel.Kernels;

/**
 * The mean of the iterates' magnitudes, in which later ones weigh more. Under a prior with random shifts the iterates
 * jitter for ever, but this mean converges. While they still drift, it moves nearly as fast as they do.
 */
public final class RunningMean {
    /** The n-th iterate weighs about as n to this power, so that the poor first ones are soon forgotten. */
    private static final double POWER = 4;

    /** The mean has settled when it moves by this many noise deviations, within the two relative bounds below. */
    private static final double SMALL_IN_NOISE = 0.065;

    private static final double MIN_TOLERANCE = 2e-4;
    private static final double MAX_TOLERANCE = 4e-3;

    /** Scattered gaps fill the sooner the more lines there are. Above this outer rate, less remains after the same change. */
    private static final double SLOW_RATE = 0.07;

    /** Below this rate, the images' own error grows as the root of 1 / rate, and more may remain without showing. */
    private static final double DENSE_RATE = 0.46;

    /** Until each of the wavelets' finest shifts has had its turn, the mean is far from its end however it converges. */
    private static final int LENIENT_FROM = 8;

    /** After so many iterates the usual tolerance is enough, so that the gaps' patience never runs into the limit. */
    private static final int PATIENT_ITERATES = 64;

    /** Gaps that all contrasts share take so many times the usual number of iterations. */
    private static final double SHARED_GAPS_SLOWDOWN = 4.5;

    /** Before this iteration, the change says less of the number to come than the usual number does. */
    private static final double TRUSTED_FROM = 8;

    private final int skipped;
    private final int patience;
    private final Compute compute;
    private final Encoding encoding;
    private final Packed mean;
    private final List<ComplexArray> planes;
    private Change growing;
    private int count;
    private Tolerance tolerance = Tolerance.of(MAX_TOLERANCE);
    private double overTolerance;
    private double lastOverTolerance;
    private boolean settled;

    /** @param skipped the first iterates, which stand only until the next comes, and never end a run */
    public RunningMean(Problem problem, int skipped) {
        compute = problem.compute();
        encoding = problem.encoding();
        mean = encoding.newPacked(encoding.contrasts());
        planes = compute.perWorker(() -> ComplexArray.zeros(encoding.box().planeSize()));
        patience = encoding.gaps().patience();
        growing = new Change(compute.kernels(), encoding.box().nx());
        this.skipped = skipped;
        count = -skipped;
    }

    /** Takes in plane x of the next iterate. */
    public void add(int worker, int x, Planes iterate) {
        float share = count < 1 ? 1 : (float) ((POWER + 1) / (POWER + count + 1));
        Kernels kernels = compute.kernels();
        ComplexArray plane = planes.get(worker);
        float[] step = plane.re();
        float[] moved = plane.im();
        int at = encoding.support().rows(x).inPlane();
        int size = encoding.support().rows(x).length();
        for (int c = 0; c < encoding.contrasts(); c++) {
            iterate.copyPlane(c, x, plane, 0);
            kernels.magnitudes(plane, at, step, at, size);
            mean.read(c, x, moved, at);
            kernels.combine(share, step, at, -share, moved, at, step, at, size);
            kernels.combine(1, step, at, 1, moved, at, moved, at, size);
            mean.write(c, x, moved, at);
            growing.add(x, step, at, moved, at, size);
        }
    }

    /** Follows all planes of an iterate. Returns the relative change of the mean, which decides whether it has settled. */
    public double endIterate(double noiseVariance) {
        Change change = growing;
        growing = new Change(compute.kernels(), encoding.box().nx());
        count++;
        double small = SMALL_IN_NOISE * Math.sqrt(noiseVariance * encoding.unknowns() / change.resultEnergy());
        int stricter = count < PATIENT_ITERATES ? patience : 1;
        double lenience = patience > 1 || skipped + count < LENIENT_FROM
                ? 1
                : Math.max(1, Math.min(encoding.outerRate() / SLOW_RATE, Math.sqrt(DENSE_RATE / encoding.meanGain())));
        tolerance = Tolerance.of(
                Math.max(lenience * (small < MAX_TOLERANCE ? small : MAX_TOLERANCE) / stricter, MIN_TOLERANCE));
        settled = count > 1 && encoding.hasHeardAllCoils() && tolerance.isMetBy(change.relative());
        // An iterate that replaces the mean shows no trend.
        double over = count > 1 ? 100 * change.relative() / tolerance.percent().doubleValue() : 0;
        // The change swings between opposite shifts.
        overTolerance = count > 2 ? Math.sqrt(over * lastOverTolerance) : over;
        lastOverTolerance = over;
        return change.relative();
    }

    /**
     * The share of a method's iterations that this many are, of which this mean may have seen only the last. Its change
     * falls about as 1 over their number.
     */
    public double done(int iterations, int usual, int limit) {
        int seen = skipped + count;
        double trust = overTolerance > 0 ? 1 / (1 + Math.pow(TRUSTED_FROM / seen, 2)) : 0;
        double byTrend = iterations + seen * (overTolerance - 1);
        // The first share tells the monitor what an iteration is of the usual cost.
        double byHabit = iterations > 1 && patience > 1 ? SHARED_GAPS_SLOWDOWN * usual : usual;
        double expected = Math.ceil(Math.pow(byTrend, trust) * Math.pow(byHabit, 1 - trust));
        return settled ? 1 : iterations / Math.min(limit, Math.max(iterations + 1, expected));
    }

    public boolean settled() {
        return settled;
    }

    /** These magnitudes, with the phase of the given images. */
    public Solution solution(Images last) {
        return new Solution(
                last, mean, settled, tolerance.criterion("an iteration changed the running mean of the images"));
    }
}
