package dev.perennial.internal.documents.worker;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.perennial.internal.documents.protocol.DocumentFormat;
import dev.perennial.internal.documents.protocol.Reply;
import dev.perennial.internal.documents.protocol.Request;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apache.pdfbox.pdmodel.encryption.InvalidPasswordException;
import org.apache.tika.exception.EncryptedDocumentException;
import org.apache.tika.exception.TikaException;
import org.xml.sax.SAXException;

/** Reads one document, and puts whatever goes wrong into words. */
final class DocumentReader {
    private static final long MAX_UNPACKED_BYTES = 512L << 20;
    private static final int MAX_CAUSES = 20;

    private final Path file;

    /** Each document is written to the file, as the libraries need less memory that way. */
    DocumentReader(Path file) {
        this.file = file;
    }

    Reply read(Request request) throws IOException {
        Files.write(file, request.body());
        Reply reply = new Reply();
        try {
            if (request.format().isZip() && unpacksTooFar()) {
                return Reply.unreadable("the document unpacks to more than " + (MAX_UNPACKED_BYTES >> 20) + " MiB");
            }
            if (request.format() == DocumentFormat.PDF) {
                PdfReader.read(file, reply);
            } else {
                OfficeReader.read(request.format(), file, reply);
            }
        } catch (IOException | SAXException | TikaException | RuntimeException | StackOverflowError | LinkageError e) {
            return Reply.unreadable(reasonOf(e));
        } finally {
            Files.deleteIfExists(file);
        }
        // Two scans would otherwise always be the same.
        return reply.hasText() ? reply : Reply.unreadable("the document holds no text, and may be a scan");
    }

    /** The sizes that a zip file declares may be false. */
    private boolean unpacksTooFar() throws IOException {
        long left = MAX_UNPACKED_BYTES;
        byte[] buffer = new byte[64 << 10];
        try (ZipFile zip = new ZipFile(file.toFile(), ISO_8859_1)) {
            for (ZipEntry entry : Collections.list(zip.entries())) {
                try (InputStream in = zip.getInputStream(entry)) {
                    for (int count = 0; count >= 0 && left >= 0; count = in.read(buffer)) {
                        left -= count;
                    }
                }
            }
        }
        return left < 0;
    }

    private static String reasonOf(Throwable thrown) {
        List<Throwable> causes = Stream.iterate(thrown, Objects::nonNull, Throwable::getCause)
                .limit(MAX_CAUSES)
                .toList();
        for (Throwable cause : causes) {
            if (cause instanceof Reply.TooLongException) {
                return String.valueOf(cause.getMessage());
            }
            if (cause instanceof InvalidPasswordException
                    || cause instanceof EncryptedDocumentException
                    || cause instanceof org.apache.poi.EncryptedDocumentException) {
                return "the document is encrypted, and needs a password";
            }
        }
        Throwable root = causes.get(causes.size() - 1);
        String detail = Objects.requireNonNullElse(
                        root.getMessage(), root.getClass().getSimpleName())
                .strip()
                .lines()
                .findFirst()
                .orElse("");
        return "the document is damaged or of an unknown kind (" + detail.substring(0, Math.min(detail.length(), 120))
                + ")";
    }
}
