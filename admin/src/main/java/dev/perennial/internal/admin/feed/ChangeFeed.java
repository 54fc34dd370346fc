package dev.perennial.internal.admin.feed;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.Lists;
import com.google.common.hash.Hashing;
import dev.perennial.internal.admin.selection.CollectionSelection;
import dev.perennial.internal.archive.index.VersionReader;
import dev.perennial.internal.bus.MessageBus;
import dev.perennial.internal.bus.MessageDelivery;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.core.text.PrintableText;
import dev.perennial.internal.core.url.PageUrls;
import dev.perennial.internal.proto.ChangeEvent;
import dev.perennial.internal.proto.ChangeKind;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.views.PurgeMarks;
import dev.perennial.internal.store.views.SiteDirectory;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Reads the changes topic. It has one partition, so a cursor is the offset of the next event. */
public final class ChangeFeed {
    private static final int BATCH = 500;
    /** A scheduler that recovers repeats the events of its last checkpoint, soon after their first delivery. */
    private static final int REPEAT_WINDOW = 20_000;

    private static final int REPEAT_WINDOW_ON_RESUME = 1_000;
    // An event is published after its fetch, so the topic is only roughly in the order of time. See startOf.
    private static final long LATE_MS = Duration.ofHours(1).toMillis();
    private static final int LATE_EVENTS = 20_000;

    /** Goes on from the cursor, at once if there is more and otherwise when there is. */
    public record Listing(List<ChangeView> changes, String cursor, boolean more) {}

    /** Which events are wanted. */
    public record Filter(Optional<Instant> since, Optional<String> site, boolean onlyMain, int minWords) {
        public static final Filter ALL = new Filter(Optional.empty(), Optional.empty(), false, 0);

        boolean accepts(ChangeEvent event) {
            int words = event.getWordsAdded() + event.getWordsRemoved();
            // An event whose size is not known may be of any.
            boolean measured = event.getKind() == ChangeKind.CHANGE_KIND_CHANGED
                    && event.getReason().isEmpty()
                    && event.hasChangedShare();
            return (!onlyMain || ChangeView.isMain(event))
                    && (!measured || words >= minWords)
                    && since.map(time -> event.getTimeMs() >= time.toEpochMilli())
                            .orElse(true)
                    && site.map(PageUrls.hostOf(event.getUrl())::equals).orElse(true);
        }
    }

    private final MessageBus bus;
    private final SiteDirectory sites;
    private final PurgeMarks purges;
    private final VersionReader archive;
    private final CollectionSelection selection;

    public ChangeFeed(MessageBus bus, RowStore store, VersionReader archive, CollectionSelection selection) {
        this.selection = selection;
        this.bus = bus;
        this.sites = new SiteDirectory(store);
        this.purges = new PurgeMarks(store);
        this.archive = archive;
    }

    /** Without a cursor, begins with the first event that the filter accepts. */
    public Reader open(Optional<String> cursor, Filter filter) {
        if (cursor.isEmpty()) {
            return new Reader(filter.since().map(this::startOf).orElse(0L), filter);
        }
        long offset = offsetOf(cursor.get());
        Reader reader = new Reader(Math.max(0, offset - REPEAT_WINDOW_ON_RESUME), filter);
        reader.skipTo(offset);
        return reader;
    }

    /** The cursor after the last event so far. */
    public String endCursor() {
        return String.valueOf(end());
    }

    /** Newest first. Those of one site have only the beginning of their text. */
    public Listing latest(Filter filter, int limit) {
        long end = end();
        Optional<String> site = filter.site();
        List<ChangeView> changes = new ArrayList<>();
        if (site.isPresent()) {
            List<ChangeEvent> recent = sites.recentChanges(site.get());
            recent.stream()
                    .filter(purges.purgedAmong(recent).negate())
                    .filter(selection::includes)
                    .filter(filter::accepts)
                    .limit(limit)
                    .forEach(event -> changes.add(ChangeView.of(event, null, archive, selection)));
        } else {
            // Events that are purged or not wanted leave gaps, so it looks further back, within bounds.
            for (long before = end; changes.size() < limit && before > Math.max(0, end - REPEAT_WINDOW); ) {
                long from = Math.max(0, before - (before == end ? limit : BATCH));
                Reader reader = new Reader(from, filter);
                Set<String> shown = changes.stream().map(ChangeView::id).collect(Collectors.toSet());
                Lists.reverse(reader.read(Integer.MAX_VALUE, before)).stream()
                        .filter(change -> !shown.contains(change.id()))
                        .limit(limit - changes.size())
                        .forEach(changes::add);
                before = from;
            }
        }
        return new Listing(changes, String.valueOf(end), false);
    }

    private long end() {
        return bus.endOffset(Topic.CHANGES, 0);
    }

    private long offsetOf(String cursor) {
        if (!cursor.matches("\\d{1,18}")) {
            throw new InputException("'" + PrintableText.of(cursor, 40) + "' is not a cursor of the change feed");
        }
        if (Long.parseLong(cursor) > end()) {
            throw new InputException("cursor " + cursor + " lies beyond the end of this crawl's change feed");
        }
        return Long.parseLong(cursor);
    }

    /**
     * Bisects for a place whose events are all well before the moment, then steps back further. That could skip a wanted
     * event only if one was published over an hour late and over 20,000 events after it.
     */
    private long startOf(Instant since) {
        long low = 0;
        long high = end();
        while (high - low > BATCH) {
            long middle = (low + high) >>> 1;
            boolean before = bus.read(Topic.CHANGES, 0, middle, 20).stream()
                    .allMatch(delivery -> delivery.message().getTimeMs() < since.toEpochMilli() - LATE_MS);
            if (before) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return Math.max(0, low - LATE_EVENTS);
    }

    /** A position in the feed, which drops recent repeats. For one thread at a time. */
    public final class Reader {
        private final Filter filter;
        private final Set<Long> recentIds = new LinkedHashSet<>();
        private long offset;

        private Reader(long offset, Filter filter) {
            this.offset = offset;
            this.filter = filter;
        }

        /** Looks at a bounded number of events, so a listing may be empty and yet have more after it. */
        public Listing next(int limit) {
            long end = end();
            List<ChangeView> changes = read(limit, Math.min(end, offset + REPEAT_WINDOW));
            return new Listing(changes, String.valueOf(offset), offset < end);
        }

        private void skipTo(long target) {
            while (offset < target) {
                read(BATCH, target);
            }
        }

        private List<ChangeView> read(int limit, long end) {
            List<ChangeView> changes = new ArrayList<>();
            while (offset < end && changes.size() < limit) {
                List<MessageDelivery<ChangeEvent>> batch =
                        bus.read(Topic.CHANGES, 0, offset, (int) Math.min(BATCH, end - offset));
                if (batch.isEmpty()) {
                    throw new UnavailableException("the change feed gave nothing at offset " + offset);
                }
                Predicate<ChangeEvent> purged = purges.purgedAmong(Lists.transform(batch, MessageDelivery::message));
                for (MessageDelivery<ChangeEvent> delivery : batch) {
                    if (changes.size() == limit) {
                        break;
                    }
                    offset = delivery.offset() + 1;
                    if (!purged.test(delivery.message())
                            && selection.includes(delivery.message())
                            && filter.accepts(delivery.message())
                            && isNew(delivery.message())) {
                        changes.add(ChangeView.of(delivery, archive, selection));
                    }
                }
            }
            return changes;
        }

        private boolean isNew(ChangeEvent event) {
            if (recentIds.size() > REPEAT_WINDOW) {
                recentIds.remove(recentIds.iterator().next());
            }
            return recentIds.add(Hashing.farmHashFingerprint64()
                    .hashString(event.getId(), UTF_8)
                    .asLong());
        }
    }
}
