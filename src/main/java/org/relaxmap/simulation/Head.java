package org.relaxmap.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.relaxmap.mri.Vec3;

/**
 * A procedural head, supine at the isocentre, in the patient's left-posterior-superior axes (mm). The seed decides its
 * folds, texture, lesions and veins. A marker capsule lies on the left temple.
 */
final class Head {
    static final Vec3 MARKER_MM = new Vec3(83, 0, 4);

    // Shapes are given for the left side, and mirrored.
    private static final Ellipsoid CEREBRUM = new Ellipsoid(0, 0, 7, 65, 84, 49);
    private static final Ellipsoid TEMPORAL_LOBE = new Ellipsoid(36, 4, -19, 25, 46, 22);
    private static final Ellipsoid CEREBELLUM = new Ellipsoid(14, 46, -42, 34, 28, 19);
    private static final Ellipsoid BRAINSTEM = new Ellipsoid(0, 10, -48, 12, 12, 46);
    private static final Ellipsoid MIDLINE_BRIDGE = new Ellipsoid(0, 0, -4, 30, 40, 31);
    private static final Ellipsoid FACE_AND_NECK = new Ellipsoid(0, -10, -52, 64, 82, 70);
    private static final Ellipsoid EYE = new Ellipsoid(31, -72, -42, 12, 12, 12);
    private static final Ellipsoid SINUS = new Ellipsoid(6, -52, -54, 9, 22, 12);
    private static final Ellipsoid MARKER = new Ellipsoid(MARKER_MM.x(), MARKER_MM.y(), MARKER_MM.z(), 6, 10, 6);
    private static final List<Nucleus> NUCLEI = List.of(
            new Nucleus(Tissue.THALAMUS, new Ellipsoid(11, 9, 1, 9, 15, 9)),
            new Nucleus(Tissue.STRIATUM, new Ellipsoid(15, -17, 9, 5, 13, 7)), // caudate
            new Nucleus(Tissue.STRIATUM, new Ellipsoid(28, -6, 0, 5.5, 17, 10)), // putamen
            new Nucleus(Tissue.IRON_RICH, new Ellipsoid(21, -5, -3, 3.5, 9, 5.5)), // globus pallidus
            new Nucleus(Tissue.IRON_RICH, new Ellipsoid(5, 9, -14, 3, 3.5, 3.5)), // red nucleus
            new Nucleus(Tissue.IRON_RICH, new Ellipsoid(10, 4, -19, 3, 7, 3)), // substantia nigra
            new Nucleus(Tissue.IRON_RICH, new Ellipsoid(15, 44, -42, 4, 7, 4)), // dentate nucleus
            new Nucleus(Tissue.FLUID, new Ellipsoid(0, 3, -3, 1.8, 14, 9)), // third ventricle
            new Nucleus(Tissue.FLUID, new Ellipsoid(0, 25, -40, 6, 4, 9))); // fourth ventricle
    private static final Ellipsoid LATERAL_VENTRICLE = new Ellipsoid(7, 3, 17, 5.5, 35, 5.5);

    private static final double FLUID_MM = 2.5;
    private static final double SKULL_MM = 6;
    private static final double SCALP_MM = 5;
    private static final double CORTEX_MM = 2.8;
    private static final double SULCUS_HALF_WIDTH_MM = 0.6;
    private static final int LESIONS = 14;
    private static final int VEINS = 40;

    private record Nucleus(Tissue tissue, Ellipsoid shape) {}

    private record Vein(Vec3 middle, Vec3 direction, double halfLengthMm, double radiusMm) {
        double distanceMm(Vec3 point) {
            Vec3 offset = point.minus(middle);
            double along = Math.clamp(offset.dot(direction), -halfLengthMm, halfLengthMm);
            return offset.distanceTo(direction.times(along)) - radiusMm;
        }
    }

    private final double edgeMm;
    private final RandomField folds;
    private final RandomField sulcusDepth;
    private final RandomField coarseTexture;
    private final RandomField fineTexture;
    private final List<Ellipsoid> lesions = new ArrayList<>();
    private final List<Vein> veins = new ArrayList<>();

    /** {@code edgeMm} is the spacing at which it will be sampled: each boundary is a ramp of that width. */
    Head(Random random, double edgeMm) {
        this.edgeMm = edgeMm;
        folds = new RandomField(random, 24, 25);
        sulcusDepth = new RandomField(random, 4, 45);
        coarseTexture = new RandomField(random, 6, 30);
        fineTexture = new RandomField(random, 8, 7);
        for (int i = 0; i < LESIONS; i++) {
            double side = i % 2 == 0 ? 1 : -1;
            var centre = new Vec3(
                    side * (19 + 14 * random.nextDouble()),
                    90 * (i + 0.5) / LESIONS - 45,
                    17 + 12 * random.nextDouble());
            lesions.add(Ellipsoid.ball(centre, 1.5 + 2.5 * random.nextDouble()));
        }
        for (int i = 0; i < VEINS; i++) {
            Vec3 outwards = RandomField.direction(random);
            var middle = new Vec3(42 * outwards.x(), 55 * outwards.y(), 8 + 30 * Math.abs(outwards.z()));
            Vec3 direction =
                    middle.unit().plus(RandomField.direction(random).times(0.6)).unit();
            veins.add(new Vein(middle, direction, 10 + 10 * random.nextDouble(), 0.5 + 0.6 * random.nextDouble()));
        }
    }

    /** Paints from the outside in, each layer over the last. */
    Mixture at(Vec3 point) {
        var mixture = new Mixture();
        var left = new Vec3(Math.abs(point.x()), point.y(), point.z());
        double cerebrum = blend(CEREBRUM.distanceMm(left), TEMPORAL_LOBE.distanceMm(left), 5);
        double cerebellum = CEREBELLUM.distanceMm(left);
        double brainstem = BRAINSTEM.distanceMm(left);
        double cranium = blend(blend(cerebrum, cerebellum, 10), brainstem, 6) - FLUID_MM;
        double skin = blend(cranium - SKULL_MM - SCALP_MM, FACE_AND_NECK.distanceMm(left), 8);
        if (skin < edgeMm) {
            mixture.cover(Tissue.SCALP, inside(skin));
            mixture.cover(Tissue.MUSCLE, inside(skin + SCALP_MM));
            mixture.cover(Tissue.AIR, inside(SINUS.distanceMm(left)));
            mixture.cover(Tissue.BONE, inside(cranium - SKULL_MM));
            mixture.cover(Tissue.FLUID, inside(Math.min(cranium, EYE.distanceMm(left))));
            if (cranium < edgeMm) {
                paintCerebellum(mixture, left, cerebellum);
                paintCerebrum(mixture, point, cerebrum);
                mixture.cover(Tissue.WHITE_MATTER, inside(brainstem));
                paintDetails(mixture, point, left, inside(cerebrum));
            }
            double coarse = coarseTexture.at(point);
            double fine = fineTexture.at(point);
            mixture.vary(
                    1 - 0.012 * coarse - 0.008 * fine,
                    1 + 0.03 * coarse + 0.02 * fine,
                    1 + 0.05 * coarse - 0.04 * fine);
        }
        paint(mixture, Tissue.MARKER, MARKER, point);
        return mixture;
    }

    private void paintCerebellum(Mixture mixture, Vec3 left, double distance) {
        if (distance < edgeMm) {
            double fromPeduncle = Math.hypot(left.y() - 28, left.z() + 40);
            double folia = 4 * Math.sin(14 * Math.atan2(left.z() + 40, left.y() - 28) + fromPeduncle / 9);
            mixture.cover(Tissue.GREY_MATTER, inside(distance));
            mixture.cover(Tissue.WHITE_MATTER, inside(distance + 8 + folia));
        }
    }

    private void paintCerebrum(Mixture mixture, Vec3 point, double distance) {
        if (distance >= edgeMm) {
            return;
        }
        double depth = -distance;
        Vec3 outwards = point.times(1 / (point.length() + 1));
        double belowFloor = Math.max(0, depth - 15 - 3.5 * sulcusDepth.at(point));
        double toSulcus = Math.hypot(folds.distanceToZeroMm(point, outwards), belowFloor) - SULCUS_HALF_WIDTH_MM;
        double toFissure = Math.hypot(point.x(), Math.max(0, -MIDLINE_BRIDGE.distanceMm(point) + 4)) - 1;
        double belowPia = blend(depth, Math.min(toSulcus, toFissure), 2);
        mixture.cover(Tissue.GREY_MATTER, inside(-belowPia));
        mixture.cover(Tissue.WHITE_MATTER, inside(CORTEX_MM - belowPia));
    }

    private void paintDetails(Mixture mixture, Vec3 point, Vec3 left, double inCerebrum) {
        for (Nucleus nucleus : NUCLEI) {
            paint(mixture, nucleus.tissue, nucleus.shape, left);
        }
        // Bent, so that its horns turn outwards and down.
        double bend = Math.pow(left.y() / 35, 2);
        paint(
                mixture,
                Tissue.FLUID,
                LATERAL_VENTRICLE,
                left.plus(new Vec3((left.y() > 0 ? -14 : -5) * bend, 0, 10 * bend)));
        for (Ellipsoid lesion : lesions) {
            paint(mixture, Tissue.LESION, lesion, point);
        }
        for (Vein vein : veins) {
            double reach = vein.halfLengthMm + vein.radiusMm + edgeMm;
            Vec3 offset = point.minus(vein.middle);
            if (offset.dot(offset) < reach * reach) {
                double thinness = Math.min(1, 2 * vein.radiusMm / edgeMm);
                mixture.cover(Tissue.VEIN, inCerebrum * thinness * inside(vein.distanceMm(point)));
            }
        }
    }

    private void paint(Mixture mixture, Tissue tissue, Ellipsoid shape, Vec3 point) {
        if (shape.isNear(point, edgeMm)) {
            mixture.cover(tissue, inside(shape.distanceMm(point)));
        }
    }

    private double inside(double distanceMm) {
        return Math.clamp(0.5 - distanceMm / edgeMm, 0, 1);
    }

    /** The smaller of two distances, with the crease between them rounded over {@code widthMm}. */
    private static double blend(double a, double b, double widthMm) {
        double overlap = Math.max(0, widthMm - Math.abs(a - b));
        return Math.min(a, b) - overlap * overlap / (4 * widthMm);
    }
}
