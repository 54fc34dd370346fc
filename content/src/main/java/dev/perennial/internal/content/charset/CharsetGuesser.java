package dev.perennial.internal.content.charset;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import com.ibm.icu.text.CharsetDetector;
import com.ibm.icu.text.CharsetMatch;
import java.io.ByteArrayOutputStream;
import java.nio.charset.Charset;
import java.util.Optional;

/** Guesses an undeclared charset from the runs of text that are not ASCII. Markup would only blur the statistics. */
final class CharsetGuesser {
    private static final int SAMPLE_BYTES = 8000;
    private static final int RUN_LEAD_BYTES = 200;
    private static final int ESCAPE = 0x1b;

    /** Below this, ICU says no more than that the bytes are possible in the charset. */
    private static final int MIN_CONFIDENCE = 11;

    private static final int HIGH_CONFIDENCE = 50;

    private CharsetGuesser() {}

    /** Empty if the bytes are all ASCII. */
    static Optional<Charset> of(ByteString body) {
        byte[] sample = sample(body);
        if (sample.length == 0) {
            return Optional.empty();
        }
        String utf8 = new String(sample, UTF_8);
        long undecodable = countUndecodable(utf8);
        long validNonAscii = utf8.chars().filter(c -> c > 0x7f).count() - undecodable;
        // Other charsets form valid UTF-8 only by chance, while UTF-8 pages do include stray bytes.
        if (validNonAscii > 3 * undecodable) {
            return Optional.of(UTF_8);
        }
        if (undecodable == 0) {
            return utf8.contains("\33$B") ? EncodingLabels.charset("iso-2022-jp") : Optional.empty();
        }
        for (CharsetMatch match : new CharsetDetector().setText(sample).detectAll()) {
            Optional<Charset> charset = EncodingLabels.charset(match.getName())
                    .filter(named -> !named.name().startsWith("UTF"))
                    .filter(named -> countUndecodable(new String(sample, named)) <= sample.length / 200);
            if (match.getConfidence() >= MIN_CONFIDENCE && charset.isPresent()) {
                return match.getConfidence() >= HIGH_CONFIDENCE
                        ? charset
                        : ShortCjkDetector.of(sample).or(() -> charset);
            }
        }
        return ShortCjkDetector.of(sample).or(() -> Optional.of(DocumentCharsets.WINDOWS_1252));
    }

    private static long countUndecodable(String decoded) {
        return decoded.chars().filter(c -> c == 0xfffd).count();
    }

    private static byte[] sample(ByteString body) {
        ByteArrayOutputStream sample = new ByteArrayOutputStream();
        ByteString.ByteIterator bytes = body.iterator();
        int runStart = 0;
        for (int at = 0; bytes.hasNext() && sample.size() < SAMPLE_BYTES; at++) {
            byte b = bytes.nextByte();
            if (b == '>') {
                runStart = at + 1;
            } else if (b < 0 || b == ESCAPE) {
                sample.writeBytes(body.substring(Math.max(runStart, at - RUN_LEAD_BYTES), at)
                        .toByteArray());
                // No multi-byte charset but ISO-2022 uses < within a character, so a run ends on a whole one.
                while (b != '<' && sample.size() < SAMPLE_BYTES) {
                    sample.write(b);
                    b = bytes.hasNext() ? bytes.nextByte() : (byte) '<';
                    at++;
                }
                sample.write(' ');
                runStart = at + 1;
            }
        }
        return sample.toByteArray();
    }
}
