package dev.perennial.internal.scheduler.partition;

import dev.perennial.internal.archive.index.VersionIndex;
import dev.perennial.internal.core.scope.ScopeSettings;
import dev.perennial.internal.core.scope.SeedScope;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.policy.RevisitPolicy;
import dev.perennial.internal.policy.discovery.DiscoverySettings;
import dev.perennial.internal.policy.order.Merit;
import dev.perennial.internal.proto.PartitionState;
import dev.perennial.internal.proto.QueueState;
import dev.perennial.internal.scheduler.SchedulerSettings;
import dev.perennial.internal.scheduler.hold.Holds;
import dev.perennial.internal.scheduler.lease.Grants;
import dev.perennial.internal.scheduler.lease.HeldPicker;
import dev.perennial.internal.scheduler.lease.PagePicker;
import dev.perennial.internal.scheduler.lease.Releases;
import dev.perennial.internal.scheduler.lease.RobotsAnswers;
import dev.perennial.internal.scheduler.lease.TokenBucket;
import dev.perennial.internal.scheduler.ledger.Ledger;
import dev.perennial.internal.scheduler.ledger.PendingEffects;
import dev.perennial.internal.scheduler.ledger.Recovered;
import dev.perennial.internal.scheduler.page.Admission;
import dev.perennial.internal.scheduler.page.Discoveries;
import dev.perennial.internal.scheduler.page.Flights;
import dev.perennial.internal.scheduler.page.KnownUrls;
import dev.perennial.internal.scheduler.page.Outcomes;
import dev.perennial.internal.scheduler.page.PageEdits;
import dev.perennial.internal.scheduler.page.ScopeMarks;
import dev.perennial.internal.scheduler.page.Sweeper;
import dev.perennial.internal.scheduler.page.Timetable;
import dev.perennial.internal.scheduler.page.VoidRecords;
import dev.perennial.internal.scheduler.queue.QueuePool;
import dev.perennial.internal.scheduler.queue.Resolution;
import dev.perennial.internal.scheduler.queue.TimeBuckets;
import dev.perennial.internal.scheduler.rank.Chores;
import dev.perennial.internal.scheduler.rank.CreditExchange;
import dev.perennial.internal.scheduler.rank.Endorsements;
import dev.perennial.internal.scheduler.rank.Frontier;
import dev.perennial.internal.scheduler.rank.Ladders;
import dev.perennial.internal.scheduler.rank.Membership;
import dev.perennial.internal.scheduler.rank.Ranking;
import dev.perennial.internal.scheduler.rank.Room;
import dev.perennial.internal.scheduler.rank.Rows;
import dev.perennial.internal.scheduler.rank.Standings;
import dev.perennial.internal.scheduler.site.Agenda;
import dev.perennial.internal.scheduler.site.Census;
import dev.perennial.internal.scheduler.site.HoldRule;
import dev.perennial.internal.scheduler.site.Origins;
import dev.perennial.internal.scheduler.site.Pacing;
import dev.perennial.internal.scheduler.site.Sites;
import dev.perennial.internal.scheduler.site.Turns;
import dev.perennial.internal.scheduler.site.Wakes;
import dev.perennial.internal.scheduler.site.WorkKind;
import dev.perennial.internal.store.Store;
import dev.perennial.internal.store.views.Statuses;
import java.time.Duration;
import java.util.EnumSet;

/** The parts of one partition, recovered from its ledger and wired together. */
final class Parts {
    private static final long LONGEST_UNIT_MS = 1_000;
    private static final long SHORTEST_UNIT_MS = 20;

    final PendingEffects effects;
    final QueuePool pool;
    final Pacing pacing;
    final Origins origins;
    final Sites sites;
    final Census census;
    final Turns turns;
    final Agenda agenda;
    final Wakes wakes;
    final Flights flights;
    final TimeBuckets buckets;
    final Timetable timetable;
    final Sweeper sweeper;
    final PageEdits edits;
    final Admission admission;
    final Outcomes outcomes;
    final TokenBucket budget = new TokenBucket();
    final Grants grants;
    final RobotsAnswers robots;
    final Releases releases;
    final Holds holds;
    final Ladders ladders;
    final Ranking ranking;
    final Membership membership;
    final Frontier frontier;
    final Intake intake;

    Parts(Store store, Ledger ledger, Recovered recovered, Settings settings, Placement placement, long now) {
        RevisitPolicy policy = new RevisitPolicy(settings);
        boolean revisits = !settings.get(SchedulerSettings.ONCE);
        HoldRule holdRule = new HoldRule(settings.get(SchedulerSettings.CAPTURE), placement.oneClock());
        Duration minInterval = settings.get(CrawlSettings.MIN_INTERVAL);
        Resolution resolution = Resolution.logarithmic(
                Math.max(SHORTEST_UNIT_MS, Math.min(LONGEST_UNIT_MS, minInterval.toMillis() / 20)));
        PartitionState state = recovered.partition();

        effects = new PendingEffects(store);
        pool = new QueuePool(ledger, effects, recovered);
        Duration skew = placement.oneClock() ? Duration.ZERO : settings.get(SchedulerSettings.CLOCK_SKEW);
        Pacing pace = new Pacing(settings.get(CrawlSettings.DELAY), skew);
        pacing = pace;
        origins = new Origins(effects, settings.get(SchedulerSettings.ROBOTS_TTL));
        sites = new Sites(pool, effects, recovered, site -> {
            pace.adopt(site, ledger.epoch());
            holdRule.adopt(site);
        });
        census = new Census(state, policy, pacing);
        turns = new Turns(census);
        agenda = new Agenda(
                pacing,
                origins,
                turns,
                revisits ? EnumSet.allOf(WorkKind.class) : EnumSet.of(WorkKind.DISCOVERY),
                holdRule.heldOnly());
        wakes = new Wakes(pool, sites, agenda, resolution);

        KnownUrls known = new KnownUrls(effects);
        VoidRecords voids = new VoidRecords(known, census);
        Merit merit = new Merit(settings);
        ladders = new Ladders(pool, census);
        Chores chores = new Chores(pool);
        Standings standings = new Standings(known, ladders, chores, merit);
        flights = new Flights(recovered, now);
        buckets = new TimeBuckets(
                pool, QueueState.Kind.KIND_PAGE_BUCKET, revisits ? resolution : resolution.whileUnread());
        timetable = new Timetable(buckets, sites, census, voids, policy, minInterval, standings);
        sweeper = new Sweeper(buckets, census, state.getSweep(), settings);
        edits = new PageEdits(
                known, new VersionIndex(store), voids, flights, timetable, census, policy, standings, holdRule);
        Discoveries discoveries =
                new Discoveries(census, known, policy, settings.get(DiscoverySettings.YIELD_LEARNING));
        admission = new Admission(
                sites,
                new ScopeMarks(new SeedScope(settings), effects),
                known,
                edits,
                census,
                origins,
                pacing,
                policy,
                discoveries,
                settings.get(ScopeSettings.MAX_PAGES_PER_SITE),
                standings);
        outcomes = new Outcomes(sites, flights, timetable, known, census, discoveries, policy, effects, standings);

        grants = new Grants(
                pacing,
                origins,
                new PagePicker(pacing, origins, turns, voids, revisits),
                new HeldPicker(pacing, origins, flights, edits, effects),
                holdRule.heldOnly(),
                flights,
                settings.get(CrawlSettings.FETCH_TIMEOUT),
                state.getNextLeaseId());
        robots = new RobotsAnswers(sites, origins, census, effects, settings);
        holds = new Holds(sites, origins, admission, timetable, effects, holdRule);
        releases = new Releases(sites, pacing, flights, timetable, known, robots, budget);

        Rows rows = new Rows(sites, known);
        CreditExchange exchange =
                new CreditExchange(chores, effects, census, placement.partition(), placement.partitions(), state);
        ranking = new Ranking(chores, rows, standings, new Endorsements(effects, standings), exchange, edits, merit);
        Room room = new Room(new Statuses(store), settings, placement.partition(), placement.partitions());
        membership = new Membership(ladders, rows, standings, edits, flights, census, room, merit);
        frontier = new Frontier(known, voids, standings, census, timetable);
        intake = holdRule.heldOnly() ? Intake.CLOSED : new Intake.Open(membership, wakes);
    }
}
