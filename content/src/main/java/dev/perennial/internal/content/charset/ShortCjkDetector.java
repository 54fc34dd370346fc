package dev.perennial.internal.content.charset;

import java.nio.charset.Charset;
import java.util.List;
import java.util.Optional;

/**
 * Recognises a few words of Chinese, Japanese or Korean, which are too few for statistics. Each national standard keeps
 * its everyday characters in one range of first bytes, and bytes of another charset seldom stay within it.
 */
final class ShortCjkDetector {
    private static final int MIN_CHARS = 4;

    /** At least {@code share} of the characters begin with a byte from {@code low} to {@code high}. */
    private record Range(String label, String strictCharset, int low, int high, double share) {}

    private static final List<Range> RANGES = List.of(
            // Kana.
            new Range("shift_jis", "Shift_JIS", 0x82, 0x83, 0.25),
            new Range("euc-jp", "EUC-JP", 0xa4, 0xa5, 0.4),
            // Hangul, and the first level of hanzi or kanji.
            new Range("euc-kr", "EUC-KR", 0xb0, 0xc8, 1),
            new Range("gbk", "GB2312", 0xa1, 0xd7, 0.9),
            new Range("big5", "Big5", 0xa1, 0xc6, 0.9),
            new Range("shift_jis", "Shift_JIS", 0x81, 0x98, 0.9));

    private ShortCjkDetector() {}

    static Optional<Charset> of(byte[] sample) {
        return RANGES.stream()
                .filter(range -> Charset.isSupported(range.strictCharset()) && fits(sample, range))
                .findFirst()
                .flatMap(range -> EncodingLabels.charset(range.label()));
    }

    private static boolean fits(byte[] sample, Range range) {
        int chars = 0;
        int inRange = 0;
        int adjoining = 0;
        int lastEnd = -1;
        for (int at = 0; at < sample.length; at += sample[at] < 0 ? 2 : 1) {
            int first = sample[at] & 0xff;
            if (first >= 0x80) {
                chars++;
                inRange += first >= range.low() && first <= range.high() ? 1 : 0;
                adjoining += at == lastEnd ? 1 : 0;
                lastEnd = at + 2;
            }
        }
        // Accents and curly quotes stand alone among ASCII letters.
        return chars >= MIN_CHARS
                && 2 * adjoining >= chars
                && inRange >= range.share() * chars
                && new String(sample, Charset.forName(range.strictCharset())).indexOf(0xfffd) < 0;
    }
}
