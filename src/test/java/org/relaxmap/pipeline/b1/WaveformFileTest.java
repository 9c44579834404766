package org.relaxmap.pipeline.b1;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relaxmap.formats.Notes;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Pulse;

class WaveformFileTest {
    private static final Pulse EXPECTED = new Pulse(new double[] {-0.25, 1, 0.5}, new double[3]);

    @TempDir
    Path folder;

    private Pulse read(String text, Charset charset) throws IOException {
        return WaveformFile.read(
                new B1Files.NamedFile(Files.writeString(folder.resolve("pulse.csv"), text, charset), "pulse.csv"),
                new Notes());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "-0.25\n1\n0.5",
                "\uFEFF# a comment\r\n\r\n -2.5e-1 \r\n+1.\r\n.5 # last\r\n\r\n",
                "\u22120.25\r1\r0.5\r",
                "amplitude\n-0,25\n1\n0,5",
                "My pulse\n\n\"Amplitude\",\"Phase (deg)\"\n\"0.25\",\"180\"\n1,0\n0.5,0\n,\n",
                "phase_rad;magnitude\n3,14159265359;0,25\n0;1\n0;0,5",
                "time (ms)\tB1 (uT)\n0,1\t-0,25\n0,2\t1\n0,3\t0,5",
                "real imag\n0 -25\n0   100\n0 50"
            })
    void readsTheSamePulseHoweverItWasSaved(String text) throws IOException {
        for (Charset charset : List.of(UTF_8, UTF_16BE, UTF_16LE)) {
            assertThat(read(charset.equals(UTF_8) ? text : "\uFEFF" + text.replace("\uFEFF", ""), charset)
                            .flipAngleRad(0.5, 0.7))
                    .isCloseTo(EXPECTED.flipAngleRad(0.5, 0.7), within(1e-9));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0.1~~0.O2~0.3                  | line 3: "0.O2" is not a finite number
            NaN~1~2                        | line 1: "NaN"
            1~#DIV/0!~2                    | line 2: "#DIV/0!"
            1~#N/A~2                       | line 2
            1~1e999                        | line 2
            1~2f                           | line 2
            0,0.1~1,0.2                    | line 1: there are 2 values
            amplitude,phase~1,0~1,0        | line 1: the column "phase"
            time,phase_deg~1,0~2,0         | line 1: these columns
            real,imaginary~1,0~1           | line 3: there are 1 values
            time,amplitude~0,1~1,1~2,1~9,1 | line 5: the times
            amplitude~1                    | fewer than two samples
            0~0~0                          | zero
            """)
    void namesTheLineThatIsWrong(String lines, String message) {
        assertThatThrownBy(() -> read(lines.replace('~', '\n'), UTF_8))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void refusesPastItsLimits() {
        assertThatThrownBy(() -> read("1\n".repeat(20_000), UTF_8)).hasMessageContaining("16384 samples");
        assertThatThrownBy(() -> read(" ".repeat(2 << 20), UTF_8)).hasMessageContaining("1 MiB");
    }
}
