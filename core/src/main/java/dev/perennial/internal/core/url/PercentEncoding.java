package dev.perennial.internal.core.url;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.util.HexFormat;

/** The percent-encode sets of the URL Standard (section 1.3). Each also holds the controls and all beyond ASCII. */
enum PercentEncoding {
    FRAGMENT(" \"<>`"),
    QUERY(" \"#<>'"),
    PATH(" \"#<>?^`{}"),
    USER_INFO(" \"#<>?^`{}/:;=@[\\]|");

    private static final HexFormat HEX = HexFormat.of().withUpperCase();

    private final long below64;
    private final long from64;

    PercentEncoding(String members) {
        long low = 0xFFFF_FFFFL;
        long high = 1L << 63;
        for (int i = 0; i < members.length(); i++) {
            char c = members.charAt(i);
            low |= c < 64 ? 1L << c : 0;
            high |= c < 64 ? 0 : 1L << (c - 64);
        }
        below64 = low;
        from64 = high;
    }

    String encode(String text) {
        return encode(text, UTF_8);
    }

    String encode(String text, Charset charset) {
        int clean = 0;
        while (clean < text.length() && !contains(text.charAt(clean))) {
            clean++;
        }
        if (clean == text.length()) {
            return text;
        }
        Charset target = charset.name().contains("UTF") || !charset.canEncode() ? UTF_8 : charset;
        CharsetEncoder encoder = target.newEncoder();
        StringBuilder out = new StringBuilder();
        // Runs are encoded whole, because ISO-2022-JP has shift states.
        StringBuilder run = new StringBuilder();
        text.codePoints()
                .map(c -> Character.getType(c) == Character.SURROGATE ? 0xFFFD : c)
                .forEach(c -> {
                    if (c < 0x80 || encoder.canEncode(Character.toString(c))) {
                        run.appendCodePoint(c);
                    } else {
                        drain(run, target, out);
                        out.append("%26%23").append(c).append("%3B");
                    }
                });
        drain(run, target, out);
        return out.toString();
    }

    /** Undoes every valid escape, and reads the result as UTF-8. */
    static String decode(String text) {
        if (text.indexOf('%') < 0) {
            return text;
        }
        byte[] bytes = text.getBytes(UTF_8);
        ByteArrayOutputStream out = new ByteArrayOutputStream(bytes.length);
        for (int i = 0; i < bytes.length; i++) {
            if (bytes[i] == '%'
                    && i + 2 < bytes.length
                    && HexFormat.isHexDigit(bytes[i + 1])
                    && HexFormat.isHexDigit(bytes[i + 2])) {
                out.write(HexFormat.fromHexDigit(bytes[i + 1]) << 4 | HexFormat.fromHexDigit(bytes[i + 2]));
                i += 2;
            } else {
                out.write(bytes[i]);
            }
        }
        return out.toString(UTF_8);
    }

    /** RFC 3986, section 6.2.2: escapes in upper case, and none for unreserved characters. */
    static String normalize(String text) {
        if (text.indexOf('%') < 0) {
            return text;
        }
        StringBuilder out = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) != '%') {
                out.append(text.charAt(i));
                continue;
            }
            if (i + 2 >= text.length()
                    || !HexFormat.isHexDigit(text.charAt(i + 1))
                    || !HexFormat.isHexDigit(text.charAt(i + 2))) {
                // Decoding beside a stray percent sign could make a new escape.
                return text;
            }
            char c = (char) HexFormat.fromHexDigits(text, i + 1, i + 3);
            if (c < 0x80 && (Character.isLetterOrDigit(c) || "-._~".indexOf(c) >= 0)) {
                out.append(c);
            } else {
                out.append('%').append(HEX.toHexDigits((byte) c));
            }
            i += 2;
        }
        return out.toString();
    }

    private void drain(StringBuilder run, Charset charset, StringBuilder out) {
        for (byte b : run.toString().getBytes(charset)) {
            if (contains(b & 0xFF)) {
                out.append('%').append(HEX.toHexDigits(b));
            } else {
                out.append((char) b);
            }
        }
        run.setLength(0);
    }

    private boolean contains(int c) {
        return c > 127 || ((c < 64 ? below64 >>> c : from64 >>> (c - 64)) & 1) != 0;
    }
}
