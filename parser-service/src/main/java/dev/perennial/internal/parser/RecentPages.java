package dev.perennial.internal.parser;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What recent pages showed, by hashes of their text, links or URL. A new entry replaces the one in its slot. */
final class RecentPages {
    record Page(long key, String url, long textHash) {}

    private static final int SLOT_BITS = 15;

    private final @Nullable Page[] pages = new Page[1 << SLOT_BITS];

    Optional<Page> get(long key) {
        return Optional.ofNullable(pages[slotOf(key)]).filter(page -> page.key() == key);
    }

    private static int slotOf(long key) {
        return (int) ((key * 0x9e3779b97f4a7c15L) >>> (Long.SIZE - SLOT_BITS));
    }

    /** Files a page under a key, and returns the other page that was there. */
    Optional<Page> swap(long key, String url, long textHash) {
        int slot = slotOf(key);
        Page former = pages[slot];
        pages[slot] = new Page(key, url, textHash);
        return former != null && former.key() == key && !former.url().equals(url)
                ? Optional.of(former)
                : Optional.empty();
    }
}
