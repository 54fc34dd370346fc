package dev.perennial.internal.scheduler.site;

import dev.perennial.internal.policy.RevisitPolicy;
import dev.perennial.internal.scheduler.config.SchedulerConfig;
import dev.perennial.internal.scheduler.ledger.Ledger;
import dev.perennial.internal.scheduler.queue.PartitionStorage;
import dev.perennial.internal.scheduler.queue.Resolution;
import java.util.EnumSet;

/** Builds the components that hold a partition's sites and decide when each may be fetched. */
public record SiteAssembly(
        Sites sites, Pacing pacing, Origins origins, Census census, Turns turns, Agenda agenda, Wakes wakes) {
    public static SiteAssembly recover(
            PartitionStorage storage,
            SchedulerConfig config,
            Pacing pacing,
            HoldRule holdRule,
            RevisitPolicy policy,
            Resolution resolution) {
        Ledger ledger = storage.ledger();
        Origins origins = new Origins(storage.effects(), config.robotsTtl());
        Sites sites = new Sites(storage.pool(), storage.effects(), storage.recovered(), site -> {
            pacing.adopt(site, ledger.epoch());
            holdRule.adopt(site);
        });
        Census census = new Census(storage.recovered().partition(), policy, pacing);
        Turns turns = new Turns(census);
        Agenda agenda = new Agenda(
                pacing,
                origins,
                turns,
                config.once() ? EnumSet.of(WorkKind.DISCOVERY) : EnumSet.allOf(WorkKind.class),
                holdRule.heldOnly());
        return new SiteAssembly(
                sites, pacing, origins, census, turns, agenda, new Wakes(storage.pool(), sites, agenda, resolution));
    }

    public SiteEviction eviction() {
        return new SiteEviction(sites, pacing, origins, agenda, wakes);
    }

    public SiteStatusFactory statusFactory() {
        return new SiteStatusFactory(pacing, origins);
    }
}
