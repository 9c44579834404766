package org.relaxmap.formats.ismrmrd;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.relaxmap.formats.raw.ReadOptions;
import org.relaxmap.formats.raw.kspace.FileKSpace;
import org.relaxmap.formats.raw.scan.OpenScan;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.KSpace;
import org.relaxmap.mri.Slab;

/** Seeded damage to a file's bytes. As a program, it tries many on each file, under whatever heap it is given. */
final class Damage {
    private static final long[] EXTREMES = {
        0, -1, 1, Integer.MAX_VALUE, Integer.MIN_VALUE, Long.MAX_VALUE, 1 << 28, 0xffff
    };

    private final byte[] original;
    /** Much of a file is samples and padding, so most changes go near bytes that look like part of a structure. */
    private final int[] landmarks;

    Damage(byte[] original) {
        this.original = original;
        landmarks = Pattern.compile("HDF|TREE|HEAP|SNOD|GCOL|OHDR|[EF]A[HISD][DB]|head|idx|data|\360\3")
                .matcher(new String(original, ISO_8859_1))
                .results()
                .mapToInt(MatchResult::start)
                .toArray();
    }

    /** The number of tries, then the files. */
    public static void main(String[] args) throws IOException {
        for (String name : List.of(args).subList(1, args.length)) {
            var damage = new Damage(Files.readAllBytes(Path.of(name)));
            var random = new Random(1);
            int refused = 0;
            for (int i = 0; i < Integer.parseInt(args[0]); i++) {
                Path damaged = Draft.write(Path.of(name + ".damaged"), damage.next(random));
                refused += assertScanOrRefusal(damaged) ? 0 : 1;
            }
            System.out.println("refused " + refused + " of " + name);
        }
    }

    byte[] next(Random random) {
        ByteBuffer bytes = ByteBuffer.wrap(original.clone()).order(ByteOrder.LITTLE_ENDIAN);
        int room = original.length - 64;
        for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
            int near = landmarks[random.nextInt(landmarks.length)] + random.nextInt(-32, 160);
            int at = random.nextInt(4) == 0 ? random.nextInt(room) : Math.clamp(near, 0, room);
            switch (random.nextInt(6)) {
                case 0 -> bytes.put(at, (byte) (bytes.get(at) ^ 1 << random.nextInt(8)));
                case 1 -> bytes.put(at, (byte) random.nextInt());
                case 2 -> bytes.putInt(at, (int) EXTREMES[random.nextInt(EXTREMES.length)]);
                case 3 -> bytes.putLong(at, EXTREMES[random.nextInt(EXTREMES.length)]);
                case 4 -> bytes.putLong(at & ~7, landmarks[random.nextInt(landmarks.length)]);
                default -> bytes.put(at, original, random.nextInt(room), 64);
            }
        }
        return bytes.array();
    }

    /** Returns whether it was a scan, whose samples and geometry are then finite. */
    static boolean assertScanOrRefusal(Path file) {
        try (OpenScan open = Ismrmrd.open(List.of(file), ReadOptions.NONE)) {
            assertThat(open.scan().geometry().signedVoxelVolumeMm3()).isFinite().isNotZero();
            assertThat(open.scan().geometry().originMm().length()).isFinite();
            for (Slab slab : open.scan().slabs()) {
                for (KSpace kspace : Stream.of(slab.kspace(), slab.reference())
                        .filter(Objects::nonNull)
                        .toList()) {
                    assertThat(Reading.samples(kspace))
                            .matches(lines ->
                                    Stream.of(lines).allMatch(line -> FileKSpace.allFinite(line, line.length)));
                }
            }
            return true;
        } catch (BadInputException e) {
            assertThat(e.getMessage()).hasSizeBetween(30, 900).doesNotContain("Exception", "null", "Jane");
            return false;
        }
    }
}
