package org.relaxmap.formats.ismrmrd;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relaxmap.OutsideTool;

/** Files that the HDF5 library wrote, through h5py. */
class Hdf5WritersIT {
    @TempDir
    static Path folder;

    @BeforeAll
    static void writeContainers() throws Exception {
        Path scan = new Draft(Toy.SCAN).withNoise(1).hdf5(folder.resolve("scan.h5"));
        Path script = Path.of(Hdf5WritersIT.class.getResource("containers.py").toURI());
        OutsideTool.run("/usr/bin/python3", script, scan, folder).succeeded();
    }

    private static Path file(String name) {
        return folder.resolve(name + ".h5");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "contiguous",
                "chunked",
                "gzip",
                "gzip-shuffle",
                "lzf",
                "padded",
                "reordered",
                "widened",
                "user-block",
                "nested",
                "scalar-xml",
                "fixed-xml",
                "byte-xml",
                "latest",
                "latest-gzip",
                "latest-fixed",
                "latest-implicit",
                "latest-single",
                "latest-single-gzip",
                "long-fixed",
                "long-tree",
                "long-latest",
                "crowded",
                "rewritten",
                "groups"
            })
    void anyLayoutGivesTheSameScan(String layout) {
        Reading.of(file("same-" + layout))
                .givesTheCleanScan()
                .check(open -> assertThat(open.scan().noise().samples()).isEqualTo(1024));
    }

    @ParameterizedTest
    @ValueSource(strings = {"dataset", "group", "storage", "virtual"})
    void otherFilesAreNeverFollowed(String link) {
        Reading.of(file("links-" + link)).isRefused("links to other files");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            claims-too-many  | limit of 3,000,000
            claims-unwritten | never written
            bomb-declared    | expands past the limit
            named-type       | named (committed) HDF5 type
            bomb-hidden      | expands past its stated size
            bomb-records     | more than its size can hold
            """)
    void whatCannotBeReadIsRefusedInASmallHeap(String name, String words) {
        ProcessBuilder command = OutsideTool.command("bin/relaxmap", "inspect", file(name));
        command.environment().put("RELAXMAP_JAVA_OPTS", "-Xmx256m -XX:+ExitOnOutOfMemoryError");
        OutsideTool result = OutsideTool.run(command);
        assertThat(result.output()).contains(words).doesNotContain("\tat ");
        assertThat(result.status()).isEqualTo(2);
    }

    @Test
    void damageEndsInAScanOrARefusalInASmallHeap() {
        Path stream = Draft.write(folder.resolve("scan.mrd"), new Draft(Toy.SCAN).stream());
        Stream<Object> java = Stream.of(
                Path.of(System.getProperty("java.home"), "bin", "java"),
                "-Xmx256m",
                "-XX:+ExitOnOutOfMemoryError",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Damage.class.getName(),
                150,
                stream,
                file("scan"));
        Stream<Path> files = Stream.of("chunked", "gzip-shuffle", "lzf", "latest-gzip", "latest-fixed", "crowded")
                .map(name -> file("same-" + name));
        String output = OutsideTool.run(Stream.concat(java, files).toArray()).succeeded();
        assertThat(output.lines().filter(line -> line.matches("refused [1-9].*")))
                .hasSize(8);
    }
}
