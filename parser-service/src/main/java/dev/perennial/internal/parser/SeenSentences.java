package dev.perennial.internal.parser;

import com.google.common.hash.Hashing;
import dev.perennial.internal.content.document.Fingerprint;
import java.util.List;

/**
 * The sentences that each site has shown lately, in one table of bounded size. Forgetting makes a page look new, so
 * it costs fetches and never pages.
 *
 * <p>A sentence belongs to the page that is most its own. It counts as seen only if a page has shown it that is about
 * as short and whose URL is as plain, so an article is new even after a listing or an old revision had its text.
 */
final class SeenSentences {
    enum Seen {
        NO,
        ON_ONE_PAGE,
        ON_SEVERAL
    }

    /** The levels of how plain a URL is, from 0 for the plainest. */
    static final int RANKS = 4;

    private static final int MAX_SLOTS = 1 << 19;
    private static final int WAYS = 4;
    // An entry holds, from the top: the key, the page that last claimed it, a flag, and the least size for each rank.
    private static final int SIZE_BITS = 5;
    private static final int NO_SIZE = (1 << SIZE_BITS) - 1;
    private static final long NO_SIZES = (1L << (RANKS * SIZE_BITS)) - 1;
    private static final long SEVERAL = NO_SIZES + 1;
    private static final int OWNER_SHIFT = RANKS * SIZE_BITS + 1;
    private static final long OWNER_MASK = (1L << (Integer.SIZE - OWNER_SHIFT)) - 1;

    /** A page as the table knows it. */
    record Reader(int site, long owner, int rank, int size) {
        static Reader of(String host, String url, int rank, int letters) {
            int size = (int) (2 * Math.log(1 + letters / 16.0) / Math.log(2));
            return new Reader(
                    host.hashCode(),
                    Hashing.murmur3_32_fixed().hashInt(url.hashCode()).asInt() & OWNER_MASK,
                    rank,
                    Math.min(size, NO_SIZE - 2));
        }
    }

    private long[] slots = new long[1 << 12];
    private int entries;

    /** Notes that the page shows a sentence. A page that is read twice gets the same answer for what it claimed. */
    Seen see(Reader page, int sentence) {
        int key = keyOf(page.site(), sentence);
        int slot = slotOf(key);
        long entry = slots[slot];
        if (entry == 0 || keyOf(entry) != key) {
            entries += entry == 0 ? 1 : 0;
            slots[slot] = claimed((long) key << Integer.SIZE | NO_SIZES, page);
            growIfCrowded();
            return Seen.NO;
        }
        if ((entry >>> OWNER_SHIFT & OWNER_MASK) == page.owner()) {
            return Seen.NO;
        }
        for (int rank = 0; rank <= page.rank(); rank++) {
            if (sizeAt(entry, rank) <= page.size() + 1) {
                slots[slot] = entry | SEVERAL;
                return (entry & SEVERAL) == 0 ? Seen.ON_ONE_PAGE : Seen.ON_SEVERAL;
            }
        }
        slots[slot] = claimed(entry, page);
        return Seen.NO;
    }

    boolean knowsAny(String host, List<Fingerprint.Sentence> sentences) {
        return sentences.stream()
                .mapToInt(sentence -> keyOf(host.hashCode(), sentence.exact()))
                .anyMatch(key -> keyOf(slots[slotOf(key)]) == key);
    }

    private static long claimed(long entry, Reader page) {
        int shift = page.rank() * SIZE_BITS;
        return (entry & ~(OWNER_MASK << OWNER_SHIFT) & ~((long) NO_SIZE << shift))
                | page.owner() << OWNER_SHIFT
                | (long) page.size() << shift;
    }

    private static int sizeAt(long entry, int rank) {
        return (int) (entry >>> (rank * SIZE_BITS)) & NO_SIZE;
    }

    private static int keyOf(int site, int sentence) {
        return (int) (((sentence + ((long) site << Integer.SIZE)) * 0x9e3779b97f4a7c15L) >>> Integer.SIZE);
    }

    private static int keyOf(long entry) {
        return (int) (entry >>> Integer.SIZE);
    }

    /** The key's own slot, or else a free one, or else one to give up: a site's template last. */
    private int slotOf(int key) {
        int first = key * WAYS & (slots.length - 1);
        for (int slot = first; slot < first + WAYS; slot++) {
            if (slots[slot] == 0 || keyOf(slots[slot]) == key) {
                return slot;
            }
        }
        int victim = first + (key >>> 30);
        return (slots[victim] & SEVERAL) == 0 ? victim : first + (key >>> 28 & (WAYS - 1));
    }

    private void growIfCrowded() {
        if (entries * 4 > slots.length && slots.length < MAX_SLOTS) {
            long[] former = slots;
            slots = new long[2 * former.length];
            for (long entry : former) {
                if (entry != 0) {
                    slots[slotOf(keyOf(entry))] = entry;
                }
            }
        }
    }
}
