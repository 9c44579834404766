package org.relaxmap.simulation;

import org.relaxmap.mri.Vec3;

/** A centre and half axes along the patient's axes, in mm. */
record Ellipsoid(double x, double y, double z, double halfX, double halfY, double halfZ) {
    static Ellipsoid ball(Vec3 centre, double radius) {
        return new Ellipsoid(centre.x(), centre.y(), centre.z(), radius, radius, radius);
    }

    /** Negative inside. It is exact to first order at the surface. */
    double distanceMm(Vec3 point) {
        double u = (point.x() - x) / halfX;
        double v = (point.y() - y) / halfY;
        double w = (point.z() - z) / halfZ;
        double level = Math.sqrt(u * u + v * v + w * w);
        double slope = Math.sqrt(u * u / (halfX * halfX) + v * v / (halfY * halfY) + w * w / (halfZ * halfZ));
        return slope == 0 ? -Math.min(halfX, Math.min(halfY, halfZ)) : level * (level - 1) / slope;
    }

    /** A quick test, false only for points more than {@code marginMm} outside. */
    boolean isNear(Vec3 point, double marginMm) {
        return Math.abs(point.x() - x) < halfX + marginMm
                && Math.abs(point.y() - y) < halfY + marginMm
                && Math.abs(point.z() - z) < halfZ + marginMm;
    }
}
