package org.relaxmap.formats.ismrmrd;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.lifecycle.AfterContainer;
import net.jqwik.api.lifecycle.BeforeContainer;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.Scan;
import org.relaxmap.numerics.Shape;

/** Whatever happens to a file, reading it ends in a scan or in a clear refusal. */
class DamageTest {
    private static final Scan SMALL =
            Toy.scan(new Shape(8, 4, 2), 2, Protocol.of(List.of(5.0, 20.0), 36, List.of(7.0, 15.0)));
    private static final List<String> VALUES =
            List.of("", "0", "-1", "1", "3", "0.5", "2047", "65536", "1e30", "1e-30", "NaN", "x", "<a/>");

    private static Path folder;
    private static List<byte[]> originals;
    private static List<Damage> damages;

    @BeforeContainer
    static void writeOriginals() throws IOException {
        folder = Files.createTempDirectory("damage");
        Draft draft = new Draft(SMALL).withNoise(1);
        draft.noise.forEach(line -> line.window(0, 8));
        originals = List.of(draft.stream(), Files.readAllBytes(draft.hdf5(folder.resolve("scan"))));
        damages = originals.stream().map(Damage::new).toList();
    }

    @AfterContainer
    static void deleteFolder() throws IOException {
        Files.delete(folder.resolve("scan"));
        Files.delete(folder);
    }

    @Property(seed = "1", tries = 600)
    void damagedBytes(@ForAll boolean hdf5, @ForAll long seed) {
        byte[] damaged = damages.get(hdf5 ? 1 : 0).next(new Random(seed));
        Damage.assertScanOrRefusal(Draft.write(folder.resolve("scan"), damaged));
    }

    @Property(seed = "2", tries = 100)
    void aTruncatedFileIsNeverTakenForAWholeOne(
            @ForAll boolean hdf5, @ForAll @IntRange(min = 1, max = 15_000) int lost) {
        byte[] whole = originals.get(hdf5 ? 1 : 0);
        Reading.of(Draft.write(folder.resolve("scan"), Arrays.copyOf(whole, Math.max(0, whole.length - lost))))
                .isRefused("scan: ");
    }

    @Property(seed = "3", tries = 200)
    void anyValueInTheHeader(@ForAll long seed) {
        var random = new Random(seed);
        Draft draft = new Draft(SMALL);
        draft.xml = Pattern.compile(">[^<\n]+</")
                .matcher(draft.xml)
                .replaceAll(value ->
                        random.nextInt(16) > 0 ? "$0" : ">" + VALUES.get(random.nextInt(VALUES.size())) + "</");
        Damage.assertScanOrRefusal(Draft.write(folder.resolve("scan"), draft.stream()));
    }

    @Property(seed = "4", tries = 300)
    void anyValueInTheRecords(@ForAll AcquisitionField field, @ForAll long seed) {
        var random = new Random(seed);
        int bound = 2 << random.nextInt(16);
        int same = random.nextInt(bound);
        int oneIn = 1 + random.nextInt(3) * 5;
        boolean varied = random.nextBoolean();
        int flag = 18 + random.nextInt(6);
        Draft draft = new Draft(SMALL).vendor("SIEMENS");
        for (Line line : draft.lines) {
            if (random.nextInt(oneIn) == 0) {
                line.set(field, varied ? random.nextInt(bound) : same).flag(flag);
            }
        }
        Damage.assertScanOrRefusal(draft.hdf5(folder.resolve("scan")));
    }
}
