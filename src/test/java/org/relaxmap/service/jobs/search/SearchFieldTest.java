package org.relaxmap.service.jobs.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SearchFieldTest {
    private static boolean finds(SearchField field, String stored, String typed) {
        List<String> terms = field.terms(stored);
        assertThat(terms).doesNotHaveDuplicates();
        return field.ranges(typed).stream()
                .allMatch(range -> terms.stream()
                        .anyMatch(term ->
                                range.isOneTerm() ? term.equals(range.first()) : term.startsWith(range.first())));
    }

    /** Searches are parted by semicolons. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            PATIENT_NAME     | O'Brien^Seán            | brien; obrien; O’Brien; o´brien; o brien; sean, o'b | rien; brian
            PATIENT_NAME     | OBRIEN^SEAN             | O'Brien; O‘Brien                                | sean brien
            PATIENT_NAME     | Guðmundsdóttir^Þórunn   | gudmundsdottir; GUÐMUNDS; thorunn               | dottir
            PATIENT_NAME     | Müller-Lüdenscheidt^Åsa | muller; mueller; ludenscheidt; mullerluden; aasa | miller
            PATIENT_NAME     | van der Berg^Jan        | vanderberg; berg jan; van-der-berg              | erg
            PATIENT_NAME     | Yıldız^İpek             | yildiz; ipek; YILDIZ                            | yaldiz
            PATIENT_NAME     | Nguyễn^Đức              | nguyen duc                                      | nguyen dung
            PATIENT_NAME     | Kaʻiulani^Ħal           | kaiulani; ka'iulani; hal                        | lani
            PATIENT_NAME     | 김^민준                 | 김민준; 김 민준; 민준; 김                       | 김민수; 이민준
            PATIENT_NAME     | Kim^Minjun=김민준       | 김 민준; 민준; kim 김민준; minjun              | 기
            PATIENT_NAME     | 山田^太郎=ﾔﾏﾀﾞ^ﾀﾛｳ      | 山田太郎; 太郎; やまだたろう; ヤマダ　タロウ    | やまた; 山本
            PATIENT_NAME     | ใจดี^สมชาย               | สมชาย; สมชาย ใจดี                                | สมหญิง
            PATIENT_NAME     | Παπαδόπουλος^Νίκος      | ΠΑΠΑΔΟΠΟΥΛΟΣ; νικος                             | νικη
            PATIENT_NAME     | Ёлкин^Сергей            | елкин; СЕРГЕЙ                                   | елкина
            PATIENT_NAME     | عَلِيّ^أحمد                | علي; علی; احمد                                  | محمد
            PATIENT_NAME     | כֹּהֵן^דָּוִד                 | כהן דוד                                         | לוי
            PATIENT_NAME     | शर्मा^राम                 | शर्मा; राम                                        | रमा
            PATIENT_NAME     | Schnei\u00ADder^Eva     | schneider; \uFEFFeva\u200B; ｅｖａ              | der
            PATIENT_ID       | P0077                   | p0077; P-0077; p 0077; Ｐ００７７; P٠٠٧٧        | P007; P77; P00770; P0077*; P00-77
            PATIENT_ID       | MRN 12-345              | mrn12-345; MRN–12.345; mrn 12 345               | MRN 123-45; 12-345
            PATIENT_ID       | --                      | --                                              | -; .
            ACCESSION_NUMBER | Acc_7/ä                 | ACC7A                                           | ACC7
            STUDY_INSTANCE_UID | 1.2.34                | 1.2.34                                          | 1.23.4; 1.2.3
            LABEL            | follow-up 12            | followup; up 12; FOLLOW                         | follow 1
            """)
    void findsATextHoweverItIsTypedAndNoOther(SearchField field, String stored, String hits, String misses) {
        assertThat(hits.split("; ", -1)).allMatch(typed -> finds(field, stored, typed));
        assertThat(misses.split("; ", -1)).noneMatch(typed -> finds(field, stored, typed));
    }

    @Test
    void aTextThatFoldsToAVeryLongOneStillFitsTheIndexAndFindsItself() {
        for (SearchField field : List.of(SearchField.LABEL, SearchField.PATIENT_ID)) {
            String text = "ﷺ".repeat(200);

            assertThat(field.terms(text)).allMatch(term -> term.length() <= 201);
            assertThat(finds(field, text, text)).isTrue();
        }
    }
}
