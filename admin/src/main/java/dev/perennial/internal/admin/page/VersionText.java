package dev.perennial.internal.admin.page;

import dev.perennial.internal.content.article.Article;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A version as text, with what it declares about itself.
 *
 * @param time when it was fetched
 * @param published a time of RFC 3339, or a date alone, as is {@code modified}
 */
public record VersionText(
        String url,
        Instant time,
        String title,
        @Nullable String language,
        @Nullable String author,
        @Nullable String published,
        @Nullable String modified,
        String text) {
    static VersionText of(VersionQueries.Version version, Article article) {
        return new VersionText(
                version.url(),
                version.time(),
                article.title(),
                article.language(),
                article.author(),
                article.published(),
                article.modified(),
                article.text());
    }
}
