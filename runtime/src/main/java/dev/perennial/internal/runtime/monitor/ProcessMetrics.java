package dev.perennial.internal.runtime.monitor;

import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.core.format.JsonOutput;
import dev.perennial.internal.proto.VisitStatus;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.FunctionTimer;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.micrometer.core.instrument.binder.jvm.JvmGcMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.FileDescriptorMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.File;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A process's meters. Every label takes its values from a fixed list, never from the crawl. */
final class ProcessMetrics implements AutoCloseable {
    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final JvmGcMetrics collections = new JvmGcMetrics();

    ProcessMetrics(ProcessKind processKind, ProcessCounters counters, HealthState health, Path data) {
        registry.config().commonTags("role", processKind.label());
        Stream.<MeterBinder>of(
                        new JvmMemoryMetrics(),
                        collections,
                        new JvmThreadMetrics(),
                        new FileDescriptorMetrics(),
                        new ProcessorMetrics(),
                        new UptimeMetrics())
                .forEach(binder -> binder.bindTo(registry));
        gauge(
                "perennial.ready",
                "1 while /readyz answers 200",
                () -> health.whyNotReady().isEmpty() ? 1 : 0);
        addBus(counters);
        if (processKind.usesStore()) {
            addStore(counters);
        }
        if (processKind.fetches()) {
            addFetches(counters);
        }
        if (processKind.writesArchive()) {
            File directory = data.toFile();
            gauge("disk.free.bytes", "Usable space under --data", directory::getUsableSpace);
            gauge("disk.total.bytes", "The size of the file system under --data", directory::getTotalSpace);
        }
    }

    private void addBus(ProcessCounters counters) {
        for (Topic<?> topic : Topic.ALL) {
            ProcessCounters.Traffic traffic = counters.of(topic);
            String[] label = {"topic", topic.name()};
            counter("perennial.messages.sent", "Messages handed to the bus", traffic.sent(), label);
            counter("perennial.messages.received", "Messages taken from the bus", traffic.received(), label);
            gauge("perennial.partitions.assigned", "Partitions held", traffic.partitions()::sum, label);
        }
        counter("perennial.send.failures", "Sends that the bus did not acknowledge", counters.sendFailures);
    }

    private void addStore(ProcessCounters counters) {
        Map.of("read", counters.storeReads, "write", counters.storeWrites, "commit", counters.storeCommits)
                .forEach((operation, timing) ->
                        timer("perennial.store.requests", "Requests to the store", timing, "operation", operation));
        counter("perennial.store.failures", "Requests that the store did not answer", counters.storeFailures);
    }

    private void addFetches(ProcessCounters counters) {
        for (VisitStatus status : ProcessCounters.statuses()) {
            counter("perennial.fetches", "Visits made", counters.fetches(status), "status", JsonOutput.nameOf(status));
        }
        timer("perennial.fetch.duration", "The time of visits", counters.fetchTime);
        counter("perennial.fetched.bytes", "Payload received", counters.fetchedBytes);
    }

    private void gauge(String name, String help, Supplier<Number> value, String... labels) {
        Gauge.builder(name, value).description(help).tags(labels).register(registry);
    }

    private void counter(String name, String help, LongAdder count, String... labels) {
        FunctionCounter.builder(name, count, LongAdder::doubleValue)
                .description(help)
                .tags(labels)
                .register(registry);
    }

    private void timer(String name, String help, ProcessCounters.Timing timing, String... labels) {
        FunctionTimer.builder(
                        name, timing, of -> of.count().sum(), of -> of.nanos().doubleValue(), TimeUnit.NANOSECONDS)
                .description(help)
                .tags(labels)
                .register(registry);
    }

    /** In Prometheus's text format. The whole crawl's figures are left out while they are not known. */
    synchronized String scrape(Optional<CrawlSample> crawl) {
        CrawlMeters.replace(registry, crawl);
        return registry.scrape();
    }

    @Override
    public void close() {
        collections.close();
        registry.close();
    }
}
