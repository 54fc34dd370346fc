package dev.perennial.internal.core.url;

import java.util.HexFormat;

/** URLs in HTTP headers, which are read as one char per byte. */
public final class HeaderUrls {
    private static final HexFormat HEX = HexFormat.of().withUpperCase();

    private HeaderUrls() {}

    /** A header has no charset, so its bytes go into the URL one by one, as received. */
    public static String escapeBytes(String header) {
        StringBuilder escaped = new StringBuilder(header.length());
        for (int i = 0; i < header.length(); i++) {
            char c = header.charAt(i);
            if (c < 0x80) {
                escaped.append(c);
            } else {
                escaped.append('%').append(HEX.toHexDigits((byte) c));
            }
        }
        return escaped.toString();
    }
}
