package dev.perennial.internal.archive.warc;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.protobuf.ByteString;

/** The HTTP heads inside WARC records. */
final class HttpBlocks {
    /** Marks a header that described the transfer and would contradict the stored payload. */
    private static final String SET_ASIDE = "X-Crawler-";

    private HttpBlocks() {}

    static ByteString request(HttpExchange http) {
        StringBuilder head = new StringBuilder(384);
        head.append("GET ").append(oneLine(http.pathAndQuery())).append(" HTTP/1.1\r\n");
        for (HttpHeaders.Field field : http.requestHeaders().fields()) {
            if (!field.is("Authorization") && !field.is("Proxy-Authorization") && !field.is("Cookie")) {
                field(head, field.name(), field.value());
            }
        }
        return end(head);
    }

    /** The head always has exactly one Content-Length, which is the payload's, and no Transfer-Encoding. */
    static ByteString responseHead(HttpResponse response) {
        StringBuilder head = new StringBuilder(512);
        head.append(response.version()).append(' ').append(response.status()).append(' ');
        head.append(oneLine(response.reason())).append("\r\n");
        String length = String.valueOf(response.payload().size());
        boolean hasLength = false;
        for (HttpHeaders.Field field : response.headers().fields()) {
            boolean isLength = field.is("Content-Length");
            boolean isRight = isLength && !hasLength && field.value().equals(length);
            hasLength |= isRight;
            boolean contradicts = (isLength && !isRight) || field.is("Transfer-Encoding");
            field(head, contradicts ? SET_ASIDE + field.name() : field.name(), field.value());
        }
        if (!hasLength) {
            field(head, "Content-Length", length);
        }
        return end(head);
    }

    static void field(StringBuilder head, String name, String value) {
        head.append(oneLine(name)).append(": ").append(oneLine(value)).append("\r\n");
    }

    /** RFC 9110, section 5.5: a control character in a field becomes a space, so no value can start a line. */
    private static String oneLine(String text) {
        String clean = text;
        for (int i = 0; i < text.length(); i++) {
            char c = clean.charAt(i);
            if ((c < ' ' && c != '\t') || c == 0x7f) {
                clean = clean.replace(c, ' ');
            }
        }
        return clean;
    }

    private static ByteString end(StringBuilder head) {
        return ByteString.copyFrom(head.append("\r\n").toString(), ISO_8859_1);
    }
}
