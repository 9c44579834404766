package org.relaxmap.mri;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IdentityTest {
    @ParameterizedTest
    @CsvSource({"20120301, 20160301, 4", "20220301, , 8", ", 20160301, ", "20200301, 20160301, ", "2012, 20160301, "})
    void theAgeIsThatAtTheStudyOrElseToday(String born, String scanned, Double years) {
        var identity = new Identity(null, null, born, null, null, null, null, scanned, null, null, null, null, null);

        assertThat(identity.ageYears(LocalDate.of(2030, 3, 1))).isEqualTo(years);
    }
}
