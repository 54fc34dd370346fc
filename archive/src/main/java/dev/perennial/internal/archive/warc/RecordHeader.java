package dev.perennial.internal.archive.warc;

import java.io.IOException;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.Optional;

/**
 * What the header of a WARC record says of its origin. Ids are as {@link WarcRecords#idText} gives them.
 *
 * @param targetUrl empty for a warcinfo record
 * @param responseId the response that a revisit refers to or that a request belongs to, and otherwise the record's own id
 */
public record RecordHeader(String id, String targetUrl, long dateMs, String responseId) {
    /** Takes the beginning of a record, up to at least the end of its header. */
    public static RecordHeader parse(String text) throws IOException {
        int end = text.indexOf("\r\n\r\n");
        if (!text.startsWith("WARC/") || end < 0) {
            throw new IOException("not a WARC record");
        }
        String header = text.substring(0, end + 2);
        String id = field(header, "WARC-Record-ID").orElse("");
        try {
            return new RecordHeader(
                    id,
                    field(header, "WARC-Target-URI").orElse(""),
                    Instant.parse(field(header, "WARC-Date").orElse("")).toEpochMilli(),
                    field(header, "WARC-Refers-To")
                            .or(() -> field(header, "WARC-Concurrent-To"))
                            .orElse(id));
        } catch (DateTimeParseException e) {
            throw new IOException("a WARC record has no date", e);
        }
    }

    private static Optional<String> field(String header, String name) {
        String label = "\r\n" + name + ": ";
        int at = header.indexOf(label);
        return at < 0
                ? Optional.empty()
                : Optional.of(header.substring(at + label.length(), header.indexOf("\r\n", at + label.length())));
    }
}
