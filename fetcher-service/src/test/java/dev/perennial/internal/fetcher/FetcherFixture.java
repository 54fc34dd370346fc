package dev.perennial.internal.fetcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.archive.warc.WarcRecords;
import dev.perennial.internal.bus.MessageBus;
import dev.perennial.internal.bus.MessageDelivery;
import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.bus.Subscription;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.bus.embedded.EmbeddedBus;
import dev.perennial.internal.core.collection.CollectionSource;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.proto.Exchange;
import dev.perennial.internal.proto.Fetch;
import dev.perennial.internal.proto.FetchResult;
import dev.perennial.internal.proto.FetchTask;
import dev.perennial.internal.proto.RobotsResult;
import dev.perennial.internal.proto.SiteReleased;
import dev.perennial.internal.store.MemoryStore;
import java.io.IOException;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.UnaryOperator;

/** A real fetcher on a real bus, with the test in the place of scheduler and parser. */
final class FetcherFixture implements AutoCloseable {
    static final Duration PATIENCE = Duration.ofSeconds(60);

    /** What came of one lease. */
    record Lease(SiteReleased released, List<FetchResult> results) {
        Fetch fetch() {
            assertThat(results).hasSize(1);
            return results.get(0).getFetch();
        }

        RobotsResult robots() {
            return released.getRobots(0);
        }

        HttpResponse response() throws IOException {
            List<Exchange> exchanges = results.get(0).getExchangesList();
            return WarcRecords.read(exchanges.get(exchanges.size() - 1).getResponseMember());
        }
    }

    final MessageBus bus = new EmbeddedBus(new MemoryStore());
    final FetcherRole fetcher;
    private final Subscription<FetchResult> results = bus.subscribe(Topic.FETCH_RESULTS);

    FetcherFixture(Settings settings) {
        this(settings, UnaryOperator.identity(), InstantSource.system());
    }

    FetcherFixture(Settings settings, UnaryOperator<MessageBus> fetchersView, InstantSource clock) {
        fetcher = FetcherRole.start(
                fetchersView.apply(bus), FetcherConfig.from(settings), CollectionSource.of(settings), clock);
    }

    void offer(FetchTask.Builder task) {
        bus.sendAll(List.of(new MessageEnvelope<>(Topic.FETCH_TASKS, task.getHost(), task.build())));
    }

    Lease run(FetchTask.Builder task) {
        offer(task);
        return finish(task);
    }

    Lease visit(String... urls) {
        return run(TestTasks.pages(System.currentTimeMillis(), urls));
    }

    Lease finish(FetchTask.Builder task) {
        List<FetchResult> received = new ArrayList<>();
        until(() -> {
            received.addAll(takeResults());
            return releaseOf(task).isPresent();
        });
        received.addAll(takeResults());
        return new Lease(releaseOf(task).orElseThrow(), received);
    }

    List<FetchResult> takeResults() {
        List<MessageDelivery<FetchResult>> batch = results.poll(Duration.ZERO, 10_000);
        batch.forEach(delivery -> results.commit(Map.of(delivery.partition(), delivery.offset() + 1)));
        return batch.stream().map(MessageDelivery::message).toList();
    }

    List<SiteReleased> releases() {
        return bus.read(Topic.INBOX, 0, 0, 10_000).stream()
                .map(delivery -> delivery.message().getReleased())
                .toList();
    }

    static void until(Callable<Boolean> condition) {
        await().atMost(PATIENCE)
                .pollInterval(Duration.ofMillis(5))
                .pollInSameThread()
                .until(condition);
    }

    @Override
    public void close() {
        fetcher.close();
        bus.close();
    }

    private Optional<SiteReleased> releaseOf(FetchTask.Builder task) {
        return releases().stream()
                .filter(released -> released.getLeaseId() == task.getLeaseId())
                .findFirst();
    }
}
