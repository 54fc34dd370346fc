package dev.perennial.internal.scheduler.site;

import dev.perennial.internal.proto.SiteCounts;
import dev.perennial.internal.proto.SiteShare;
import dev.perennial.internal.proto.SiteStatus;

/** Describes a site for the operator. */
public final class SiteStatusFactory {
    private final Pacing pacing;
    private final Origins origins;

    SiteStatusFactory(Pacing pacing, Origins origins) {
        this.pacing = pacing;
        this.origins = origins;
    }

    public SiteStatus statusOf(Site site) {
        SiteShare share = site.state().getShare();
        SiteCounts.Builder counts = site.counts();
        return SiteStatus.newBuilder()
                .setHost(site.host())
                .setPages(share.getPages())
                .setUnfetched(share.getUnfetched())
                .setDue(share.getDue())
                .setLoad(share.getLoad())
                .setCapacity(pacing.capacity(site))
                .setOverloaded(share.getOverloaded())
                .setDelayMs(pacing.delay(site))
                .setDownloadMs(Math.round(site.pace().getDownloadMs()))
                .setPaused(site.state().getPaused())
                .setRemoved(site.state().getRemoved())
                .setNextRequestMs(pacing.notBefore(site))
                .setVisits(counts.getVisits())
                .setErrors(counts.getErrors())
                .setEvents(counts.getEvents())
                .setLastError(counts.getLastError())
                .setLastErrorMs(counts.getLastErrorMs())
                .setRobots(origins.summary(site))
                .putAllRefused(counts.getRefusedMap())
                .setEra(site.era())
                .build();
    }
}
