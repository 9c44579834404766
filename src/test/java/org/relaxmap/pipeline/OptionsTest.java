package org.relaxmap.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relaxmap.engine.Correction;
import org.relaxmap.engine.Method;
import org.relaxmap.engine.Prior;
import org.relaxmap.engine.Settings;
import org.relaxmap.formats.raw.Counter;
import org.relaxmap.formats.raw.ReadOptions;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Spoiling;
import org.relaxmap.released.Released;

class OptionsTest {
    @Test
    void everyValueReachesItsSettingAndSurvivesStorage() {
        Options options = Options.parse(Options.parse("""
                {"method": "l1", "maxIterations": 7.0, "waveletOrder": 3, "damping": 0.5, "l1Threshold": 0.2,
                 "virtualCoils": 8, "saveImages": true, "flipAnglesDeg": [5, 20], "echoTimesMs": 4, "repetitionTimeMs": 30,
                 "group": "scan", "flipAngleCounter": "user2", "timeUnit": "s", "fourierSign": "Opposite", "bipolar": false,
                 "kspaceCentre": [10, 4], "b1Unit": null}""").toJson());
        assertThat(options.settings(3))
                .isEqualTo(Settings.of(Method.L1)
                        .withMaxIterations(7)
                        .withWaveletOrder(3)
                        .withDamping(0.5)
                        .withL1Threshold(0.2)
                        .withVirtualCoils(8)
                        .withKeepImages(true)
                        .withThreads(3));
        assertThat(options.reading())
                .isEqualTo(new ReadOptions(
                        List.of(5.0, 20.0),
                        List.of(4.0),
                        List.of(30.0),
                        "scan",
                        true,
                        Counter.USER2,
                        ReadOptions.TimeUnit.S,
                        ReadOptions.FourierSign.OPPOSITE,
                        false,
                        List.of(10, 4),
                        null,
                        null,
                        null));
    }

    @Test
    void theCorrectionsAndTheirCompanyReachTheSettings() {
        Settings settings = Options.parse("""
                {"corrections": {"motion": false, "gain": true, "spikes": null}, "savePhase": true, "prior": "paper",
                 "spoiling": {"incrementDeg": 50, "twistRadPerMm": 6.3, "t2Ms": 70}, "whiteMatterPercent": 71}""").settings(1);
        assertThat(settings.corrections()).isEqualTo(EnumSet.complementOf(EnumSet.of(Correction.MOTION)));
        assertThat(settings.keepPhase()).isTrue();
        assertThat(settings.prior()).isEqualTo(Prior.PAPER);
        assertThat(settings.spoiling()).isEqualTo(new Spoiling(50, 6.3, 70, Spoiling.BRAIN_DIFFUSIVITY_UM2_PER_MS));
        assertThat(settings.whiteMatterPercent()).isEqualTo(71);
        assertThat(Options.parse("{\"corrections\": false}").settings(1).corrections())
                .isEmpty();
        assertThat(Options.parse("{\"corrections\": true}").settings(1).corrections())
                .containsExactly(Correction.values());
        assertThat(Options.NONE
                        .withCorrections(Set.of(Correction.GAIN))
                        .settings(1)
                        .corrections())
                .containsExactly(Correction.GAIN);
    }

    @Test
    void theContractAndTheManualNameEveryOption() throws IOException {
        assertThat(Released.options())
                .filteredOn(line -> !line.contains("="))
                .containsExactlyInAnyOrderElementsOf(Options.NAMES);
        assertThat(Files.readString(Path.of("docs/options.md")))
                .contains(Options.NAMES.stream()
                        .filter(name -> !name.contains("."))
                        .map(name -> "`" + name + "`")
                        .toList());
    }

    @Test
    void aServersDefaultMethodYieldsToTheJobs() {
        assertThat(Options.parse("").method()).isEqualTo(Method.AMP_PE);
        assertThat(Options.NONE.withDefaultMethod(Method.JOINT).method()).isEqualTo(Method.JOINT);
        assertThat(Options.parse("{\"method\": \"amp-pe\"}")
                        .withDefaultMethod(Method.JOINT)
                        .method())
                .isEqualTo(Method.AMP_PE);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void readsEveryUnicodeEncodingWithOrWithoutAMark(String encoding) {
        for (String mark : List.of("", "\uFEFF")) {
            byte[] json = (mark + "{\"group\": \"Größe\"}\r\n").getBytes(Charset.forName(encoding));
            assertThat(Options.parse(json).reading().group()).isEqualTo("Größe");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {"methd": "l1"}                          | Unknown option "methd". Did you mean "method"?
            {"flip_angles": [5]}                     | Did you mean "flipAnglesDeg"?
            {"zzz": 1}                               | The options are: method,
            {"pulse": {"thickness": 9}}              | "pulse.thickness". Did you mean "pulse.slabThicknessMm"?
            {"pulse": {"timeBandwidth": 4}}          | "pulse.slabThicknessMm" is missing
            {"corrections": "off"}                   | "corrections" must be true, false or an object with the members motion,
            {"corrections": {"motoin": false}}       | Did you mean "corrections.motion"?
            {"corrections": {"motion": 0}}           | "corrections.motion" must be true or false
            {"corrections.motion": false}            | Unknown option "corrections.motion"
            {"spoiling": {"incrementDeg": 50}}       | "spoiling.twistRadPerMm" is missing
            {"pulse": 4}                             | "pulse" must be an object
            {"method": "sense"}                      | "method" must be one of amp-pe, joint, l1, lsq, grasp
            {"saveImages": "yes"}                    | "saveImages" must be true or false
            {"maxIterations": 2.5}                   | "maxIterations" must be a whole number
            {"maxIterations": 4294967297}            | "maxIterations" must be a whole number
            {"damping": 0}                           | "damping" must be a number above 0 and up to 1, not 0
            {"repetitionTimeMs": 1e999}              | "repetitionTimeMs" must be a number
            {"echoTimesMs": [1, "2"]}                | "echoTimesMs" must be a number above 0 and up to 10000, not the text "2"
            {"echoTimesMs": [1, null]}               | "echoTimesMs" must be a number
            {"flipAnglesDeg": []}                    | "flipAnglesDeg" must list
            {"b1Unit": "degrees-x10"}                | "b1NominalAngleDeg" is missing
            {"method": "l1", "method": "lsq"}        | "method" is given twice
            {"method": "l1",}                        | column 17: remove the comma
            {"method": "l1"                          | before a bracket or a quote is closed
            {'method': 'l1'}                         | double quotes
            {} {}                                    | Give one object
            { // note                                | no comments
            [1]                                      | must be a JSON object
            {"damping": [[[[[[[[[1]]]]]]]]]}         | 8 levels
            """)
    void namesWhatIsWrong(String json, String message) {
        assertThatThrownBy(() -> Options.parse(json))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void refusesWhatIsTooLargeOrInALegacyEncoding() {
        assertThatThrownBy(() -> Options.parse(" ".repeat(Options.MAX_BYTES) + "{}"))
                .hasMessageContaining("64 KiB");
        assertThatThrownBy(() -> Options.parse("{\"group\": \"Größe\"}".getBytes(StandardCharsets.ISO_8859_1)))
                .hasMessageContaining("UTF-8");
    }

    @Test
    void aSyntaxErrorQuotesNoText() {
        assertThatThrownBy(() -> Options.parse("{\"group\": Doe}"))
                .hasNoCause()
                .message()
                .doesNotContain("Doe");
    }
}
