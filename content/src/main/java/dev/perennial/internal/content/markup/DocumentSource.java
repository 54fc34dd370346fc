package dev.perennial.internal.content.markup;

import com.google.protobuf.ByteString;
import dev.perennial.internal.core.url.WebUrl;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;

/** A body whose charset is known, without its byte order mark. */
public record DocumentSource(WebUrl url, ByteString bytes, Charset charset) {
    /** The most of a document that is read. A sitemap may be longer. */
    public static final int MAX_CHARS = 16 << 20;

    public Reader reader() {
        return new InputStreamReader(bytes.newInput(), charset);
    }

    public boolean isOverlong() {
        return bytes.size() > MAX_CHARS;
    }

    /** The text of at most the first {@link #MAX_CHARS} bytes. */
    public String text() {
        return bytes.substring(0, Math.min(bytes.size(), MAX_CHARS)).toString(charset);
    }
}
