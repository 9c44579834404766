package org.relaxmap.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.relaxmap.formats.dicom.SampleMaps.PATIENT;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Identity;

class ExportOptionsTest {
    private static Options options(String members) {
        return Options.parse("{" + members.replace('\'', '"') + "}");
    }

    private static Identity identity(String members, Identity header) {
        return options(members).export().identity(header);
    }

    private static Identity header(String name, String id) {
        return new Identity(name, id, null, null, null, "1.2.3", null, null, null, null, null, null, null);
    }

    @Test
    void withoutOptionsTheHeaderHolds() {
        assertThat(identity("", PATIENT)).isEqualTo(PATIENT);
    }

    @Test
    void optionsFillAnEmptyHeaderInDicomsNotation() {
        String members = """
                'patient': {'id': ' 7 ', 'name': '王^小明', 'birthDate': '1970-12-31', 'sex': 'f'},
                'study': {'instanceUid': '1.2', 'id': 'S', 'date': '20240229', 'time': '14:30:00', 'description': 'D',
                          'accessionNumber': 'A', 'referringPhysician': 'R', 'frameOfReferenceUid': '1.3'}""";
        assertThat(identity(members, Identity.UNKNOWN))
                .isEqualTo(new Identity(
                        "王^小明", "7", "19701231", "F", null, "1.2", "S", "20240229", "143000", "D", "A", "R", "1.3"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            patient.id            | 'patient': {'id': 'PID-4712'}
            patient.birthDate     | 'patient': {'id': 'PID-4711', 'birthDate': '19801231'}
            patient.name          | 'patient': {'name': 'Suzuki^Ichiro'}
            study.accessionNumber | 'study': {'accessionNumber': 'ACC-2'}
            """)
    void aContradictionOfTheHeaderIsRefusedWithoutNamingAnyone(String option, String members) {
        assertThatThrownBy(() -> identity(members, PATIENT))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(option)
                .hasMessageNotContainingAny("PID", "Yamada", "Suzuki", "1231", "ACC");
    }

    @Test
    void anotherSpellingOfTheSamePatientKeepsTheStudy() {
        assertThat(identity("'patient': {'id': 'PID-4711', 'name': '山田'}", PATIENT)
                        .studyInstanceUid())
                .isEqualTo(PATIENT.studyInstanceUid());
        assertThat(identity("'patient': {'id': '7', 'name': 'Doe, Jo'}", header("DOE^JO^^", null))
                        .studyInstanceUid())
                .isEqualTo("1.2.3");
    }

    @Test
    void aReplacedPatientTakesNothingOfTheHeadersPatientOrStudy() {
        assertThat(identity("'patient': {'id': 'S01', 'replacesHeader': true}", PATIENT))
                .isEqualTo(
                        new Identity(null, "S01", null, null, "HFS", null, null, null, null, null, null, null, null));
    }

    @Test
    void anotherStudyTakesNoFieldOfTheHeadersStudy() {
        Identity identity = identity("'study': {'instanceUid': '1.2.9'}", PATIENT);
        assertThat(identity.patientId()).isEqualTo(PATIENT.patientId());
        assertThat(identity.studyInstanceUid()).isEqualTo("1.2.9");
        assertThat(identity.accessionNumber()).isNull();
    }

    @Test
    void anAnonymisersFillerIsNoIdentity() {
        assertThat(identity("", header("xxxxxxxx", "xxxxxxxx")).patientId()).isNull();
        assertThat(identity("'patient': {'id': '7'}", header("xxxxxxxx", "xxxxxxxx"))
                        .patientId())
                .isEqualTo("7");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            patient.id            | 'patient': {'id': 'a\\\\b'}
            patient.id            | 'patient': {'id': 4711}
            patient.name          | 'patient': {'name': 'a\\nb'}
            patient.birthDate     | 'patient': {'birthDate': '1970-02-30'}
            patient.sex           | 'patient': {'sex': 'X'}
            patient.address       | 'patient': {'address': ''}
            study.instanceUid     | 'study': {'instanceUid': '1..2'}
            study.accessionNumber | 'study': {'accessionNumber': '12345678901234567'}
            subject               | 'subject': '../01'
            session               | 'session': 'pre_op'
            dicomFormat           | 'dicomFormat': 'enhanced'
            destinations          | 'destinations': ['http://pacs.invalid/']
            webhooks              | 'webhooks': [{'url': 'http://ris.invalid/'}]
            """)
    void whatCannotBeKeptAsGivenIsRefusedByName(String option, String members) {
        assertThatThrownBy(() -> options(members))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("\"" + option + "\"");
    }

    @Test
    void theReportAndLogsSeeNoneOfThem() {
        Options options = options("'patient': {'name': 'Yamada'}, 'study': {'id': 'Yamada'}, 'subject': 'sub-Yamada'");
        assertThat(options.export().subject()).isEqualTo("Yamada");
        assertThat(options + " " + options.forReport()).doesNotContain("Yamada");
    }
}
