package org.relaxmap.formats.dicom;

import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Identity;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Vec3;
import org.relaxmap.mri.Verdict;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Shape;

/** Maps of random values, in which a voxel out of place shows. */
public final class SampleMaps {
    public static final Identity PATIENT = new Identity(
            "Yamada^Tarou=山田^太郎=やまだ^たろう",
            "PID-4711",
            "19701231",
            "M",
            "HFS",
            "1.2.826.0.1.3680043.8.498.1",
            "42",
            "20240229",
            "143000",
            "Schädel",
            "ACC-1",
            "Иванова^Анна",
            "1.2.826.0.1.3680043.8.498.2");

    static final Provenance RUN = run(new UUID(1, 2));
    static final Geometry OBLIQUE_LEFT_HANDED =
            grid(new Shape(9, 14, 5), new Vec3(0.2, -0.9, 0.3), new Vec3(-1, 0, 0.1), -1);

    private SampleMaps() {}

    static Provenance run(UUID jobId) {
        return new Provenance(jobId, Instant.parse("2025-03-01T12:00:00Z"), "1.0", "joint", Verdict.GOOD, List.of());
    }

    static Geometry grid(Shape shape, Vec3 read, Vec3 nearPhase, int handedness) {
        Vec3 slice = read.cross(nearPhase).unit();
        Vec3 phase = slice.cross(read.unit());
        return Geometry.centredAt(
                shape, new Vec3(12.5, -31, 7), read.unit().times(1.1), phase.times(1.7), slice.times(3.0 * handedness));
    }

    static Volume random(Geometry geometry, double highest) {
        Volume map = Volume.zeros(geometry);
        var random = new Random(7);
        for (int i = 1; i < map.values().length; i++) {
            map.values()[i] = (float) (highest * random.nextDouble());
        }
        return map;
    }

    static List<Instance> series(DicomFormat format, MapKind kind, Volume map, Identity identity) {
        return format.series(kind, map, new DicomIdentity(identity), RUN);
    }

    /** A T1 series, of one instance for each slice when it is classic. */
    public static List<Instance> series(DicomFormat format, Shape shape) {
        return series(format, MapKind.T1, random(grid(shape, new Vec3(1, 0, 0), new Vec3(0, 1, 0), 1), 4), PATIENT);
    }

    /** Every field breaks its value representation. */
    static Identity unfit() {
        return new Identity(
                "O\\Neil^A^B^C^D^E\n" + "n".repeat(70),
                "P".repeat(65),
                "19701331",
                "male",
                "sideways",
                "1.2.x",
                "a\\b",
                "2024",
                "2500",
                "頭".repeat(40),
                "A".repeat(17),
                "a=b=c=d",
                "1." + "2".repeat(70));
    }
}
