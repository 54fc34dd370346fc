package dev.perennial.internal.admin.status;

import com.google.common.collect.Maps;
import dev.perennial.internal.admin.selection.CollectionSelection;
import dev.perennial.internal.bus.MessageBus;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.core.collection.CrawlCollection;
import dev.perennial.internal.core.format.Timestamps;
import dev.perennial.internal.policy.IntervalConfig;
import dev.perennial.internal.policy.budget.BudgetPlan;
import dev.perennial.internal.policy.budget.PriceSolver;
import dev.perennial.internal.policy.budget.PricingConfig;
import dev.perennial.internal.proto.Controls;
import dev.perennial.internal.proto.PartitionStatus;
import dev.perennial.internal.proto.Totals;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.views.CollectionRows;
import dev.perennial.internal.store.views.StatusRows;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Works out the {@link CrawlStatus}. It reads one row a partition, so its cost does not depend on the size of the crawl. */
public final class StatusReader {
    /** A scheduler reports every five seconds. */
    private static final long SILENCE_MS = 20_000;

    private final MessageBus bus;
    private final StatusRows statusRows;
    private final CollectionRows collectionRows;
    private final CollectionSelection selection;
    private final InstantSource clock;
    private final boolean seesQueues;

    public StatusReader(
            MessageBus bus, RowStore store, boolean onCluster, CollectionSelection selection, InstantSource clock) {
        this.bus = bus;
        this.statusRows = new StatusRows(store);
        this.collectionRows = new CollectionRows(store);
        this.selection = selection;
        this.clock = clock;
        this.seesQueues = bus.inProcess() || onCluster;
    }

    public CrawlStatus read() {
        List<PartitionStatus> reports = reports();
        List<PartitionStatus> running = running(reports);
        CrawlTotals totals = new CrawlTotals(reports);
        BudgetPlan plan = new PriceSolver(crawlPricing(reports)).solve(reports, controls());
        CrawlStatus.Partitions partitions = new CrawlStatus.Partitions(bus.partitions(Topic.INBOX), running.size());
        CrawlStatus.Lag lag = lag();
        Map<String, Long> visits = totals.merged(Totals::getVisitsMap);
        long revisits = totals.total(Totals::getRevisits);
        long changed = totals.total(Totals::getChangedEvents);
        return new CrawlStatus(
                stateOf(reports, partitions),
                Timestamps.orNull(reports.stream()
                        .mapToLong(PartitionStatus::getReportedMs)
                        .max()
                        .orElse(0)),
                WaitReasons.explain(reports, running, partitions, lag, clock.millis()),
                partitions,
                totals.total(Totals::getSites),
                totals.total(Totals::getPages),
                totals.total(Totals::getUnfetched),
                totals.total(part -> sum(part.getLevels().getOutsideMap().values(), Long::longValue)),
                totals.total(Totals::getDue),
                sum(running, PartitionStatus::getInFlight),
                totals.visits(),
                revisits,
                visits,
                new CrawlStatus.Events(
                        totals.total(Totals::getNewEvents), changed, totals.total(Totals::getGoneEvents)),
                revisits == 0 ? null : Math.min(1, (double) changed / revisits),
                totals.merged(Totals::getRefusedMap),
                totals.total(Totals::getUrlsExchanged),
                rateOf(running, plan.budget(), plan.leastFeasibleBudget()),
                CrawlStatus.Discovery.of(plan),
                spansBudgets() ? null : outlooksOf(plan),
                new CrawlStatus.Connections(
                        total(reports, report -> report.getTotals().getConnectionsNeeded()),
                        sum(running, PartitionStatus::getLeases),
                        sum(reports, PartitionStatus::getLeaseLimit),
                        totals.total(Totals::getExpiredLeases)),
                totals.total(Totals::getOverloadedSites),
                totals.merged(Totals::getIntervalsMap).entrySet().stream()
                        .map(bin -> new CrawlStatus.IntervalBin(1L << bin.getKey(), 2L << bin.getKey(), bin.getValue()))
                        .toList(),
                lag,
                bus.endOffset(Topic.DEAD_LETTERS, 0));
    }

    /** The rates and the budget alone, which take only two small reads. */
    public CrawlStatus.Rate rate() {
        double budget = controls().getBudgetPerSecond();
        return rateOf(
                running(reports()),
                budget > 0 ? OptionalDouble.of(budget) : OptionalDouble.empty(),
                OptionalDouble.empty());
    }

    public boolean isRunning() {
        return !running(statusRows.all()).isEmpty();
    }

    /** Each partition's report, with the counts of the selected collection in place of its own. */
    private List<PartitionStatus> reports() {
        List<PartitionStatus> reports = statusRows.all();
        if (selection.selected().isEmpty() || !selection.collections().current().hasSeveral()) {
            return reports;
        }
        Map<Integer, PartitionStatus> own =
                Maps.uniqueIndex(collectionRows.statuses(selection.orDefault().id()), PartitionStatus::getPartition);
        return reports.stream()
                .map(report -> withCountsOf(
                        own.getOrDefault(report.getPartition(), PartitionStatus.getDefaultInstance()), report))
                .toList();
    }

    private static PartitionStatus withCountsOf(PartitionStatus counts, PartitionStatus report) {
        // A collection's row is written only when it changes, so the rates in an old one have ended.
        boolean recent = report.getReportedMs() - counts.getReportedMs() < SILENCE_MS;
        return report.toBuilder()
                .setTotals(counts.getTotals())
                .setDemand(counts.getDemand())
                .setFetchesPerSecond(recent ? counts.getFetchesPerSecond() : 0)
                .setFirstFetchesPerSecond(recent ? counts.getFirstFetchesPerSecond() : 0)
                .clearMinIntervalMs()
                .clearMaxIntervalMs()
                .build();
    }

    /** Each collection has a budget of its own, so several together have none. */
    private boolean spansBudgets() {
        return selection.selected().isEmpty()
                && selection.collections().current().hasSeveral();
    }

    private Controls controls() {
        CrawlCollection collection = selection.orDefault();
        if (collection.id() == CrawlCollection.DEFAULT_ID && !spansBudgets()) {
            return statusRows.controls();
        }
        return Controls.newBuilder()
                .setBudgetPerSecond(
                        spansBudgets()
                                ? 0
                                : PricingConfig.from(collection.settings())
                                        .budget()
                                        .orElse(0.0))
                .build();
    }

    private List<PartitionStatus> running(List<PartitionStatus> reports) {
        long now = clock.millis();
        return reports.stream()
                .filter(report -> !report.getStopped() && now - report.getReportedMs() < SILENCE_MS)
                .toList();
    }

    /** A crawl that has not stored its collection "default" tells its limits only in its reports. */
    private PricingConfig crawlPricing(List<PartitionStatus> reports) {
        PricingConfig stored = PricingConfig.from(selection.orDefault().settings());
        PricingConfig pricing = new PricingConfig(stored.intervals(), Optional.empty(), stored.discoveryShare());
        return reports.stream()
                .filter(report -> report.getMaxIntervalMs() > 0)
                .max(Comparator.comparingLong(PartitionStatus::getReportedMs))
                .map(report -> pricing.withIntervals(new IntervalConfig(
                        Duration.ofMillis(report.getMinIntervalMs()), Duration.ofMillis(report.getMaxIntervalMs()))))
                .orElse(pricing);
    }

    private CrawlStatus.Lag lag() {
        return new CrawlStatus.Lag(
                bus.lag(Topic.SEEDS) + bus.lag(Topic.INBOX),
                seesQueues ? bus.lag(Topic.FETCH_TASKS) : null,
                seesQueues ? bus.lag(Topic.FETCH_RESULTS) : null,
                seesQueues ? bus.lag(Topic.OBSERVATIONS) : null);
    }

    private static CrawlStatus.State stateOf(List<PartitionStatus> reports, CrawlStatus.Partitions partitions) {
        if (partitions.running() == 0) {
            return reports.isEmpty() ? CrawlStatus.State.NOT_STARTED : CrawlStatus.State.STOPPED;
        }
        return partitions.running() < partitions.total() ? CrawlStatus.State.DEGRADED : CrawlStatus.State.RUNNING;
    }

    private static CrawlStatus.Rate rateOf(List<PartitionStatus> running, OptionalDouble budget, OptionalDouble least) {
        return new CrawlStatus.Rate(
                total(running, PartitionStatus::getFetchesPerSecond),
                total(running, PartitionStatus::getFirstFetchesPerSecond),
                budget.isPresent() ? budget.getAsDouble() : null,
                least.isPresent() ? least.getAsDouble() : null);
    }

    private static CrawlStatus.@Nullable Outlooks outlooksOf(BudgetPlan plan) {
        if (plan.estimatedPages() == 0) {
            return null;
        }
        return new CrawlStatus.Outlooks(
                plan.revisitRate(), outlookOf(plan.now()), outlookOf(plan.atHalf()), outlookOf(plan.atTwice()));
    }

    private static CrawlStatus.Outlook outlookOf(BudgetPlan.Outlook outlook) {
        return new CrawlStatus.Outlook(outlook.freshness(), outlook.age().toMillis() / 1e3);
    }

    private static <T> long sum(Collection<T> parts, ToLongFunction<T> value) {
        return parts.stream().mapToLong(value).sum();
    }

    private static <T> double total(List<T> parts, ToDoubleFunction<T> value) {
        return Math.max(0, parts.stream().mapToDouble(value).sum());
    }
}
