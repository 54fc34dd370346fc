package dev.perennial.internal.fetcher;

import static dev.perennial.internal.proto.VisitStatus.VISIT_STATUS_CONTENT;
import static java.lang.System.currentTimeMillis;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.reflect.Reflection;
import dev.perennial.internal.bus.Bus;
import dev.perennial.internal.bus.Envelope;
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
        UnaryOperator<Bus> losingTheFirst = bus -> intercept(Bus.class, bus, "subscribe", arguments -> {
            Subscription<FetchTask> real = bus.subscribe(Topic.FETCH_TASKS);
            return intercept(Subscription.class, real, "commit", offsets -> commits.incrementAndGet() > 1);
        });
        try (Rig rig = new Rig(Settings.DEFAULTS, losingTheFirst, InstantSource.system())) {
            rig.offer(Tasks.pages(currentTimeMillis(), site.url("/lost")));
            Rig.until(() -> commits.get() == 1);
            rig.visit(site.url("/kept"));
            rig.fetcher.close();
            assertThat(site.targets()).containsExactly("/kept");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aSiteIsReleasedOnlyAfterItsResultsAreAcknowledged(boolean acknowledged) {
        CompletableFuture<Void> answer = new CompletableFuture<>();
        AtomicInteger held = new AtomicInteger();
        UnaryOperator<Bus> holding = bus -> intercept(Bus.class, bus, "send", arguments -> {
            Envelope<?> envelope = (Envelope<?>) arguments[0];
            return envelope.key().equals("127.0.0.1")
                            && envelope.topic() == Topic.FETCH_RESULTS
                            && held.incrementAndGet() == 1
                    ? answer
                    : bus.send(envelope);
        });
        try (Rig rig = new Rig(Settings.DEFAULTS, holding, InstantSource.system())) {
            rig.offer(Tasks.pages(currentTimeMillis(), site.url("/a"), site.url("/b")));
            Rig.until(() -> held.get() == 2);
            rig.visit(site.url("other.localhost", "/"));
            assertThat(rig.releases()).extracting(SiteReleased::getHost).containsExactly("other.localhost");

            if (acknowledged) {
                answer.complete(null);
            } else {
                answer.completeExceptionally(new UnavailableException("no broker"));
            }
            rig.fetcher.close();
            assertThat(rig.releases()).hasSize(acknowledged ? 2 : 1);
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
        try (Rig rig = new Rig(Settings.DEFAULTS)) {
            offerSites(rig, 2000, "/");
            assertThat(collect(rig, 2000)).allMatch(fetch -> fetch.getStatus() == VISIT_STATUS_CONTENT);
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
        try (Rig rig = new Rig(Settings.DEFAULTS.with(FetcherSettings.CONNECTIONS, "3"))) {
            offerSites(rig, 20, "/");
            collect(rig, 20);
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
        try (Rig rig = new Rig(Settings.DEFAULTS)) {
            offerSites(rig, 18, "/endless");
            assertThat(collect(rig, 18)).allMatch(fetch -> fetch.getTruncated() && fetch.getPayloadBytes() == 16 << 20);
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
        try (Rig rig = new Rig(Settings.DEFAULTS.with(CrawlSettings.FETCH_TIMEOUT, "10m"))) {
            rig.offer(Tasks.pages(currentTimeMillis(), site.url("/hostile")));
            Rig.until(() -> sitting.getCount() == 0);
            offerSites(rig, 3, "/large");
            assertThat(collect(rig, 3)).allMatch(fetch -> fetch.getPayloadBytes() == large.length());
            site.calls("/hostile").forEach(FetcherRoleTest::hangUp);
        }
    }

    @Test
    void closingReleasesEveryLeaseAndLeavesTheRestUndone() {
        site.on("/stuck", ScriptedServer.Call::drip);
        FetchTask.Builder stuck = Tasks.pages(currentTimeMillis(), site.url("/stuck"));
        FetchTask.Builder waiting = Tasks.pages(
                        currentTimeMillis(), site.url("b.localhost", "/1"), site.url("b.localhost", "/2"))
                .setDelayMs(50_000);
        try (Rig rig = new Rig(Settings.DEFAULTS)) {
            rig.offer(stuck);
            rig.offer(waiting);
            Rig.until(() -> site.calls().size() == 2 && !rig.takeResults().isEmpty());
            rig.fetcher.close();

            assertThat(rig.fetcher.stopped()).isCompletedWithValue(null);
            assertThat(rig.finish(waiting).released().getPagesDone()).isEqualTo(1);
            SiteReleased aborted = rig.finish(stuck).released();
            assertThat(aborted.getPagesDone()).isZero();
            assertThat(aborted.getFinishedMs()).isPositive();
            assertThat(aborted.hasTrouble()).isFalse();
        }
    }

    @Test
    void aRequestIsNotSentIfItsTimePassesWhileConnecting() throws IOException {
        long now = currentTimeMillis();
        FetchTask.Builder task = Tasks.pages(now, site.url("slow.test", "/"));
        try (NameServer dns = new NameServer()) {
            dns.set("slow.test", 60, "127.0.0.1");
            InstantSource lateOnceAsked = () -> Instant.ofEpochMilli(now + (dns.queries.get() > 0 ? 61_000 : 0));
            try (Rig rig = new Rig(dns.settings(), UnaryOperator.identity(), lateOnceAsked)) {
                SiteReleased released = rig.run(task).released();
                assertThat(dns.queries.get()).isPositive();
                assertThat(released.getRequests() + released.getPagesDone()).isZero();
                assertThat(site.calls()).isEmpty();
            }
        }
    }

    private void offerSites(Rig rig, int sites, String path) {
        for (int i = 0; i < sites; i++) {
            rig.offer(Tasks.pages(currentTimeMillis(), site.url("site" + i + ".localhost", path)));
        }
    }

    private static List<Fetch> collect(Rig rig, int count) {
        List<Fetch> fetches = new ArrayList<>();
        Rig.until(() -> {
            rig.takeResults().forEach(result -> fetches.add(result.getFetch()));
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
