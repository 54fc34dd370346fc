package dev.perennial.internal.archive.warc;

import com.google.protobuf.ByteString;
import dev.perennial.internal.content.ContentCodings;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A response as received or as archived.
 *
 * @param version "HTTP/1.0" or "HTTP/1.1", which also stands for HTTP/2 since replay tools know no other
 * @param payload as sent: the content coding is kept, chunking is undone
 * @param truncated the payload was cut at a size limit
 * @param protocols the values of WARC-Protocol, such as "h2" and "tls/1.3"; none for HTTP/1 without TLS
 */
public record HttpResponse(
        String version,
        int status,
        String reason,
        HttpHeaders headers,
        ByteString payload,
        boolean truncated,
        List<String> protocols) {
    private static final Pattern MEDIA_TYPE = Pattern.compile("\\s*([\\w!#$&^.+-]{1,127}/[\\w!#$&^.+-]{1,127})");

    public HttpResponse(
            String version, int status, String reason, HttpHeaders headers, ByteString payload, boolean truncated) {
        this(version, status, reason, headers, payload, truncated, List.of());
    }

    public static HttpResponse of(int status, HttpHeaders headers, ByteString payload) {
        return new HttpResponse("HTTP/1.1", status, "", headers, payload, false);
    }

    public HttpResponse withHeaders(HttpHeaders others) {
        return new HttpResponse(version, status, reason, others, payload, truncated, protocols);
    }

    /** The last Content-Type, which is the one that browsers use. Empty if there is none. */
    public String contentType() {
        List<String> values = headers.all("Content-Type");
        return values.isEmpty() ? "" : values.get(values.size() - 1);
    }

    /** Lower case, without parameters. Empty if absent or malformed. */
    public String mediaType() {
        Matcher type = MEDIA_TYPE.matcher(contentType());
        return type.lookingAt() ? type.group(1).toLowerCase(Locale.ROOT) : "";
    }

    public String contentEncoding() {
        return String.join(",", headers.all("Content-Encoding"));
    }

    /** The payload with its content coding undone. Each call decodes anew. */
    public ContentCodings.Decoded decoded() {
        return ContentCodings.decode(contentEncoding(), payload);
    }
}
