package dev.perennial.internal.runtime.monitor;

import dev.perennial.internal.admin.collection.CollectionSummary;
import dev.perennial.internal.admin.status.CrawlStatus;
import dev.perennial.internal.core.format.JsonOutput;
import dev.perennial.internal.proto.VisitStatus;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** The figures of {@code perennial status} as meters. One that is not known is absent, rather than 0 or stale. */
final class CrawlMeters {
    private static final String PREFIX = "perennial.crawl.";

    private static final String COLLECTION_PREFIX = "perennial.collection.";

    private final MeterRegistry registry;
    private final String prefix;

    private CrawlMeters(MeterRegistry registry, String prefix) {
        this.registry = registry;
        this.prefix = prefix;
    }

    static void replace(MeterRegistry registry, Optional<CrawlSample> sample) {
        registry.getMeters().stream()
                .filter(meter -> meter.getId().getName().startsWith(PREFIX)
                        || meter.getId().getName().startsWith(COLLECTION_PREFIX))
                .forEach(registry::remove);
        sample.ifPresent(known -> {
            CrawlMeters crawl = new CrawlMeters(registry, PREFIX);
            crawl.addGauges(known.status());
            crawl.addCounters(known.status());
            known.collections().forEach(new CrawlMeters(registry, COLLECTION_PREFIX)::addCollection);
        });
    }

    private void addCollection(CollectionSummary one) {
        String[] label = {"collection", one.name()};
        gauge("sites", "Sites of a collection", one.sites(), label);
        gauge("pages", "Pages of a collection", one.pages(), label);
        gauge("pages.unfetched", "Those that await their first fetch", one.unfetched(), label);
        gauge("paused", "1 while a collection is paused", one.paused() ? 1 : 0, label);
        gauge("budget.per.second", "The budget of a collection", one.budgetPerSecond(), label);
        counter("visits", "Accepted visits to a collection's pages", one.visits(), label);
        counter("events", "Change events of a collection", one.events(), label);
    }

    private void addGauges(CrawlStatus status) {
        gauge("sites", "Known sites", status.sites());
        gauge("sites.overloaded", "Sites whose delay allows fewer visits than planned", status.overloadedSites());
        gauge("pages", "Pages with a schedule", status.pages());
        gauge("pages.unfetched", "Pages that await their first fetch", status.unfetched());
        gauge("pages.due", "Revisits that are due", status.due());
        gauge("pages.in.flight", "Pages between a lease and its outcome", status.inFlight());
        gauge("partitions", "Scheduler partitions", status.partitions().total());
        gauge(
                "partitions.running",
                "Partitions that have a scheduler",
                status.partitions().running());
        gauge("connections.in.use", "Open leases", status.connections().inUse());
        gauge(
                "connections.needed",
                "Connections that the planned visits need",
                status.connections().needed());
        gauge(
                "connections.limit",
                "The most leases that may be open",
                status.connections().limit());
        gauge("budget.per.second", "The budget of fetches", status.rate().budgetPerSecond());
        CrawlStatus.Outlooks outlook = status.outlook();
        gauge(
                "freshness",
                "The estimated share of pages that are current",
                outlook == null ? null : outlook.current().freshness());
        String waiting = "Messages that wait for a stage";
        gauge("lag", waiting, status.lag().scheduler(), "stage", "scheduler");
        gauge("lag", waiting, status.lag().fetcher(), "stage", "fetcher");
        gauge("lag", waiting, status.lag().parser(), "stage", "parser");
        gauge("lag", waiting, status.lag().estimator(), "stage", "estimator");
    }

    private void addCounters(CrawlStatus status) {
        for (VisitStatus kind : ProcessCounters.statuses()) {
            String name = JsonOutput.nameOf(kind);
            counter("visits", "Accepted visits", status.visitsByStatus().getOrDefault(name, 0L), "status", name);
        }
        counter("events", "Change events", status.events().fresh(), "kind", "new");
        counter("events", "Change events", status.events().changed(), "kind", "changed");
        counter("events", "Change events", status.events().gone(), "kind", "gone");
        counter(
                "leases.expired",
                "Leases that no fetcher answered",
                status.connections().expiredLeases());
        counter("dead.letters", "Messages that could not be handled", status.deadLetters());
    }

    private void gauge(String name, String help, @Nullable Number value, String... labels) {
        if (value != null) {
            Gauge.builder(prefix + name, () -> value)
                    .description(help)
                    .tags(labels)
                    .register(registry);
        }
    }

    private void counter(String name, String help, long value, String... labels) {
        // A counter holds its source only weakly, so the function holds it too.
        AtomicLong source = new AtomicLong(value);
        FunctionCounter.builder(prefix + name, source, unused -> source.doubleValue())
                .description(help)
                .tags(labels)
                .register(registry);
    }
}
