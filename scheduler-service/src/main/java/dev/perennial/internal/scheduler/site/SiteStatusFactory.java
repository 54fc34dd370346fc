package dev.perennial.internal.scheduler.site;

import dev.perennial.internal.policy.shape.RuleTable;
import dev.perennial.internal.proto.SiteCounts;
import dev.perennial.internal.proto.SiteRulesOrBuilder;
import dev.perennial.internal.proto.SiteShare;
import dev.perennial.internal.proto.SiteStatus;

/** Describes a site for the operator. */
public final class SiteStatusFactory {
    private final PolitenessTimer politeness;
    private final RobotsCache robotsCache;

    SiteStatusFactory(PolitenessTimer politeness, RobotsCache robotsCache) {
        this.politeness = politeness;
        this.robotsCache = robotsCache;
    }

    public SiteStatus statusOf(LoadedSite site) {
        SiteShare share = site.state().getShare();
        SiteCounts.Builder counts = site.counts();
        SiteRulesOrBuilder rules = site.state().getRulesOrBuilder();
        return SiteStatus.newBuilder()
                .setHost(site.host())
                .setPages(share.getPages())
                .setUnfetched(share.getUnfetched())
                .setDue(share.getDue())
                .setLoad(share.getLoad())
                .setCapacity(politeness.capacity(site))
                .setOverloaded(share.getOverloaded())
                .setDelayMs(politeness.delay(site))
                .setDownloadMs(Math.round(site.pace().getDownloadMs()))
                .setPaused(site.state().getPaused())
                .setRemoved(site.state().getRemoved())
                .setNextRequestMs(politeness.notBefore(site))
                .setVisits(counts.getVisits())
                .setErrors(counts.getErrors())
                .setEvents(counts.getEvents())
                .setLastError(counts.getLastError())
                .setLastErrorMs(counts.getLastErrorMs())
                .setRobots(robotsCache.summary(site))
                .putAllRefused(counts.getRefusedMap())
                .setEra(site.era())
                .addAllRules(rules.getRulesList().stream()
                        .filter(rule -> RuleTable.holds(rule) || rule.getHeld() > 0 || rule.getOverruled())
                        .toList())
                .setHeld(rules.getHeld())
                .setAliases(rules.getAliases())
                .setOverruled(rules.getOverruled())
                .setCatchAll(site.state().getKnowledge().hasCatchAll())
                .putAllCollectionPages(share.getCollectionPagesMap())
                .setAddress(site.state().getAddress())
                .build();
    }
}
