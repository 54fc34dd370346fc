package dev.perennial.internal.console.http;

import com.google.common.collect.EvictingQueue;
import dev.perennial.internal.admin.CrawlAdmin;
import dev.perennial.internal.admin.status.CrawlStatus;
import io.vertx.core.Vertx;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The fetch rate over the last half hour that this console has seen. It is kept in memory only. */
final class RateHistory {
    private static final Logger LOG = LoggerFactory.getLogger(RateHistory.class);
    private static final long EVERY_MS = 3_000;

    record Sample(
            Instant time,
            double fetchesPerSecond,
            double firstFetchesPerSecond,
            @Nullable Double budgetPerSecond) {}

    record Samples(List<Sample> samples) {}

    private final EvictingQueue<Sample> samples = EvictingQueue.create(600);
    private final Vertx vertx;
    private final CrawlAdmin crawl;

    RateHistory(Vertx vertx, CrawlAdmin crawl) {
        this.vertx = vertx;
        this.crawl = crawl;
        sample();
    }

    private void sample() {
        vertx.executeBlocking(() -> crawl.status().rate(), false)
                .onSuccess(this::add)
                .onFailure(failure -> LOG.debug("The fetch rate could not be read", failure))
                .onComplete(done -> vertx.setTimer(EVERY_MS, timer -> sample()));
    }

    private synchronized void add(CrawlStatus.Rate rate) {
        samples.add(new Sample(
                crawl.clock().instant(),
                rate.fetchesPerSecond(),
                rate.firstFetchesPerSecond(),
                rate.budgetPerSecond()));
    }

    synchronized Samples read() {
        return new Samples(List.copyOf(samples));
    }
}
