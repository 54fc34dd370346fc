package dev.perennial.internal.console.read;

import dev.perennial.internal.archive.format.Moments;
import dev.perennial.internal.bus.Bus;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.policy.IntervalConfig;
import dev.perennial.internal.policy.Plan;
import dev.perennial.internal.policy.Pricing;
import dev.perennial.internal.policy.PricingConfig;
import dev.perennial.internal.proto.PartitionStatus;
import dev.perennial.internal.proto.Totals;
import dev.perennial.internal.store.Store;
import dev.perennial.internal.store.views.Statuses;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Works out the {@link Status}. It reads one row a partition, so its cost does not depend on the size of the crawl. */
public final class StatusReader {
    /** A scheduler reports every five seconds. */
    private static final long SILENCE_MS = 20_000;

    private final Bus bus;
    private final Statuses statuses;
    private final PricingConfig pricing;
    private final InstantSource clock;
    private final boolean seesQueues;

    StatusReader(Bus bus, Store store, boolean onCluster, PricingConfig pricing, InstantSource clock) {
        this.bus = bus;
        this.statuses = new Statuses(store);
        this.pricing = pricing;
        this.clock = clock;
        this.seesQueues = bus.inProcess() || onCluster;
    }

    public Status read() {
        List<PartitionStatus> reports = statuses.all();
        List<PartitionStatus> running = running(reports);
        List<Totals> totals = reports.stream().map(PartitionStatus::getTotals).toList();
        Plan plan = new Pricing(crawlPricing(reports)).solve(reports, statuses.controls());
        Status.Partitions partitions = new Status.Partitions(bus.partitions(Topic.INBOX), running.size());
        Status.Lag lag = lag();
        Map<String, Long> visits = merged(totals, Totals::getVisitsMap);
        long revisits = sum(totals, Totals::getRevisits);
        long changed = sum(totals, Totals::getChangedEvents);
        return new Status(
                stateOf(reports, partitions),
                Moments.orNull(reports.stream()
                        .mapToLong(PartitionStatus::getReportedMs)
                        .max()
                        .orElse(0)),
                Waits.explain(reports, running, partitions, lag, clock.millis()),
                partitions,
                sum(totals, Totals::getSites),
                sum(totals, Totals::getPages),
                sum(totals, Totals::getUnfetched),
                sum(totals, part -> sum(part.getLevels().getOutsideMap().values(), Long::longValue)),
                sum(totals, Totals::getDue),
                sum(running, PartitionStatus::getInFlight),
                sum(visits.values(), Long::longValue),
                revisits,
                visits,
                new Status.Events(sum(totals, Totals::getNewEvents), changed, sum(totals, Totals::getGoneEvents)),
                revisits == 0 ? null : Math.min(1, (double) changed / revisits),
                merged(totals, Totals::getRefusedMap),
                sum(totals, Totals::getUrlsExchanged),
                rateOf(running, plan.budget(), plan.leastFeasibleBudget()),
                Status.Discovery.of(plan),
                outlooksOf(plan),
                new Status.Connections(
                        total(totals, Totals::getConnectionsNeeded),
                        sum(running, PartitionStatus::getLeases),
                        sum(reports, PartitionStatus::getLeaseLimit),
                        sum(totals, Totals::getExpiredLeases)),
                sum(totals, Totals::getOverloadedSites),
                merged(totals, Totals::getIntervalsMap).entrySet().stream()
                        .map(bin -> new Status.IntervalBin(1L << bin.getKey(), 2L << bin.getKey(), bin.getValue()))
                        .toList(),
                lag,
                bus.endOffset(Topic.DEAD_LETTERS, 0));
    }

    /** The rates and the budget alone, which take only two small reads. */
    public Status.Rate rate() {
        double budget = statuses.controls().getBudgetPerSecond();
        return rateOf(
                running(statuses.all()),
                budget > 0 ? OptionalDouble.of(budget) : OptionalDouble.empty(),
                OptionalDouble.empty());
    }

    public boolean isRunning() {
        return !running(statuses.all()).isEmpty();
    }

    private List<PartitionStatus> running(List<PartitionStatus> reports) {
        long now = clock.millis();
        return reports.stream()
                .filter(report -> !report.getStopped() && now - report.getReportedMs() < SILENCE_MS)
                .toList();
    }

    /** The estimates depend on the limits that the crawl runs with, which a reading command is not given. */
    private PricingConfig crawlPricing(List<PartitionStatus> reports) {
        return reports.stream()
                .filter(report -> report.getMaxIntervalMs() > 0)
                .max(Comparator.comparingLong(PartitionStatus::getReportedMs))
                .map(report -> pricing.withIntervals(new IntervalConfig(
                        Duration.ofMillis(report.getMinIntervalMs()), Duration.ofMillis(report.getMaxIntervalMs()))))
                .orElse(pricing);
    }

    private Status.Lag lag() {
        return new Status.Lag(
                bus.lag(Topic.SEEDS) + bus.lag(Topic.INBOX),
                seesQueues ? bus.lag(Topic.FETCH_TASKS) : null,
                seesQueues ? bus.lag(Topic.FETCH_RESULTS) : null,
                seesQueues ? bus.lag(Topic.OBSERVATIONS) : null);
    }

    private static Status.State stateOf(List<PartitionStatus> reports, Status.Partitions partitions) {
        if (partitions.running() == 0) {
            return reports.isEmpty() ? Status.State.NOT_STARTED : Status.State.STOPPED;
        }
        return partitions.running() < partitions.total() ? Status.State.DEGRADED : Status.State.RUNNING;
    }

    private static Status.Rate rateOf(List<PartitionStatus> running, OptionalDouble budget, OptionalDouble least) {
        return new Status.Rate(
                total(running, PartitionStatus::getFetchesPerSecond),
                total(running, PartitionStatus::getFirstFetchesPerSecond),
                budget.isPresent() ? budget.getAsDouble() : null,
                least.isPresent() ? least.getAsDouble() : null);
    }

    private static Status.@Nullable Outlooks outlooksOf(Plan plan) {
        if (plan.estimatedPages() == 0) {
            return null;
        }
        return new Status.Outlooks(
                plan.revisitRate(), outlookOf(plan.now()), outlookOf(plan.atHalf()), outlookOf(plan.atTwice()));
    }

    private static Status.Outlook outlookOf(Plan.Outlook outlook) {
        return new Status.Outlook(outlook.freshness(), outlook.age().toMillis() / 1e3);
    }

    private static <K extends Comparable<K>> Map<K, Long> merged(
            List<Totals> totals, Function<Totals, Map<K, Long>> counts) {
        Map<K, Long> merged = new TreeMap<>();
        totals.forEach(part -> counts.apply(part).forEach((key, count) -> merged.merge(key, count, Long::sum)));
        merged.values().removeIf(count -> count == 0);
        return merged;
    }

    private static <T> long sum(Collection<T> parts, ToLongFunction<T> value) {
        return parts.stream().mapToLong(value).sum();
    }

    private static <T> double total(List<T> parts, ToDoubleFunction<T> value) {
        return Math.max(0, parts.stream().mapToDouble(value).sum());
    }
}
