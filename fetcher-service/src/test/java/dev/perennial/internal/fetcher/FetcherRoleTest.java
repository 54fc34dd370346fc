package dev.perennial.internal.fetcher;

import static dev.perennial.internal.proto.VisitStatus.VISIT_STATUS_CONTENT;
import static java.lang.System.currentTimeMillis;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.reflect.Reflection;
import dev.perennial.internal.bus.MessageBus;
import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.bus.Subscription;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.proto.Fetch;
import dev.perennial.internal.proto.FetchTask;
import dev.perennial.internal.proto.SiteReleased;
import dev.perennial.internal.testkit.ScriptedServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the shell adds to a lease: the order of commits and sends, the limits, and stopping. */
class FetcherRoleTest {
    private final ScriptedServer site = new ScriptedServer().otherwise(call -> call.html("page"));

    @AfterEach
    void stop() throws IOException {
        site.close();
    }

    @Test
    void aTaskWhoseCommitFailedIsNotRun() {
        AtomicInteger commits = new AtomicInteger();
        UnaryOperator<MessageBus> losingTheFirst = bus -> intercept(MessageBus.class, bus, "subscribe", arguments -> {
            Subscription<FetchTask> real = bus.subscribe(Topic.FETCH_TASKS);
            return intercept(Subscription.class, real, "commit", offsets -> commits.incrementAndGet() > 1);
        });
        try (FetcherFixture fixture = new FetcherFixture(Settings.DEFAULTS, losingTheFirst, InstantSource.system())) {
            fixture.offer(TestTasks.pages(currentTimeMillis(), site.url("/lost")));
            FetcherFixture.until(() -> commits.get() == 1);
            fixture.visit(site.url("/kept"));
            fixture.fetcher.close();
            assertThat(site.targets()).containsExactly("/kept");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aSiteIsReleasedOnlyAfterItsResultsAreAcknowledged(boolean acknowledged) {
        CompletableFuture<Void> answer = new CompletableFuture<>();
        AtomicInteger held = new AtomicInteger();
        UnaryOperator<MessageBus> holding = bus -> intercept(MessageBus.class, bus, "send", arguments -> {
            MessageEnvelope<?> envelope = (MessageEnvelope<?>) arguments[0];
            return envelope.key().equals("127.0.0.1")
                            && envelope.topic() == Topic.FETCH_RESULTS
                            && held.incrementAndGet() == 1
                    ? answer
                    : bus.send(envelope);
        });
        try (FetcherFixture fixture = new FetcherFixture(Settings.DEFAULTS, holding, InstantSource.system())) {
            fixture.offer(TestTasks.pages(currentTimeMillis(), site.url("/a"), site.url("/b")));
            FetcherFixture.until(() -> held.get() == 2);
            fixture.visit(site.url("other.localhost", "/"));
            assertThat(fixture.releases()).extracting(SiteReleased::getHost).containsExactly("other.localhost");

            if (acknowledged) {
                answer.complete(null);
            } else {
                answer.completeExceptionally(new UnavailableException("no broker"));
            }
            fixture.fetcher.close();
            assertThat(fixture.releases()).hasSize(acknowledged ? 2 : 1);
        }
    }

    @Test
    void twoThousandSlowSitesAreFetchedAtOnce() {
        CountDownLatch allAsking = new CountDownLatch(2000);
        site.otherwise(call -> {
            allAsking.countDown();
            allAsking.await();
            call.html("page");
        });
        try (FetcherFixture fixture =
                new FetcherFixture(Settings.DEFAULTS.with(CrawlSettings.IP_CONNECTIONS, "2000"))) {
            offerSites(fixture, 2000, "/");
            assertThat(collect(fixture, 2000)).allMatch(fetch -> fetch.getStatus() == VISIT_STATUS_CONTENT);
        }
    }

    @Test
    void noMoreLeasesRunThanTheSettingAllows() {
        AtomicInteger asking = new AtomicInteger();
        AtomicInteger most = new AtomicInteger();
        site.otherwise(call -> {
            most.accumulateAndGet(asking.incrementAndGet(), Math::max);
            Thread.sleep(30);
            asking.decrementAndGet();
            call.html("page");
        });
        try (FetcherFixture fixture = new FetcherFixture(Settings.DEFAULTS.with(FetcherSettings.CONNECTIONS, "3"))) {
            offerSites(fixture, 20, "/");
            collect(fixture, 20);
        }
        assertThat(most.get()).isBetween(1, 3);
    }

    @Test
    void endlessBodiesThatTogetherExceedTheHeapAreCutAtTheLimit() {
        byte[] block = new byte[1 << 16];
        new SplittableRandom(1).nextBytes(block);
        site.on("/endless", call -> {
            call.write("HTTP/1.1 200 OK\r\nContent-Type: video/mp4\r\n\r\n");
            while (true) {
                call.socket().getOutputStream().write(block);
            }
        });
        try (FetcherFixture fixture = new FetcherFixture(Settings.DEFAULTS)) {
            offerSites(fixture, 18, "/endless");
            assertThat(collect(fixture, 18))
                    .allMatch(fetch -> fetch.getTruncated() && fetch.getPayloadBytes() == 16 << 20);
        }
    }

    @Test
    void aSiteThatSitsOnALargeBodyHoldsUpNoOther() {
        String large = "x".repeat(6 << 20);
        CountDownLatch sitting = new CountDownLatch(1);
        site.on("/large", call -> call.html(large)).on("/hostile", call -> {
            call.write("HTTP/1.1 200 OK\r\n\r\n" + large + large);
            sitting.countDown();
            call.drip();
        });
        try (FetcherFixture fixture = new FetcherFixture(Settings.DEFAULTS.with(CrawlSettings.FETCH_TIMEOUT, "10m"))) {
            fixture.offer(TestTasks.pages(currentTimeMillis(), site.url("/hostile")));
            FetcherFixture.until(() -> sitting.getCount() == 0);
            offerSites(fixture, 3, "/large");
            assertThat(collect(fixture, 3)).allMatch(fetch -> fetch.getPayloadBytes() == large.length());
            site.calls("/hostile").forEach(FetcherRoleTest::hangUp);
        }
    }

    @Test
    void closingReleasesEveryLeaseAndLeavesTheRestUndone() {
        site.on("/stuck", ScriptedServer.Call::drip);
        FetchTask.Builder stuck = TestTasks.pages(currentTimeMillis(), site.url("/stuck"));
        FetchTask.Builder waiting = TestTasks.pages(
                        currentTimeMillis(), site.url("b.localhost", "/1"), site.url("b.localhost", "/2"))
                .setDelayMs(50_000);
        try (FetcherFixture fixture = new FetcherFixture(Settings.DEFAULTS)) {
            fixture.offer(stuck);
            fixture.offer(waiting);
            FetcherFixture.until(
                    () -> site.calls().size() == 2 && !fixture.takeResults().isEmpty());
            fixture.fetcher.close();

            assertThat(fixture.fetcher.stopped()).isCompletedWithValue(null);
            assertThat(fixture.finish(waiting).released().getPagesDone()).isEqualTo(1);
            SiteReleased aborted = fixture.finish(stuck).released();
            assertThat(aborted.getPagesDone()).isZero();
            assertThat(aborted.getFinishedMs()).isPositive();
            assertThat(aborted.hasTrouble()).isFalse();
        }
    }

    @Test
    void aRequestIsNotSentIfItsTimePassesWhileConnecting() throws IOException {
        long now = currentTimeMillis();
        FetchTask.Builder task = TestTasks.pages(now, site.url("slow.test", "/"));
        try (NameServer dns = new NameServer()) {
            dns.set("slow.test", 60, "127.0.0.1");
            InstantSource lateOnceAsked = () -> Instant.ofEpochMilli(now + (dns.queries.get() > 0 ? 61_000 : 0));
            try (FetcherFixture fixture = new FetcherFixture(dns.settings(), UnaryOperator.identity(), lateOnceAsked)) {
                SiteReleased released = fixture.run(task).released();
                assertThat(dns.queries.get()).isPositive();
                assertThat(released.getRequests() + released.getPagesDone()).isZero();
                assertThat(site.calls()).isEmpty();
            }
        }
    }

    private void offerSites(FetcherFixture fixture, int sites, String path) {
        for (int i = 0; i < sites; i++) {
            fixture.offer(TestTasks.pages(currentTimeMillis(), site.url("site" + i + ".localhost", path)));
        }
    }

    private static List<Fetch> collect(FetcherFixture fixture, int count) {
        List<Fetch> fetches = new ArrayList<>();
        FetcherFixture.until(() -> {
            fixture.takeResults().forEach(result -> fetches.add(result.getFetch()));
            return fetches.size() == count;
        });
        return fetches;
    }

    private static void hangUp(ScriptedServer.Call call) {
        try {
            call.socket().close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The real thing, but for one method. */
    private static <T> T intercept(Class<T> type, Object real, String name, Function<Object[], Object> instead) {
        return Reflection.newProxy(
                type,
                (proxy, method, arguments) ->
                        method.getName().equals(name) ? instead.apply(arguments) : method.invoke(real, arguments));
    }
}
