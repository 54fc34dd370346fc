package dev.perennial.internal.runtime.monitor;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads the crawl's status for scrapes: one read at a time however many ask, and nobody waits long for a server. */
final class StatusSampler {
    private static final Logger LOG = LoggerFactory.getLogger(StatusSampler.class);
    private static final Duration READ_TIMEOUT = Duration.ofSeconds(3);

    private final Supplier<CrawlSample> reader;
    private final Executor executor;
    private CompletableFuture<Optional<CrawlSample>> reading = CompletableFuture.completedFuture(Optional.empty());

    StatusSampler(Supplier<CrawlSample> reader, Executor executor) {
        this.reader = reader;
        this.executor = executor;
    }

    Optional<CrawlSample> sample() {
        return current()
                .copy()
                .completeOnTimeout(Optional.empty(), READ_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)
                .join();
    }

    private synchronized CompletableFuture<Optional<CrawlSample>> current() {
        if (reading.isDone()) {
            reading = CompletableFuture.supplyAsync(() -> Optional.of(reader.get()), executor)
                    .exceptionally(failure -> {
                        LOG.debug("The crawl's metrics are left out", failure);
                        return Optional.empty();
                    });
        }
        return reading;
    }
}
