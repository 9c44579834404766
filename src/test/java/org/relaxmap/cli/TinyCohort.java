package org.relaxmap.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Stream;
import org.relaxmap.formats.nifti.Nifti;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Vec3;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Shape;

/** A BIDS dataset of uniform balls, whose protocol stands only in the sidecars at its top. */
final class TinyCohort {
    static final double R2STAR = 20;

    private static final int SIDE = 16;
    private static final double TR_SECONDS = 0.025;
    private static final double B1 = 0.9;
    private static final Geometry GRID = Geometry.centredAt(
            new Shape(SIDE, SIDE, SIDE), Vec3.ZERO, new Vec3(4, 0, 0), new Vec3(0, 4, 0), new Vec3(0, 0, 4));

    final Path bids;
    final Path out;
    String printed = "";

    private final Random random = new Random(3);

    TinyCohort(Path folder) throws IOException {
        bids = Files.createDirectories(folder.resolve("study"));
        out = bids.resolve("derivatives/relaxmap");
        String common = "\"RepetitionTimeExcitation\": " + TR_SECONDS + ", \"EchoTime\": ";
        for (int n = 1; n <= 2; n++) {
            for (String suffix : new String[] {"VFA", "MPM"}) {
                Files.writeString(
                        bids.resolve("flip-" + n + "_" + suffix + ".json"),
                        "{\"FlipAngle\": " + flipDeg(n) + ", " + common + echoSeconds(1) + "}");
            }
            Files.writeString(
                    bids.resolve("echo-" + n + "_MEGRE.json"), "{\"FlipAngle\": 20, " + common + echoSeconds(n) + "}");
        }
    }

    private static double flipDeg(int number) {
        return number == 1 ? 5 : 20;
    }

    private static double echoSeconds(int number) {
        return number == 1 ? 0.004 : 0.02;
    }

    /** @param visit such as {@code sub-01/ses-pre} */
    Path file(String visit, String datatype, String end) throws IOException {
        return Files.createDirectories(bids.resolve(visit).resolve(datatype))
                .resolve(visit.replace('/', '_') + "_" + end);
    }

    TinyCohort image(String visit, String end, int flip, int echo, double t1Seconds) throws IOException {
        double e1 = Math.exp(-TR_SECONDS / t1Seconds);
        double angle = Math.toRadians(B1 * flipDeg(flip));
        double signal =
                1e4 * Math.sin(angle) * (1 - e1) / (1 - e1 * Math.cos(angle)) * Math.exp(-R2STAR * echoSeconds(echo));
        Volume image = Volume.of(GRID, i -> {
            int row = i / SIDE;
            int slice = row / SIDE;
            boolean inside = GRID.positionMm(i % SIDE, row % SIDE, slice).length() < 24;
            return Math.hypot((inside ? signal : 0) + random.nextGaussian(), random.nextGaussian());
        });
        Nifti.write(file(visit, "anat", end + ".nii.gz"), image, "");
        return this;
    }

    TinyCohort b1(String visit, String end, double factor) throws IOException {
        Nifti.write(file(visit, "fmap", end + ".nii.gz"), Volume.of(GRID, _ -> 100 * B1 * factor), "");
        return this;
    }

    TinyCohort vfa(String visit, double t1Seconds) throws IOException {
        return image(visit, "flip-1_VFA", 1, 1, t1Seconds)
                .image(visit, "flip-2_VFA", 2, 1, t1Seconds)
                .b1(visit, "TB1map", 1);
    }

    TinyCohort megre(String visit) throws IOException {
        return image(visit, "echo-1_MEGRE", 2, 1, 1).image(visit, "echo-2_MEGRE", 2, 2, 1);
    }

    /** The value at the ball's centre of a map in the output. */
    double centre(String path) {
        return Nifti.read(out.resolve(path + ".nii.gz")).at(SIDE / 2, SIDE / 2, SIDE / 2);
    }

    int run(String... more) {
        var text = new StringWriter();
        var writer = new PrintWriter(text);
        Stream<String> start = Stream.of("cohort", bids.toString(), out.toString(), "-q", "--method", "lsq");
        int status =
                Main.run(writer, writer, Stream.concat(start, Stream.of(more)).toArray(String[]::new));
        printed = text.toString();
        return status;
    }
}
