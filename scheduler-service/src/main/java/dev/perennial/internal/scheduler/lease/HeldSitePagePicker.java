package dev.perennial.internal.scheduler.lease;

import dev.perennial.internal.bus.OperatorMessages;
import dev.perennial.internal.proto.Hold;
import dev.perennial.internal.proto.HoldNews;
import dev.perennial.internal.proto.HoldRequest;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.Wanted;
import dev.perennial.internal.scheduler.checkpoint.PendingEffects;
import dev.perennial.internal.scheduler.page.InFlightPages;
import dev.perennial.internal.scheduler.page.PageEditor;
import dev.perennial.internal.scheduler.site.HeldSiteReadiness;
import dev.perennial.internal.scheduler.site.LoadedSite;
import dev.perennial.internal.scheduler.site.PolitenessTimer;
import dev.perennial.internal.scheduler.site.RobotsCache;
import dev.perennial.internal.store.RecordDecoder;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.views.HoldReplies;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Chooses the pages of a lease on a held site: those that its capture wants next, strictly in order. Each is taken out of
 * the crawl's schedule for this visit, and goes back into it with the outcome.
 */
public final class HeldSitePagePicker {
    // An outcome ends the wait at once. This covers a page in flight that gets no outcome.
    private static final long BLOCKED_MS = 1_000;

    private final PolitenessTimer politeness;
    private final RobotsCache robotsCache;
    private final InFlightPages inFlightPages;
    private final PageEditor editor;
    private final PendingEffects effects;

    public HeldSitePagePicker(
            PolitenessTimer politeness,
            RobotsCache robotsCache,
            InFlightPages inFlightPages,
            PageEditor editor,
            PendingEffects effects) {
        this.politeness = politeness;
        this.robotsCache = robotsCache;
        this.inFlightPages = inFlightPages;
        this.editor = editor;
        this.effects = effects;
    }

    PagePicker.Pick pick(LoadedSite site, int limit, long now) {
        Hold.Builder hold = site.state().getHoldBuilder().clearLeased();
        int max = PagePicker.runLength(politeness, site, limit);
        Map<String, PageState> pages = new LinkedHashMap<>();
        for (Wanted wanted : hold.getRequest().getWantedList()) {
            String url = wanted.getLink().getUrl();
            int origin = robotsCache.indexOf(site, url);
            if (pages.size() == max || pages.containsKey(url)) {
                break;
            } else if (origin >= 0 && HeldSiteReadiness.needsRobots(site, robotsCache, wanted, now)) {
                return new PagePicker.Pick(List.copyOf(pages.values()), robotsCache.jobIfAllowed(site, origin, now));
            } else if (origin >= 0 && wanted.getRobotsOnly()) {
                if (!pages.isEmpty()) {
                    break;
                }
                markServed(hold, wanted.getTicket());
            } else if (inFlightPages.find(url).isPresent()) {
                hold.setBlockedUntilMs(pages.isEmpty() ? now + BLOCKED_MS : 0);
                break;
            } else {
                Optional<PageState> page = origin < 0 ? Optional.empty() : editor.takeForCapture(site, wanted, now);
                if (page.isPresent()) {
                    pages.put(url, page.get());
                    hold.addLeased(wanted.getTicket());
                } else if (pages.isEmpty()) {
                    refuse(site, wanted.getTicket());
                } else {
                    break;
                }
            }
        }
        return new PagePicker.Pick(List.copyOf(pages.values()), Optional.empty());
    }

    /** Removes the pages that a lease has visited from the hold's list. The others stay at its front. */
    static void leaseEnded(LoadedSite site, int pagesDone) {
        if (site.state().hasHold()) {
            Hold.Builder hold = site.state().getHoldBuilder();
            int done = Math.min(pagesDone, hold.getLeasedCount());
            if (done > 0) {
                markServed(hold, hold.getLeased(done - 1));
            }
            hold.clearLeased();
        }
    }

    private static void markServed(Hold.Builder hold, long visitNumber) {
        HoldRequest.Builder request = hold.setServed(visitNumber).getRequestBuilder();
        while (request.getWantedCount() > 0 && request.getWanted(0).getTicket() <= visitNumber) {
            request.removeWanted(0);
        }
    }

    private void refuse(LoadedSite site, long visitNumber) {
        Hold.Builder hold = site.state().getHoldBuilder();
        markServed(hold, visitNumber);
        RowKey key = HoldReplies.newsKey(site.host());
        List<Long> earlier = effects.get(key)
                .map(bytes -> RecordDecoder.parse(HoldNews.parser(), bytes).getRefusedList())
                .orElse(List.of());
        // A capture has no more than this many requests open, so it has read the older ones.
        int from = Math.max(0, earlier.size() - OperatorMessages.MAX_WANTED);
        effects.put(
                key,
                HoldNews.newBuilder()
                        .setId(hold.getRequest().getId())
                        .addAllRefused(earlier.subList(from, earlier.size()))
                        .addRefused(visitNumber)
                        .build()
                        .toByteString());
    }
}
