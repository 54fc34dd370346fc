package dev.perennial.internal.cli.crawl;

import dev.perennial.internal.proto.PartitionStatus;
import dev.perennial.internal.proto.Totals;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToLongFunction;

/** The reports of all partitions, added up. */
record Figures(List<PartitionStatus> reports) {
    private static final Set<String> SUCCESSES = Set.of("content", "identical", "not_modified");

    long total(ToLongFunction<Totals> figure) {
        return reports.stream()
                .map(PartitionStatus::getTotals)
                .mapToLong(figure)
                .sum();
    }

    /** Such as "12 new, 3 changed, 0 gone". */
    String events() {
        return Words.number(total(Totals::getNewEvents)) + " new, " + Words.number(total(Totals::getChangedEvents))
                + " changed, " + Words.number(total(Totals::getGoneEvents)) + " gone";
    }

    String size() {
        return Words.count(total(Totals::getPages), "page") + " on " + Words.count(total(Totals::getSites), "site");
    }

    long visits() {
        return byName(Totals::getVisitsMap).values().stream()
                .mapToLong(Long::longValue)
                .sum();
    }

    boolean fetchedAnything() {
        return !Collections.disjoint(byName(Totals::getVisitsMap).keySet(), SUCCESSES);
    }

    /** The visits that did not show a page, by what happened instead. */
    Map<String, Long> otherVisits() {
        Map<String, Long> visits = byName(Totals::getVisitsMap);
        visits.keySet().removeAll(SUCCESSES);
        return visits;
    }

    Map<String, Long> byName(Function<Totals, Map<String, Long>> counts) {
        Map<String, Long> sums = new TreeMap<>();
        reports.forEach(report ->
                counts.apply(report.getTotals()).forEach((name, count) -> sums.merge(name, count, Long::sum)));
        sums.values().removeIf(count -> count == 0);
        return sums;
    }
}
