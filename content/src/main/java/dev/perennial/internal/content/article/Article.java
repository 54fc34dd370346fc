package dev.perennial.internal.content.article;

import dev.perennial.internal.content.document.ParsedDocument;
import org.jspecify.annotations.Nullable;

/**
 * A page as text, with what it declares about itself.
 *
 * @param language a tag of BCP 47
 * @param published a time of RFC 3339, or a date alone, as is {@code modified}
 */
public record Article(
        String title,
        @Nullable String language,
        @Nullable String author,
        @Nullable String published,
        @Nullable String modified,
        String text) {

    /** With the title and the text that versions are compared by. */
    public Article withAllText(ParsedDocument document) {
        return new Article(
                document.title().isEmpty() ? title : document.title(),
                language,
                author,
                published,
                modified,
                String.join("\n", document.text()));
    }

    Article withText(String other) {
        return new Article(title, language, author, published, modified, other);
    }
}
