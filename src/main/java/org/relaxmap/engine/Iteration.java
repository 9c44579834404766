package org.relaxmap.engine;

import java.util.List;

/**
 * One finished iteration. All values are finite.
 *
 * @param number from 1, through all stages and slices
 * @param relativeChange of the estimate since the iteration before
 * @param residual ‖y − Ax‖ / ‖y‖
 * @param noiseVariance as estimated, in units of the whitened noise
 * @param lambda the prior's rate for each contrast; empty for a method that has none
 */
public record Iteration(
        int number, String stage, double relativeChange, double residual, double noiseVariance, List<Double> lambda) {}
