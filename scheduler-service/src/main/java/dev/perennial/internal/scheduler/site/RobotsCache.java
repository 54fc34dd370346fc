package dev.perennial.internal.scheduler.site;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import dev.perennial.internal.proto.OriginState;
import dev.perennial.internal.proto.OriginStateOrBuilder;
import dev.perennial.internal.proto.RobotsJob;
import dev.perennial.internal.proto.RobotsRules;
import dev.perennial.internal.proto.RobotsState;
import dev.perennial.internal.scheduler.checkpoint.PendingEffects;
import dev.perennial.internal.store.RecordDecoder;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.StoreTable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The robots.txt of each scheme and port of a host. Rules are fetched on demand: while they cannot be had, pages wait
 * in that origin's own queue, where they hold up no other origin.
 */
public final class RobotsCache {
    private static final int MAX_ORIGINS_PER_SITE = 32;
    private static final long MAX_TTL_MS = Duration.ofHours(23).toMillis();
    private static final long ANSWER_TIMEOUT_MS = Duration.ofMinutes(2).toMillis();
    private static final long CACHE_BYTES = 1 << 20;

    private final PendingEffects effects;
    private final long ttl;
    private final Cache<String, RobotsRules> cache = CacheBuilder.newBuilder()
            .concurrencyLevel(1)
            .maximumWeight(CACHE_BYTES)
            .<String, RobotsRules>weigher((origin, rules) -> rules.getSerializedSize())
            .build();

    public RobotsCache(PendingEffects effects, Duration ttl) {
        this.effects = effects;
        // The margin lets a lease that starts just before the end finish within the day.
        this.ttl = Math.min(ttl.toMillis(), MAX_TTL_MS);
    }

    /** Returns false if the site has too many origins to take another. */
    public boolean register(LoadedSite site, String origin) {
        if (indexOf(site, origin) >= 0) {
            return true;
        }
        if (site.state().getOriginsCount() >= MAX_ORIGINS_PER_SITE) {
            return false;
        }
        site.state().addOriginsBuilder().setOrigin(origin);
        return true;
    }

    /** The index of the origin of a canonical URL, or of an origin itself; -1 if the site does not have it. */
    public int indexOf(LoadedSite site, String url) {
        for (int i = 0; i < site.state().getOriginsCount(); i++) {
            String origin = site.state().getOriginsOrBuilder(i).getOrigin();
            if (url.startsWith(origin) && (url.length() == origin.length() || url.charAt(origin.length()) == '/')) {
                return i;
            }
        }
        return -1;
    }

    /** Whether the site has an origin besides this URL's whose robots.txt is not failing. */
    static boolean hasOtherWorkingOrigin(LoadedSite site, String url) {
        return site.state().getOriginsOrBuilderList().stream()
                .anyMatch(origin -> origin.getFailures() == 0 && !url.startsWith(origin.getOrigin() + "/"));
    }

    /** Rules serve at least one lease, even if the delay is longer than they are trusted for. */
    public boolean hasRules(LoadedSite site, int index, long now) {
        OriginStateOrBuilder origin = site.state().getOriginsOrBuilder(index);
        return origin.getRulesMs() != 0 && now - origin.getRulesMs() < (origin.getUsed() ? ttl : MAX_TTL_MS);
    }

    /** Whether pages are waiting for the origin's rules. */
    public boolean isBlocked(LoadedSite site, int index, long now) {
        return site.has(SiteQueue.awaitingRobots(index)) && !hasRules(site, index, now);
    }

    /** Whether it is worth taking pages from the site's ordinary queues. */
    public boolean anyUnblocked(LoadedSite site, long now) {
        for (int i = 0; i < site.state().getOriginsCount(); i++) {
            if (!isBlocked(site, i, now)) {
                return true;
            }
        }
        return false;
    }

    public List<RobotsJob> dueJobs(LoadedSite site, long now) {
        List<RobotsJob> jobs = new ArrayList<>();
        for (int i = 0; i < site.state().getOriginsCount(); i++) {
            if (isBlocked(site, i, now)) {
                jobIfAllowed(site, i, now).ifPresent(jobs::add);
            }
        }
        return jobs;
    }

    /** Empty while the origin is backing off after a failure, or another host's owner has the job. */
    public Optional<RobotsJob> jobIfAllowed(LoadedSite site, int index, long now) {
        OriginStateOrBuilder origin = site.state().getOriginsOrBuilder(index);
        return origin.getRetryMs() > now
                ? Optional.empty()
                : Optional.of(RobotsJob.newBuilder()
                        .setOrigin(origin.getOrigin())
                        .setUrl(origin.getOrigin() + "/robots.txt")
                        .build());
    }

    /** Whether rules have been fetched that no lease has used yet. */
    public boolean hasUnusedRules(LoadedSite site) {
        return site.state().getOriginsOrBuilderList().stream()
                .anyMatch(origin -> origin.getRulesMs() != 0 && !origin.getUsed());
    }

    /** The rules to send with a lease. */
    public RobotsRules rulesForLease(LoadedSite site, int index) {
        OriginState.Builder origin = site.state().getOriginsBuilder(index).setUsed(true);
        if (!origin.getHasRules()) {
            return RobotsRules.newBuilder().setOrigin(origin.getOrigin()).build();
        }
        return cache.asMap()
                .computeIfAbsent(
                        origin.getOrigin(),
                        name -> RecordDecoder.parse(
                                RobotsRules.parser(),
                                effects.get(keyOf(name))
                                        .orElseThrow(() -> new IllegalStateException(
                                                "the store has lost the robots rules of " + name))));
    }

    public void received(LoadedSite site, int index, RobotsRules rules, long now) {
        OriginState.Builder origin = site.state().getOriginsBuilder(index);
        String name = origin.getOrigin();
        origin.clear()
                .setOrigin(name)
                .setRulesMs(now)
                .setHasRules(rules.getRulesCount() > 0)
                .setCrawlDelayMs(rules.getCrawlDelayMs());
        if (origin.getHasRules()) {
            RobotsRules kept = rules.toBuilder().setOrigin(name).clearSitemaps().build();

            effects.put(keyOf(name), kept.toByteString());
            cache.put(name, kept);
        }
    }

    public void unreachable(LoadedSite site, int index, long now) {
        OriginState.Builder origin = site.state().getOriginsBuilder(index);
        origin.setFailures(origin.getFailures() + (origin.getAwaitingAnswer() ? 0 : 1));
        origin.setAwaitingAnswer(false).setRetryMs(now + PolitenessTimer.backoff(origin.getFailures()));
    }

    /** The attempt counts as failed until the other host's owner answers, since the answer may never come. */
    public void redirected(LoadedSite site, int index, long now) {
        OriginState.Builder origin = site.state().getOriginsBuilder(index);
        origin.setFailures(origin.getFailures() + 1).setAwaitingAnswer(true);
        origin.setRetryMs(now + Math.max(ANSWER_TIMEOUT_MS, PolitenessTimer.backoff(origin.getFailures())));
    }

    /** Has the rules that are in use fetched again before the next page. */
    public void expire(LoadedSite site) {
        site.state().getOriginsBuilderList().stream()
                .filter(origin -> origin.getRulesMs() != 0)
                .forEach(origin -> origin.setRulesMs(1));
    }

    /** Lets every robots.txt that could not be had be tried again at once. */
    public void clearBackoff(LoadedSite site) {
        site.state()
                .getOriginsBuilderList()
                .forEach(origin -> origin.setFailures(0).setRetryMs(0));
    }

    public RobotsState summary(LoadedSite site) {
        List<OriginState> origins = site.state().getOriginsList();
        if (origins.stream().anyMatch(origin -> origin.getFailures() > (origin.getAwaitingAnswer() ? 1 : 0))) {
            return RobotsState.ROBOTS_STATE_UNREACHABLE;
        }
        if (origins.stream().anyMatch(OriginState::getHasRules)) {
            return RobotsState.ROBOTS_STATE_RULES;
        }
        return origins.stream().anyMatch(origin -> origin.getRulesMs() != 0)
                ? RobotsState.ROBOTS_STATE_OPEN
                : RobotsState.ROBOTS_STATE_UNKNOWN;
    }

    private static RowKey keyOf(String origin) {
        return RowKey.of(StoreTable.ROBOTS, origin, "rules");
    }
}
