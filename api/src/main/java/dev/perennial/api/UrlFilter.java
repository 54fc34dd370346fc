package dev.perennial.api;

/**
 * Keeps links out of the crawl. It is asked after the crawl's own filters have let a link pass, and never about a seed.
 *
 * <p>It may be asked about one link many times, by several threads and in several processes, so it should answer
 * quickly and always the same.
 */
public interface UrlFilter {
    /**
     * Whether the link may be followed.
     *
     * @throws Exception refuses this one link, which is counted as {@code plugin_failed}
     */
    boolean accepts(Candidate link) throws Exception;

    /** A link or the target of a redirect. */
    interface Candidate {
        /** The canonical URL. It follows the URL Standard, so {@link java.net.URI} may refuse it. */
        String url();

        /** In lower case and ASCII, without the port. */
        String host();

        /** Begins with a slash and is percent-encoded. The query is not part of it. */
        String path();

        /** The number of links between a seed and this URL. */
        int depth();

        /** Whether it is needed to show a page, as an image, a style sheet or a script is. */
        boolean isRequisite();
    }
}
