package dev.perennial.internal.cli.crawl;

import dev.perennial.internal.cli.text.HumanFormat;
import dev.perennial.internal.proto.PartitionStatus;
import dev.perennial.internal.proto.Totals;
import dev.perennial.internal.proto.Waiting;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToLongFunction;

/** The reports of all partitions, added up. */
record CrawlTotals(List<PartitionStatus> reports) {
    private static final Set<String> SUCCESSES = Set.of("content", "identical", "not_modified");

    long total(ToLongFunction<Totals> figure) {
        return reports.stream()
                .map(PartitionStatus::getTotals)
                .mapToLong(figure)
                .sum();
    }

    /** Such as "12 new, 3 changed, 0 gone". */
    String events() {
        return HumanFormat.count(total(Totals::getNewEvents)) + " new, "
                + HumanFormat.count(total(Totals::getChangedEvents)) + " changed, "
                + HumanFormat.count(total(Totals::getGoneEvents)) + " gone";
    }

    String size() {
        return HumanFormat.count(total(Totals::getPages), "page") + " on "
                + HumanFormat.count(total(Totals::getSites), "site");
    }

    String progress() {
        double rate = reports.stream()
                .mapToDouble(PartitionStatus::getFetchesPerSecond)
                .sum();
        long queued = total(Totals::getUnfetched) + total(Totals::getDue);
        return String.format(
                Locale.ROOT,
                "%s, %,d queued | %.1f fetches/s | %s%s",
                size(),
                queued,
                rate,
                events(),
                rate < 0.5 ? holdUp() : "");
    }

    /** Reasons are numbered from the harmless to the worrying, and the worst is shown. */
    private String holdUp() {
        Waiting worst = reports.stream()
                .map(PartitionStatus::getWaiting)
                .max(Comparator.naturalOrder())
                .orElse(Waiting.WAITING_NOT);
        return switch (worst) {
            case WAITING_NOTHING_DUE -> " | nothing is due";
            case WAITING_POLITENESS -> " | waiting out a delay or back-off";
            case WAITING_BUDGET -> " | held by --budget";
            case WAITING_CONNECTIONS -> " | held by --connections";
            case WAITING_PIPELINE -> " | waiting for the parser";
            case WAITING_SITES_POSTPONED -> " | sites are paused or failing";
            case WAITING_FETCHERS -> " | no fetcher answers";
            case WAITING_NOT, UNRECOGNIZED -> "";
        };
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
