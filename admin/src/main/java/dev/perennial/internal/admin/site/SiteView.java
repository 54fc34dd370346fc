package dev.perennial.internal.admin.site;

import com.google.common.base.Strings;
import dev.perennial.internal.admin.selection.CollectionSelection;
import dev.perennial.internal.core.format.Timestamps;
import dev.perennial.internal.proto.RobotsState;
import dev.perennial.internal.proto.SiteStatus;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One site as its scheduler last reported it.
 *
 * @param address the IP address under which its requests are counted; absent before the first, and through a proxy
 * @param pages of the selected collection, if there is one; the other figures are of the whole site
 * @param loadPerSecond planned revisits
 * @param capacityPerSecond the most that politeness allows; absent while no limit is known
 */
public record SiteView(
        String host,
        @Nullable String address,
        List<String> collections,
        State state,
        long pages,
        long unfetched,
        long due,
        double loadPerSecond,
        @Nullable Double capacityPerSecond,
        double delaySeconds,
        double downloadSeconds,
        @Nullable Instant nextRequest,
        long visits,
        long errors,
        long events,
        @Nullable String lastError,
        @Nullable Instant lastErrorTime,
        RobotsState robots,
        Map<String, Long> refused,
        LearnedView learned) {

    public enum State {
        ACTIVE,
        OVERLOADED,
        /** Requests are held back after errors. */
        FAILING,
        PAUSED,
        REMOVED
    }

    static SiteView of(SiteStatus site, CollectionSelection selection, long now) {
        return new SiteView(
                site.getHost(),
                Strings.emptyToNull(site.getAddress()),
                selection.namesOf(CollectionSelection.idsOf(site)),
                stateOf(site, now),
                selection
                        .selected()
                        .map(one -> site.getCollectionPagesOrDefault(one.id(), site.getPages()))
                        .orElse(site.getPages()),
                site.getUnfetched(),
                site.getDue(),
                site.getLoad(),
                Double.isFinite(site.getCapacity()) && site.getCapacity() > 0 ? site.getCapacity() : null,
                site.getDelayMs() / 1e3,
                site.getDownloadMs() / 1e3,
                Timestamps.orNull(site.getNextRequestMs()),
                site.getVisits(),
                site.getErrors(),
                site.getEvents(),
                Strings.emptyToNull(site.getLastError()),
                Timestamps.orNull(site.getLastErrorMs()),
                site.getRobots(),
                new TreeMap<>(site.getRefusedMap()),
                LearnedView.of(site));
    }

    static State stateOf(SiteStatus site, long now) {
        if (site.getRemoved()) {
            return State.REMOVED;
        }
        if (site.getPaused()) {
            return State.PAUSED;
        }
        boolean heldBack = site.getLastErrorMs() > 0 && site.getNextRequestMs() > now + site.getDelayMs();
        if (heldBack || site.getRobots() == RobotsState.ROBOTS_STATE_UNREACHABLE) {
            return State.FAILING;
        }
        return site.getOverloaded() ? State.OVERLOADED : State.ACTIVE;
    }
}
