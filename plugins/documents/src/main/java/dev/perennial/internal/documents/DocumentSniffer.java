package dev.perennial.internal.documents;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.perennial.api.ContentExtractor;
import dev.perennial.internal.documents.protocol.DocumentFormat;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** Tells documents by their first bytes, since download scripts send them under any media type. */
final class DocumentSniffer {
    private static final int HEAD_BYTES = 96;
    private static final String ZIP = "PK\3\4";
    private static final String COMPOUND_FILE = "\u00d0\u00cf\u0011\u00e0\u00a1\u00b1\u001a\u00e1";
    private static final String ZIP_END = "PK\5\6";
    /** A zip file ends with a record of 22 bytes and a comment of up to 64 KiB. */
    private static final int TAIL_BYTES = 65_558;

    private static final List<String> OFFICE_ENTRIES =
            List.of("[Content_Types].xml", "_rels/", "docProps/", "word/", "xl/", "ppt/");
    private static final int FIRST_ENTRY_NAME = 30;

    private DocumentSniffer() {}

    static Optional<DocumentFormat> formatOf(ContentExtractor.Response response) throws IOException {
        String head = new String(response.body().readNBytes(HEAD_BYTES), ISO_8859_1);
        String type = response.mediaType();
        if (head.startsWith(COMPOUND_FILE)) {
            return Optional.of(DocumentFormat.OFFICE_BINARY);
        }
        if (head.startsWith("{\\rtf")) {
            return Optional.of(DocumentFormat.RTF);
        }
        if (head.stripLeading().startsWith("%PDF-")) {
            return Optional.of(DocumentFormat.PDF);
        }
        boolean zip = head.startsWith(ZIP);
        if (zip && head.contains("mimetypeapplication/vnd.oasis.opendocument.")) {
            return Optional.of(DocumentFormat.OPEN_DOCUMENT);
        }
        if (zip && OFFICE_ENTRIES.stream().anyMatch(name -> head.startsWith(name, FIRST_ENTRY_NAME))) {
            return Optional.of(DocumentFormat.OFFICE_XML);
        }
        return head.isEmpty() ? Optional.empty() : declared(type);
    }

    /** The libraries would repair a file that is cut short, and pass a part of its text for the whole. */
    static boolean isCutShort(DocumentFormat format, byte[] body) {
        String head = new String(body, 0, Math.min(body.length, HEAD_BYTES), ISO_8859_1);
        int from = Math.max(0, body.length - TAIL_BYTES);
        String tail = new String(body, from, body.length - from, ISO_8859_1);
        return head.startsWith(ZIP)
                ? !tail.contains(ZIP_END)
                : format == DocumentFormat.PDF
                        && head.contains("%PDF-")
                        && tail.lastIndexOf("%%EOF") <= tail.lastIndexOf(" obj");
    }

    private static Optional<DocumentFormat> declared(String type) {
        if (type.equals("application/pdf") || type.equals("application/x-pdf")) {
            return Optional.of(DocumentFormat.PDF);
        }
        if (type.startsWith("application/vnd.openxmlformats-officedocument.")) {
            return Optional.of(DocumentFormat.OFFICE_XML);
        }
        return type.startsWith("application/vnd.oasis.opendocument.")
                ? Optional.of(DocumentFormat.OPEN_DOCUMENT)
                : Optional.empty();
    }
}
