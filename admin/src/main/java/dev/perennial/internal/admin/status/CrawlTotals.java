package dev.perennial.internal.admin.status;

import dev.perennial.internal.proto.PartitionStatus;
import dev.perennial.internal.proto.Totals;
import dev.perennial.internal.proto.Waiting;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToLongFunction;

/** The reports of all partitions, added up. Unlike a {@link CrawlStatus} this takes no question to the bus. */
public record CrawlTotals(List<PartitionStatus> reports) {
    private static final Set<String> SUCCESSES = Set.of("content", "identical", "not_modified");

    public long total(ToLongFunction<Totals> figure) {
        return reports.stream()
                .map(PartitionStatus::getTotals)
                .mapToLong(figure)
                .sum();
    }

    /** Counts by key, in the order of the keys and without those that are 0. */
    public <K extends Comparable<K>> Map<K, Long> merged(Function<Totals, Map<K, Long>> counts) {
        Map<K, Long> sums = new TreeMap<>();
        reports.forEach(
                report -> counts.apply(report.getTotals()).forEach((key, count) -> sums.merge(key, count, Long::sum)));
        sums.values().removeIf(count -> count == 0);
        return sums;
    }

    public double fetchesPerSecond() {
        return reports.stream()
                .mapToDouble(PartitionStatus::getFetchesPerSecond)
                .sum();
    }

    /** Reasons are numbered from the harmless to the worrying. */
    public Waiting worstWait() {
        return reports.stream()
                .map(PartitionStatus::getWaiting)
                .max(Comparator.naturalOrder())
                .orElse(Waiting.WAITING_NOT);
    }

    public long visits() {
        return merged(Totals::getVisitsMap).values().stream()
                .mapToLong(Long::longValue)
                .sum();
    }

    public boolean fetchedAnything() {
        return !Collections.disjoint(merged(Totals::getVisitsMap).keySet(), SUCCESSES);
    }

    /** The visits that did not show a page, by what happened instead. */
    public Map<String, Long> visitsWithoutContent() {
        Map<String, Long> visits = merged(Totals::getVisitsMap);
        visits.keySet().removeAll(SUCCESSES);
        return visits;
    }
}
