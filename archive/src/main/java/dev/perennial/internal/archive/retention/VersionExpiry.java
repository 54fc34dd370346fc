package dev.perennial.internal.archive.retention;

import dev.perennial.internal.proto.Visit;
import java.util.Iterator;
import java.util.OptionalLong;

/** Decides which versions of a page have expired. They are always the oldest, so one moment divides them from the rest. */
public final class VersionExpiry {
    private VersionExpiry() {}

    /**
     * The date of the oldest response to keep, if the page has an older one.
     *
     * @param versions the page's versions, newest first
     * @param inUseSinceMs the date of the oldest response that the scheduler may still give to a fetcher to refer to
     * @param settledMs a version that was replaced after this moment stays, as its scheduler may not have heard of that
     */
    public static OptionalLong cutoff(
            Iterator<Visit> versions, RetentionConfig config, long inUseSinceMs, long settledMs, long nowMs) {
        long oldestKept = Long.MAX_VALUE;
        int kept = 0;
        while (versions.hasNext()) {
            Visit version = versions.next();
            long date = version.getContent().getDateMs();
            // A page that comes back with the same bytes has a new version but no new response.
            if (!version.hasContent() || date >= oldestKept) {
                continue;
            }
            long replacedMs = oldestKept;
            int newer = kept;
            boolean needed = kept == 0 || date >= inUseSinceMs || (kept == 1 && replacedMs > settledMs);
            if (!needed
                    && (config.keepVersions().filter(most -> newer >= most).isPresent()
                            || config.keep()
                                    .filter(age -> replacedMs < nowMs - age.toMillis())
                                    .isPresent())) {
                return OptionalLong.of(oldestKept);
            }
            oldestKept = date;
            kept++;
        }
        return OptionalLong.empty();
    }
}
