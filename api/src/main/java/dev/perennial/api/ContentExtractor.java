package dev.perennial.api;

import java.io.InputStream;
import java.util.List;

/**
 * Reads the text and links of a kind of response, in place of Perennial's own readers. The text decides whether a page
 * has changed, and is what {@code diff} and the export show.
 *
 * <p>Archived responses are read again when they are compared, so the same response must always give the same result.
 * If either method throws, the response is still archived, is compared by its bytes, and has the reason in its history.
 */
public interface ContentExtractor {
    /** Whether this extractor reads the response. It is asked about every one, and the first that says yes is used. */
    boolean handles(Response response) throws Exception;

    /** Throws {@link UnreadableException} if the response is damaged, encrypted or the like. */
    void extract(Response response, Output output) throws Exception;

    /** A response with content. */
    interface Response {
        String url();

        /** As the server declared it, in lower case and without parameters. Empty if it declared none. */
        String mediaType();

        /** The values of a header, whose name matches in any case. */
        List<String> headers(String name);

        /** A new stream of the whole body, with any content coding undone. It need not be closed. */
        InputStream body();
    }

    /** What a document may say about itself. */
    enum Field {
        /** A title that is no part of the text, unlike that of {@link Output#title}. */
        TITLE,
        /** A tag of BCP 47. */
        LANGUAGE,
        AUTHOR,
        /** A time of RFC 3339, or a date alone. */
        PUBLISHED,
        /** A time of RFC 3339, or a date alone. */
        MODIFIED
    }

    /** Takes what is found, during the call of {@code extract} and on its thread. What exceeds a limit is left out. */
    interface Output {
        void title(String title);

        /** Adds a paragraph or the like. Versions are compared block by block. */
        void text(String block);

        /** Adds a block that is a heading, of a level from 1 to 6. */
        void heading(int level, String text);

        /** Adds a block that is a row of a table. Rows that follow each other make one table. */
        void row(List<String> cells);

        /** Says something about the document that is shown with its text, but is not compared. */
        void field(Field field, String value);

        /** Adds a link to a page. It may be relative to the response's URL. */
        void link(String reference);
    }
}
