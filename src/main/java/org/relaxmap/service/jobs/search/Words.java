package org.relaxmap.service.jobs.search;

import static java.util.stream.Collectors.joining;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** Makes the same of a name or an identifier as a scanner stores it, and as someone types it. */
final class Words {
    /** Invisible characters, accents, and the vowel marks that Hebrew and Arabic may leave out. */
    private static final Pattern OPTIONAL = Pattern.compile(
            "[\\p{Cf}\\p{InCombiningDiacriticalMarks}\\p{InVariationSelectors}\\u0640]|[\\p{Mn}&&[\\p{InHebrew}\\p{InArabic}]]");

    private static final Pattern APOSTROPHE = Pattern.compile("[‘’ʼʻʾʿʹ′`´׳]");

    /** Chinese and Japanese put no space between words, so each ideograph is one. */
    private static final Pattern WORD = Pattern.compile("\\p{IsIdeographic}|\\d+|[\\p{L}\\p{M}&&\\P{IsIdeographic}]+");

    /** In these scripts a given name may follow the family name with nothing between. */
    private static final Pattern UNSPACED_LETTER =
            Pattern.compile("[\\p{L}&&[\\p{IsHangul}\\p{IsKatakana}\\p{IsThai}\\p{IsLao}\\p{IsKhmer}\\p{IsMyanmar}]]");

    /** DICOM parts the scripts of a name by "=". */
    private static final Pattern NUMBER_OR_PHRASE = Pattern.compile("\\d+|[^\\d=]+");

    private static final Pattern SEPARATORS = Pattern.compile("[\\s\\p{Pd}\\u2212._/:]+");

    /** Letters that Unicode does not take apart, and those for which Persian and Arabic keyboards differ. */
    private static final String SPECIAL_LETTERS = "ØŁĐÐĦŦŊƏƐƆƁƊƘیىکة";

    private static final String PLAIN_LETTERS = "OLDDHTNEEOBDKييكه";

    /** Keeps a term within the size of an index entry. */
    private static final int MAX_LENGTH = 100;

    private Words() {}

    /** Each word of a search, which must begin one of {@link #stored}. */
    static Stream<String> typed(String text) {
        return wordsIn(folded(text).replace("'", "")).map(Words::cut);
    }

    /**
     * Each number, and each word run together with those that follow it. So O'Brien^Sean gives OBRIENSEAN, BRIENSEAN
     * and SEAN, and is found whichever of its breaks are typed.
     */
    static Stream<String> stored(String text) {
        String composed = Normalizer.normalize(text, Normalizer.Form.NFC);
        return Stream.of(composed, composed.replaceAll("(?iu)[äöüø]", "$0e").replaceAll("(?iu)å", "aa"))
                .flatMap(spelling -> NUMBER_OR_PHRASE.matcher(folded(spelling)).results())
                .flatMap(phrase -> tails(phrase.group()).stream())
                .map(Words::cut);
    }

    private static List<String> tails(String phrase) {
        List<String> words =
                wordsIn(UNSPACED_LETTER.matcher(phrase).replaceAll(" $0")).toList();
        List<String> tails = new ArrayList<>();
        for (int first = 0; first < words.size(); first++) {
            tails.add(words.stream().skip(first).limit(MAX_LENGTH).collect(joining()));
        }
        return tails;
    }

    /** Separators count only between digits, where they may tell two patients apart: 1-23 is not 12-3. */
    static String identifier(String text) {
        return cut(SEPARATORS.matcher(folded(text)).replaceAll("-").replaceAll("(?<!\\d)-|-(?!\\d)", ""));
    }

    private static Stream<String> wordsIn(String text) {
        return WORD.matcher(text).results().map(MatchResult::group);
    }

    private static String cut(String word) {
        return word.substring(
                0, word.offsetByCodePoints(0, Math.min(MAX_LENGTH, word.codePointCount(0, word.length()))));
    }

    /** Upper case, since only that makes ß and ss, or Greek's two small sigmas, the same. */
    private static String folded(String text) {
        String upper = Normalizer.normalize(APOSTROPHE.matcher(text).replaceAll("'"), Normalizer.Form.NFKD)
                .toLowerCase(Locale.ROOT)
                .toUpperCase(Locale.ROOT);
        String plain = StringUtils.replaceChars(OPTIONAL.matcher(upper).replaceAll(""), SPECIAL_LETTERS, PLAIN_LETTERS)
                .replace("Æ", "AE")
                .replace("Œ", "OE")
                .replace("Þ", "TH");
        return Normalizer.normalize(plain, Normalizer.Form.NFC)
                .codePoints()
                .mapToObj(letter -> Character.toString(usualForm(letter)))
                .collect(joining());
    }

    /** Any script's digits become 0 to 9, and hiragana become katakana, in which hospitals store a name's reading. */
    private static int usualForm(int letter) {
        if (Character.isDigit(letter)) {
            return '0' + Character.digit(letter, 10);
        }
        return letter >= 'ぁ' && letter <= 'ゖ' ? letter - 'ぁ' + 'ァ' : letter;
    }
}
