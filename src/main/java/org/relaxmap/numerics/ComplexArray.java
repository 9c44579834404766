package org.relaxmap.numerics;

/** Complex values, with the real and imaginary parts in arrays of their own. */
public record ComplexArray(float[] re, float[] im) {
    public static ComplexArray zeros(int size) {
        return new ComplexArray(new float[size], new float[size]);
    }

    /** 0 is the real part, 1 the imaginary. */
    public float[] part(int index) {
        return index == 0 ? re : im;
    }

    public float magnitude(int index) {
        return (float) Math.sqrt(re[index] * re[index] + im[index] * im[index]);
    }

    public void copyFrom(ComplexArray source) {
        System.arraycopy(source.re, 0, re, 0, re.length);
        System.arraycopy(source.im, 0, im, 0, im.length);
    }
}
