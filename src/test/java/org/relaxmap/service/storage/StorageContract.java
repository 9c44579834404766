package org.relaxmap.service.storage;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What every storage must do. */
abstract class StorageContract {

    @TempDir
    Path folder;

    Storage storage;

    abstract Storage emptyStorage() throws IOException;

    /** How many writes have begun and neither finished nor been cleared away. */
    abstract long unfinishedWrites() throws IOException;

    @BeforeEach
    void start() throws IOException {
        storage = emptyStorage();
    }

    Storage.Written write(String key, String text) throws IOException {
        return storage.write(key, new ByteArrayInputStream(text.getBytes(US_ASCII)));
    }

    private static String text(InputStream content) throws IOException {
        try (content) {
            return new String(content.readAllBytes(), US_ASCII);
        }
    }

    List<String> keys(String prefix) throws IOException {
        return storage.list(prefix).map(Storage.Entry::key).toList();
    }

    /** More than one part of zeros, and then whatever {@code end} does. */
    private static InputStream longStreamThen(Callable<?> end) {
        return new SequenceInputStream(new ByteArrayInputStream(new byte[S3Storage.PART_BYTES + 1]), new InputStream() {
            @Override
            public int read() {
                throw new UnsupportedOperationException();
            }

            @Override
            public int read(byte[] buffer, int offset, int length) throws IOException {
                try {
                    end.call();
                    return -1;
                } catch (Exception e) {
                    throw e instanceof IOException failure ? failure : new IOException(e);
                }
            }
        });
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, S3Storage.PART_BYTES, S3Storage.PART_BYTES + 4097})
    void givesBackWhatWasWrittenWithItsSizeAndChecksum(int size) throws Exception {
        byte[] bytes = new byte[size];
        new Random(size).nextBytes(bytes);
        String sha256 =
                HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));

        assertThat(storage.write("a/scan.h5", new ByteArrayInputStream(bytes)))
                .isEqualTo(new Storage.Written("a/scan.h5", size, sha256));
        assertThat(storage.localFile("a/scan.h5", folder.resolve("spare"))).hasDigest("SHA-256", sha256);
    }

    @ParameterizedTest
    @CsvSource({
        "0,10,0123456789",
        "3,4,3456",
        "9,1,9",
        "7,100,789",
        "4,0,''",
        "10,5,''",
        "2,9223372036854775807,23456789"
    })
    void readsRanges(long offset, long length, String expected) throws IOException {
        write("a/digits", "0123456789");
        assertThat(text(storage.read("a/digits", offset, length))).isEqualTo(expected);
    }

    @Test
    void saysWhenAFileIsMissing() throws IOException {
        write("a/b/c", "x");
        assertThatThrownBy(() -> storage.read("a/none")).isInstanceOf(NoSuchFileException.class);
        assertThatThrownBy(() -> storage.read("a/b")).isInstanceOf(NoSuchFileException.class);
        assertThatThrownBy(() -> storage.localFile("a/none", folder.resolve("spare")))
                .isInstanceOf(NoSuchFileException.class);
        assertThat(folder.resolve("spare")).doesNotExist();
    }

    @Test
    void aFailedWriteKeepsTheOldFileAndLeavesNothing() throws IOException {
        write("a/file", "old");
        IOException hangUp = new IOException("The client hung up");

        assertThatThrownBy(() -> storage.write("a/file", longStreamThen(() -> {
                    throw hangUp;
                })))
                .isSameAs(hangUp);
        assertThat(text(storage.read("a/file"))).isEqualTo("old");
        assertThat(unfinishedWrites()).isZero();

        write("a/file", "newer");
        assertThat(text(storage.read("a/file"))).isEqualTo("newer");
    }

    @Test
    void aWriteInProgressIsInvisibleAndSurvivesTheErasureOfAnother() throws IOException {
        List<String> seen = new ArrayList<>();
        storage.write("a/file", longStreamThen(() -> {
            storage.delete("a/fil");
            assertThat(unfinishedWrites()).isOne();
            return seen.addAll(keys("a/"));
        }));
        assertThat(seen).isEmpty();
        assertThat(keys("a/")).containsExactly("a/file");
    }

    @Test
    void anUnfinishedWriteIsErasedByItsKeyAndThenFailsInsteadOfStoringAPart() throws IOException {
        InputStream stalled = longStreamThen(() -> {
            storage.delete("a/file");
            assertThat(unfinishedWrites()).isZero();
            return null;
        });
        assertThatThrownBy(() -> storage.write("a/file", stalled)).isInstanceOf(IOException.class);
        assertThat(keys("a/")).isEmpty();
    }

    @Test
    void listsSizes() throws IOException {
        write("jobs/1/in/0", "abc");
        write("uploads/1", "other");
        assertThat(storage.list("jobs/")).containsExactly(new Storage.Entry("jobs/1/in/0", 3));
        assertThat(keys("nothing/")).isEmpty();
    }

    @Test
    void deletesExactlyWhatIsNamedAndMindsNoRepeat() throws IOException {
        for (String key : List.of("jobs/1/in/0", "jobs/1/out/map", "jobs/12/in/0", "jobs/12/in/1")) {
            write(key, "x");
        }
        for (int repeat = 0; repeat < 2; repeat++) {
            storage.deletePrefix("jobs/1/");
            storage.delete("jobs/12/in/1");
            assertThat(keys("jobs/")).containsExactly("jobs/12/in/0");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "/a", "../a", "a/../b", "a//b", "a\\b", ".unfinished/a", "a b"})
    void refusesKeysThatCouldMeanSomethingElse(String key) {
        assertThatIllegalArgumentException().isThrownBy(() -> write(key, "x"));
        assertThatIllegalArgumentException().isThrownBy(() -> storage.read(key));
        assertThatIllegalArgumentException().isThrownBy(() -> storage.delete(key));
        assertThatIllegalArgumentException().isThrownBy(() -> storage.deletePrefix(key + "/"));
    }
}
