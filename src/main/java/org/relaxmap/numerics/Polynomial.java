package org.relaxmap.numerics;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;

/** A polynomial in the position on a grid, to be fitted to a sample of a region again and again. It starts as zero. */
public final class Polynomial {
    private static final int SAMPLES = 8000;

    /** Keeps the terms that a flat region does not determine small. */
    private static final double RIDGE = 1e-12;

    private final Shape box;
    private final int degree;
    private final int powers;
    private final int[] sample;
    private final double[][] terms;
    private double[] coefficients;

    /**
     * @param region indices into the box, of which a few thousand are taken at even steps
     * @param nuisances maps of which the values hold some multiple, which is fitted too but is no part of the polynomial
     */
    public Polynomial(Shape box, int degree, IntStream region, float[]... nuisances) {
        this.box = box;
        this.degree = degree;
        int[] all = region.toArray();
        int stride = all.length / SAMPLES + 1;
        sample = IntStream.range(0, all.length / stride)
                .map(i -> all[i * stride])
                .toArray();
        powers = (degree + 1) * (degree + 2) * (degree + 3) / 6;
        coefficients = new double[powers + nuisances.length];
        terms = IntStream.of(sample).mapToObj(this::terms).toArray(double[][]::new);
        for (int n = 0; n < nuisances.length; n++) {
            for (int s = 0; s < sample.length; s++) {
                terms[s][coefficients.length - 1 - n] = nuisances[n][sample[s]];
            }
        }
    }

    /** How much a point counts, given by how much it lies above the polynomial so far. */
    public interface Weighting {
        double of(double residual);
    }

    /** By weighted least squares. */
    public void fit(IntToDoubleFunction value, Weighting weighting) {
        int n = coefficients.length;
        double[][] normal = new double[n][n];
        double[] right = new double[n];
        for (int s = 0; s < sample.length; s++) {
            double y = value.applyAsDouble(sample[s]);
            double weight = weighting.of(y - sum(terms[s]));
            for (int a = 0; a < n && weight > 0; a++) {
                double factor = weight * terms[s][a];
                right[a] += factor * y;
                addScaled(terms[s], factor, normal[a]);
            }
        }
        for (int a = 0; a < n; a++) {
            normal[a][a] += RIDGE * normal[a][a] + Float.MIN_NORMAL;
        }
        coefficients = new LUDecomposition(new Array2DRowRealMatrix(normal, false), 0)
                .getSolver()
                .solve(new ArrayRealVector(right, false))
                .toArray();
    }

    private static void addScaled(double[] values, double factor, double[] sums) {
        for (int i = 0; i < sums.length; i++) {
            sums[i] += factor * values[i];
        }
    }

    public double at(int index) {
        int x = index / box.planeSize();
        int y = index / box.nz() % box.ny();
        return at(x, y, index % box.nz());
    }

    /** Anywhere, in the grid's own steps. */
    public double at(double x, double y, double z) {
        double u = centred(x, box.nx());
        double v = centred(y, box.ny());
        double w = centred(z, box.nz());
        // Horner's rule, from the last of the terms.
        int t = powers;
        double sum = 0;
        for (int a = degree; a >= 0; a--) {
            double inYz = 0;
            for (int b = degree; b >= a; b--) {
                double inZ = 0;
                for (int c = degree; c >= b; c--) {
                    inZ = inZ * w + coefficients[--t];
                }
                inYz = inYz * v + inZ;
            }
            sum = sum * u + inYz;
        }
        return sum;
    }

    private double sum(double[] values) {
        double sum = 0;
        for (int t = 0; t < values.length; t++) {
            sum += coefficients[t] * values[t];
        }
        return sum;
    }

    private double[] terms(int index) {
        int plane = index / box.planeSize();
        double x = centred(plane, box.nx());
        int row = index / box.nz() % box.ny();
        double y = centred(row, box.ny());
        double z = centred(index % box.nz(), box.nz());
        double[] values = new double[coefficients.length];
        int t = 0;
        double ofX = 1;
        for (int a = 0; a <= degree; a++, ofX *= x) {
            double ofXy = ofX;
            for (int b = a; b <= degree; b++, ofXy *= y) {
                double term = ofXy;
                for (int c = b; c <= degree; c++, term *= z) {
                    values[t++] = term;
                }
            }
        }
        return values;
    }

    private static double centred(double position, int length) {
        return (2.0 * position + 1) / length - 1;
    }
}
