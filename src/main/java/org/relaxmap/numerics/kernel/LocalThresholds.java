package org.relaxmap.numerics.kernel;

/** Thresholds that fall where a local scale is large: numerator / (least + max(0, weight × sum − floor)). */
public record LocalThresholds(float[] sums, float[] weights, float floor, float least, float numerator) {

    float at(int index) {
        return numerator / (least + Math.max(0, weights[index] * sums[index] - floor));
    }
}
