package dev.perennial.internal.content.charset;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import java.nio.charset.Charset;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds a document's charset as browsers do: byte order mark, header, the document's declaration, and then a guess. */
public final class DocumentCharsets {
    /** Where a document may declare its charset. An XML declaration is honoured in any. */
    public enum Syntax {
        HTML,
        CSS,
        OTHER
    }

    static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

    private static final ByteString UTF_8_BOM = ByteString.fromHex("efbbbf");
    private static final ByteString UTF_16BE_BOM = ByteString.fromHex("feff");
    private static final ByteString UTF_16LE_BOM = ByteString.fromHex("fffe");
    private static final int DECLARATION_BYTES = 1024;
    private static final int META_BYTES = 1 << 16;
    private static final Pattern XML_DECLARATION =
            Pattern.compile("\\s*+<\\?xml[^>]*?encoding\\s*+=\\s*+[\"']([^\"'>]++)");
    private static final Pattern CSS_DECLARATION = Pattern.compile("@charset \"([^\"]++)\";");

    private DocumentCharsets() {}

    /** An unknown label is ignored, wherever it stands. */
    public static Charset detect(ByteString body, String headerLabel, Syntax syntax) {
        return byteOrderMark(body)
                .or(() -> EncodingLabels.charset(headerLabel))
                // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
                .or(() -> declared(body, syntax).map(named -> named.name().startsWith("UTF-16") ? UTF_8 : named))
                .or(() -> CharsetGuesser.of(body))
                .orElse(syntax == Syntax.HTML ? WINDOWS_1252 : UTF_8);
    }

    public static Optional<Charset> byteOrderMark(ByteString body) {
        if (body.startsWith(UTF_8_BOM)) {
            return Optional.of(UTF_8);
        }
        if (body.startsWith(UTF_16BE_BOM)) {
            return Optional.of(UTF_16BE);
        }
        return body.startsWith(UTF_16LE_BOM) ? Optional.of(UTF_16LE) : Optional.empty();
    }

    public static ByteString withoutByteOrderMark(ByteString body) {
        return byteOrderMark(body)
                .map(charset -> body.substring(charset.equals(UTF_8) ? 3 : 2))
                .orElse(body);
    }

    private static Optional<Charset> declared(ByteString body, Syntax syntax) {
        Optional<Charset> meta =
                syntax == Syntax.HTML ? MetaCharsetScanner.of(head(body, META_BYTES)) : Optional.empty();
        return meta.or(() -> {
            Matcher declaration =
                    (syntax == Syntax.CSS ? CSS_DECLARATION : XML_DECLARATION).matcher(head(body, DECLARATION_BYTES));
            return declaration.lookingAt() ? EncodingLabels.charset(declaration.group(1)) : Optional.empty();
        });
    }

    private static String head(ByteString body, int bytes) {
        return body.substring(0, Math.min(body.size(), bytes)).toString(ISO_8859_1);
    }
}
