package org.relaxmap.formats.ismrmrd;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relaxmap.mri.Identity;
import org.relaxmap.mri.Vec3;
import org.relaxmap.mri.Verdict;

class HeaderTest extends ReaderCase {
    @ParameterizedTest
    @CsvSource({
        "UTF-8, utf-8, true",
        "UTF-16LE, utf-16, true",
        "UTF-16BE, utf-16, false",
        "UTF-32LE, utf-32, true",
        "UTF-32BE, utf-32, true",
        "ISO-8859-1, ISO-8859-1, false",
        "windows-1250, windows-1250, false"
    })
    void anyDeclaredEncodingGivesTheScanAndTheName(String actual, String declared, boolean byteOrderMark) {
        Draft draft = clean().replace("utf-8", declared).replace("Doe", "Döe");
        draft.encoder = xml -> ((byteOrderMark ? "\uFEFF" : "") + xml).getBytes(Charset.forName(actual));
        reading(draft)
                .givesTheCleanScan()
                .check(open -> assertThat(open.identity().patientName()).isEqualTo("Döe^Jane"));
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", textBlock = """
            ' xmlns="[^"]*"' => ''
            <(/?)(\\w) => <$1mrd:$2
            cartesian => Cartesian
            <trajectory>.*</trajectory> => ''
            <reconSpace>.*</reconSpace> => ''
            <encodingLimits>.*</encodingLimits> => ''
            <x>16</x> => <x>16.0</x>
            <TE>7.0 => '<TE> +7e0 '
            <TE>7.0 => <TE><![CDATA[7]]><!-- ms -->
            flipAngle_deg => flipangle_deg
            \\A => '   '
            <\\?xml[^>]*> => ''
            <center>6 => <center>0
            </encoding> => <userParameters><userParameterLong><value>true</value></userParameterLong></userParameters>$0
            (<encoding>.*</encoding>)(.*</sequenceParameters>) => $2$1
            """)
    void offSchemaHeadersGiveTheScan(String pattern, String replacement) {
        reading(clean().replace(pattern, replacement)).givesTheCleanScan();
    }

    @Test
    void aStrayByteLeavesTheRestInUtf8() {
        Draft draft = clean().replace("Doe", "Döe").replace("Jane", "Ren#e");
        draft.encoder = xml ->
                new String(xml.getBytes(UTF_8), ISO_8859_1).replace('#', 'é').getBytes(ISO_8859_1);
        reading(draft)
                .givesTheCleanScan()
                .warns("accented names")
                .check(open -> assertThat(open.identity().patientName()).isEqualTo("Döe^Ren\uFFFDe"));
    }

    @Test
    void aFalseDeclarationIsNamed() {
        reading(clean().replace("utf-8", "utf-16")).isRefused("wrongly declared encoding");
        reading(clean().replace("utf-8", "runes")).isRefused("unknown encoding", "UTF-8");
    }

    @Test
    void aFieldOfViewInMetresIsConverted() {
        String metres = Draft.space(16, 12, 4, 0.032, 0.036, 0.016);
        reading(clean().content("encodedSpace", metres).content("reconSpace", metres))
                .givesTheCleanScan()
                .warns("metres");
    }

    @Test
    void withoutAFieldOfViewVoxelsAreOneMillimetre() {
        reading(clean().replace("<fieldOfView_mm>.*?</fieldOfView_mm>", ""))
                .warns("no field of view")
                .check(open -> assertThat(open.scan().geometry().voxelSizeMm()).isEqualTo(new Vec3(1, 1, 1)));
    }

    @Test
    void aDecimalCommaIsNotGuessedAt() {
        reading(clean().list("TE", "7,0", "15,0"))
                .isRefused("\"7,0\"", "decimal point", "echoTimesMs")
                .with("'echoTimesMs': [7, 15]")
                .givesTheCleanScan();
    }

    @Test
    void optionsReplaceListsThatCannotBeRead() {
        reading(clean().list("TR", "36 ms").list("flipAngle_deg", "5 10 20").list("TE", 7, 15, 23, 31))
                .isRefused("flipAnglesDeg")
                .with("'flipAnglesDeg': [5, 10, 20], 'repetitionTimeMs': 36")
                .givesTheCleanScan();
    }

    @Test
    void entitiesAreNeverExpanded() {
        Path secret = Draft.write(folder.resolve("secret.txt"), "Jane".getBytes(UTF_8));
        for (String entity : List.of("\"Jane\"", "SYSTEM \"" + secret.toUri() + "\"")) {
            reading(clean().replace("<ismrmrdHeader", "<!DOCTYPE a [<!ENTITY e " + entity + ">]>$0")
                            .content("TR", "&e;"))
                    .isRefused("DOCTYPE", "entities");
        }
    }

    @Test
    void malformedXmlIsRefusedByLineWithoutQuotingIt() {
        reading(clean().replace("Doe\\^", "Doe &")).isRefused("not well-formed", "line 3");
        reading(clean().replace("</ismrmrdHeader>", "")).isRefused("not well-formed");
        reading(clean().replace(".+", " ")).isRefused("header is empty");
        reading(clean().replace("<encoding>.*</encoding>", "")).isRefused("encoding");
    }

    @Test
    void aSizeThatWasComputedInFloatingPointIsRounded() {
        reading(clean().content("encodedSpace", Draft.space(16.0001, 11.9996, 3.9996, 32, 36, 16)))
                .givesTheCleanScan();
        reading(clean().content("encodedSpace", Draft.space(16, 12.5, 4, 32, 36, 16)))
                .isRefused("12.5", "whole number");
    }

    @Test
    void aMovedTableIsAddedToThePositionAndMustBeTheSameInAllFiles() {
        String table = "<relativeTablePosition><x>0</x><y>0</y><z>-40</z></relativeTablePosition>";
        reading(clean().append("measurementInformation", table)
                        .each(line -> line.set(AcquisitionField.POSITION, 4, -17, 63)))
                .givesTheCleanScan()
                .records("offset of 40 mm was added");
        reading(clean().vendor("SIEMENS")).finds("geometry-unknown", Verdict.GOOD, "no offset of the table");
        reading(clean().vendor("Bruker BioSpin")).warns("isocentre");
        Draft[] runs = perFlip();
        reading(runs[0], runs[1].append("measurementInformation", table)).isRefused("table moved by 40 mm");
    }

    @ParameterizedTest
    @CsvSource({"GE MEDICAL SYSTEMS, HFS,", "Philips, HFS,", "Philips, FFS, FFS", "SIEMENS, HFS, HFS"})
    void aPositionThatAConverterAlwaysWritesIsNoFact(String vendor, String stated, String known) {
        reading(clean().vendor(vendor)
                        .append("measurementInformation", "<patientPosition>" + stated + "</patientPosition>"))
                .check(open -> assertThat(open.identity().patientPosition()).isEqualTo(known));
    }

    @Test
    void fillersAreNoFacts() {
        reading(clean().content(
                                "subjectInformation",
                                "<patientName>xxxxxxxx</patientName><patientBirthdate>1900-01-01</patientBirthdate>")
                        .content(
                                "studyInformation",
                                "<accessionNumber>0</accessionNumber><studyDate>1970-01-01</studyDate>"))
                .check(open -> assertThat(open.identity()).isEqualTo(Identity.UNKNOWN));
        reading(clean().append("studyInformation", "<accessionNumber>100</accessionNumber>"))
                .check(open -> assertThat(open.identity().accessionNumber()).isEqualTo("100"));
    }
}
