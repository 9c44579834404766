package org.relaxmap.engine.method.amp;

/** The share of each step that is taken. It is lowered whenever the residual keeps growing. */
final class Damping {
    private static final double GROWTH = 1.05;
    private static final int PATIENCE = 3;
    private static final double MIN_SHARE = 0.2;

    private double share;
    private double lastResidual = Double.POSITIVE_INFINITY;
    private int rises;

    Damping(double share) {
        this.share = share;
    }

    double share() {
        return share;
    }

    double after(double residualEnergy) {
        rises = residualEnergy > GROWTH * lastResidual ? rises + 1 : 0;
        lastResidual = residualEnergy;
        if (rises == PATIENCE) {
            rises = 0;
            share = Math.min(share, Math.max(share / 2, MIN_SHARE));
        }
        return share;
    }
}
