package dev.perennial.internal.scheduler.page;

import com.google.protobuf.ByteString;
import dev.perennial.internal.proto.ChangeEvent;
import dev.perennial.internal.proto.KnownUrl;
import dev.perennial.internal.scheduler.checkpoint.PendingEffects;
import dev.perennial.internal.scheduler.site.LoadedSite;
import dev.perennial.internal.store.RecordDecoder;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.views.PurgeMarks;
import dev.perennial.internal.store.views.SiteDirectory;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** The scheduler's part of a purge: it takes the pages off the schedule and out of the site's recent changes. */
public final class PurgeHandler {
    private final PageEditor editor;
    private final KnownUrls knownUrls;
    private final SupersededRecords superseded;
    private final PendingEffects effects;
    private final PurgeMarks marks;

    public PurgeHandler(PageAssembly pages, PendingEffects effects, PurgeMarks marks) {
        this.editor = pages.editor();
        this.knownUrls = pages.knownUrls();
        this.superseded = pages.superseded();
        this.effects = effects;
        this.marks = marks;
    }

    /** A URL that was only ever the target of a redirect gets a row too, so that no link brings it in. */
    public void removePage(LoadedSite site, String url) {
        Optional<KnownUrl> row = knownUrls.get(site, url);
        if (row.isPresent()) {
            editor.remove(site, url);
            // A link would bring back a page that was only retired.
            row.filter(KnownUrl::getRetired)
                    .ifPresent(retired -> knownUrls.put(
                            site, url, retired.toBuilder().clearRetired().build()));
            return;
        }
        long generation = superseded.nextGeneration(site);
        knownUrls.put(
                site,
                url,
                KnownUrl.newBuilder()
                        .setRemoved(true)
                        .setSiteEra(site.era())
                        .setShelf(knownUrls.assignShard(site, url))
                        .setMinGeneration(generation)
                        .setLatestFromGeneration(generation)
                        .build());
    }

    /** The site's leases carry the number from now on, which lets the visits of a page that is seeded again through. */
    public void confirm(LoadedSite site, long number) {
        site.state().setConfirmedPurge(Math.max(number, site.state().getConfirmedPurge()));
        List<RowKey> keys = IntStream.range(0, SiteDirectory.RECENT_CHANGES)
                .mapToObj(slot -> SiteDirectory.changeKey(site.host(), slot))
                .toList();
        Map<RowKey, ChangeEvent> recent = new HashMap<>();
        effects.getAll(keys).forEach((key, row) -> recent.put(key, RecordDecoder.parse(ChangeEvent.parser(), row)));
        Predicate<ChangeEvent> purged = marks.purgedAmong(List.copyOf(recent.values()));
        keys.stream()
                .filter(key -> recent.containsKey(key) && purged.test(recent.get(key)))
                .forEach(key -> effects.put(key, ByteString.EMPTY));
    }
}
