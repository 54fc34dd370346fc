package dev.perennial.internal.scheduler.site;

import dev.perennial.internal.core.collection.CrawlCollection;
import dev.perennial.internal.core.collection.PerCollection;
import dev.perennial.internal.proto.HostTrouble;
import dev.perennial.internal.proto.Lease;
import dev.perennial.internal.proto.OriginStateOrBuilder;
import dev.perennial.internal.proto.Pace;
import dev.perennial.internal.proto.RobotsJob;
import dev.perennial.internal.proto.SiteReleased;
import dev.perennial.internal.scheduler.collection.PartitionCollections;
import dev.perennial.internal.scheduler.config.SchedulerCollectionConfig;
import java.time.Duration;

/**
 * Decides when a host may get its next request.
 *
 * <p>A lease is granted only after the last request under the lease before it has surely ended, plus the delay. That
 * moment is known from a release, and otherwise from the deadline, which the fetcher enforces by a clock that differs
 * from ours by at most the skew.
 */
public final class PolitenessTimer {
    private static final String TOO_MANY_REQUESTS = "HTTP 429";
    private static final long FIRST_BACKOFF_MS = 2_000;
    private static final long MAX_BACKOFF_MS = Duration.ofHours(6).toMillis();
    private static final long MAX_RETRY_AFTER_MS = Duration.ofDays(7).toMillis();
    // Rules last a day, so a longer delay would leave time for nothing but robots.txt.
    private static final long MAX_CRAWL_DELAY_MS = Duration.ofHours(12).toMillis();
    private static final long MAX_SLOWDOWN_MS = 60_000;
    private static final float ASSUMED_DOWNLOAD_MS = 200;
    private static final float JITTER_MS = 100;

    private final PartitionCollections collections;
    private final PerCollection<Long> delays = new PerCollection<>(
            settings -> SchedulerCollectionConfig.from(settings).delay().toMillis());
    private final long skew;

    public PolitenessTimer(PartitionCollections collections, Duration skew) {
        this.collections = collections;
        this.skew = skew.toMillis();
    }

    /** The longer of ours and the site's Crawl-delay, plus twice the time by which the server has slowed. */
    public long delay(LoadedSite site) {
        long delay = Math.max(
                collectionsDelay(site),
                site.state().getHoldOrBuilder().getRequestOrBuilder().getDelayMs());
        for (OriginStateOrBuilder origin : site.state().getOriginsOrBuilderList()) {
            delay = Math.max(delay, Math.min(origin.getCrawlDelayMs(), MAX_CRAWL_DELAY_MS));
        }
        float slowdown = site.pace().getDownloadMs() - 2 * site.pace().getUsualDownloadMs() - JITTER_MS;
        return delay + Math.min(MAX_SLOWDOWN_MS, Math.max(0, (long) (2 * slowdown)));
    }

    public double downloadMs(LoadedSite site) {
        return site.pace().getDownloadMs() == 0
                ? ASSUMED_DOWNLOAD_MS
                : site.pace().getDownloadMs();
    }

    /** The most requests a second that politeness allows. */
    public double capacity(LoadedSite site) {
        return 1000 / (delay(site) + downloadMs(site));
    }

    /** The access interval: the time between evenly spaced revisits. */
    public double spacing(LoadedSite site) {
        return Math.max((double) delay(site), 1000 / Math.max(site.counts().getLoad(), 1e-9));
    }

    public long notBefore(LoadedSite site) {
        Pace.Builder pace = site.pace();
        long delay = delay(site);
        // Clock readings are cut to whole milliseconds, which must not shorten the delay.
        long afterDelay =
                pace.getLastEndMs() == 0 || delay == 0 ? pace.getLastEndMs() : pace.getLastEndMs() + delay + 1;
        return Math.max(afterDelay, Math.max(pace.getRetryAfterMs(), pace.getBackoffUntilMs()));
    }

    /** When an unanswered lease is surely over. */
    public long expiry(LoadedSite site) {
        return site.state().getLease().getDeadlineMs() + skew;
    }

    /** Allows for moments that were noted by another owner's clock. */
    public void allowForSkew(LoadedSite site, long epoch) {
        Pace.Builder pace = site.pace();
        if (pace.getEpoch() != epoch && pace.getLastEndMs() != 0) {
            pace.setLastEndMs(pace.getLastEndMs() + skew);
        }
        pace.setEpoch(epoch);
    }

    /** Notes that a request may have lasted until this moment. */
    public void busyUntil(LoadedSite site, long time) {
        site.pace().setLastEndMs(Math.max(site.pace().getLastEndMs(), time));
    }

    /** Takes in the end of the last request of a lease, even of one that was given up. */
    public void finished(LoadedSite site, SiteReleased release, long now) {
        if (release.getFinishedMs() != 0) {
            busyUntil(site, Math.min(now, release.getFinishedMs() + skew));
        }
    }

    /** Learns from the release of a lease how the server is doing, and backs off no more widely than that supports. */
    public void observe(LoadedSite site, Lease lease, SiteReleased release, long now) {
        Pace.Builder pace = site.pace();
        int done = Math.min(release.getPagesDone(), lease.getUrlsCount());
        int answered = release.hasTrouble() ? done - 1 : done;
        for (int i = 0; i < answered && release.getRequests() > 0; i++) {
            FailingParts.answered(site, lease.getUrls(i));
        }
        if (!release.hasTrouble()) {
            if (release.getRequests() > 0) {
                pace.setTroubles(0);
                learnSpeed(pace, Math.max(0.1f, (float) release.getBusyMs() / release.getRequests()));
            }
            return;
        }
        if (release.getRequests() > 1 && answered > 0) {
            // A request that went well shows that this is a new failure, not the last one going on.
            pace.setTroubles(0);
        }
        HostTrouble trouble = release.getTrouble();
        if (trouble.getRetryAfterMs() > 0 || trouble.getDetail().equals(TOO_MANY_REQUESTS)) {
            pauseHost(pace, trouble, now);
        } else if (done > 0) {
            pageFailed(site, lease.getUrls(done - 1), (lease.getRetries() >>> (done - 1) & 1) != 0, trouble, now);
        } else if (!isOneOriginDown(site, release)) {
            pauseHost(pace, trouble, now);
        }
    }

    private static void pageFailed(LoadedSite site, String url, boolean failedBefore, HostTrouble trouble, long now) {
        boolean sameAsLast = url.equals(site.state().getFailures().getLastFailed());
        if (FailingParts.failed(site, url, now)) {
            return;
        }
        if (failedBefore && !sameAsLast && site.pace().getTroubles() == 1) {
            // Broken pages meet at the end of the queue, which says nothing new of their host.
            site.pace().setTroubles(0);
        }
        pauseHost(site.pace(), trouble, now);
    }

    /** An origin whose robots.txt cannot be had has a back-off of its own. */
    private static boolean isOneOriginDown(LoadedSite site, SiteReleased release) {
        if (release.getRobotsCount() == 0) {
            return false;
        }
        RobotsJob job = release.getRobots(release.getRobotsCount() - 1).getJob();
        return job.getRedirects() == 0 && RobotsCache.hasOtherWorkingOrigin(site, job.getUrl());
    }

    private static void pauseHost(Pace.Builder pace, HostTrouble trouble, long now) {
        pace.setTroubles(pace.getTroubles() + 1);
        long retryAfter = Math.min(trouble.getRetryAfterMs(), MAX_RETRY_AFTER_MS);
        if (retryAfter > 0) {
            pace.setRetryAfterMs(now + retryAfter + 1);
        }
        // A server that names a time is taken at its word at first, but not when it keeps refusing.
        pace.setBackoffUntilMs(retryAfter > 0 && pace.getTroubles() <= 2 ? 0 : now + backoff(pace.getTroubles()));
    }

    /** Ends a pause that we chose ourselves. One that the server asked for stays. */
    public void clearBackoff(LoadedSite site) {
        site.pace().setTroubles(0).setBackoffUntilMs(0);
        FailingParts.clear(site);
    }

    static long backoff(int failures) {
        return Math.min(MAX_BACKOFF_MS, FIRST_BACKOFF_MS << Math.min(Math.max(failures - 1, 0), 20));
    }

    /** The longest that any collection with pages on the site asks for. */
    private long collectionsDelay(LoadedSite site) {
        long longest = 0;
        for (int id : site.collections()) {
            CrawlCollection collection = collections.get(id);
            longest = Math.max(
                    longest, Math.max(delays.forHost(collection, site.host()), collection.budgetGapMs(site.host())));
        }
        return longest;
    }

    private static void learnSpeed(Pace.Builder pace, float download) {
        if (pace.getDownloadMs() == 0) {
            pace.setDownloadMs(download).setUsualDownloadMs(download);
            return;
        }
        float recent = pace.getDownloadMs() + 0.4f * (download - pace.getDownloadMs());
        // The usual time falls at once and rises slowly, so a lasting change ends up as the new normal.
        float usual = Math.min(recent, pace.getUsualDownloadMs() + 0.02f * (recent - pace.getUsualDownloadMs()));
        pace.setDownloadMs(recent).setUsualDownloadMs(usual);
    }
}
