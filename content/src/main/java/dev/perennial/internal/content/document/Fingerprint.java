package dev.perennial.internal.content.document;

import dev.perennial.internal.core.url.WebUrl;
import java.util.List;
import java.util.Optional;

/**
 * What tells a document from the others of its site.
 *
 * @param textHash of its title, text and images; 0 if it was not read for them
 * @param linksHash of its links to pages, as they are written
 * @param letters the length of its text outside links
 * @param canonical the URL of its first rel=canonical
 */
public record Fingerprint(
        long textHash, long linksHash, int letters, List<Sentence> sentences, Optional<WebUrl> canonical) {
    public static final Fingerprint NONE = new Fingerprint(0, 0, 0, List.of(), Optional.empty());

    /**
     * A sentence, or an image, which has a weight but no letters.
     *
     * @param frame a hash without its numbers, its links and the words that it repeats from the URL
     * @param weight what it adds if its frame is new, in letters
     * @param numbers what it adds if only its numbers are new
     */
    public record Sentence(int exact, int frame, int letters, int weight, int numbers) {}
}
