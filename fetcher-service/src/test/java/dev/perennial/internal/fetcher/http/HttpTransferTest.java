package dev.perennial.internal.fetcher.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.perennial.internal.archive.warc.HttpHeaders;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.fetcher.FetcherConfig;
import dev.perennial.internal.fetcher.lease.FetchReply;
import dev.perennial.internal.fetcher.lease.FetchRequest;
import dev.perennial.internal.testkit.ScriptedServer;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A transfer that finds no memory for its body. */
class HttpTransferTest {
    private final ScriptedServer site = new ScriptedServer().otherwise(call -> call.html("x".repeat(500_000)));
    private final Vertx vertx = Vertx.vertx();
    private final BodyMemory memory = new BodyMemory(1000, 0, 1);
    private final BodyMemory.Account rival = memory.open();
    private final AtomicLong now = new AtomicLong();

    @BeforeEach
    void takeTheOnlyLargeSlot() {
        assertThat(rival.reserve(1 << 20, () -> {})).isTrue();
    }

    @AfterEach
    void stop() throws IOException {
        vertx.close().await();
        site.close();
    }

    @Test
    void waitsPastItsTimeoutAndThenFinishes() throws Exception {
        CompletableFuture<FetchReply> reply = start(100, 600_000);
        await().atMost(Duration.ofMinutes(1)).until(() -> memory.waiting() == 1);
        now.set(100_000);
        rival.release();
        assertThat(reply.get(1, TimeUnit.MINUTES))
                .isInstanceOfSatisfying(
                        FetchReply.Answered.class,
                        answer -> assertThat(answer.response().payload().size()).isEqualTo(500_000));
    }

    @Test
    void isNotBlamedOnTheHostAtTheDeadline() throws Exception {
        CompletableFuture<FetchReply> reply = start(100, 200);
        await().atMost(Duration.ofMinutes(1)).until(() -> memory.waiting() == 1);
        now.set(200);
        assertThat(reply.get(1, TimeUnit.MINUTES)).isEqualTo(new FetchReply.Abandoned(true));
    }

    private CompletableFuture<FetchReply> start(long timeoutAtMs, long deadlineMs) {
        WebUrl url = WebUrl.parse(site.url("/")).orElseThrow();
        FetchRequest request = new FetchRequest(
                url,
                HttpHeaders.NONE,
                HttpHeaders.NONE,
                Optional.empty(),
                true,
                false,
                1 << 20,
                0,
                timeoutAtMs,
                deadlineMs);
        CompletableFuture<FetchReply> reply = new CompletableFuture<>();
        Context context = vertx.getOrCreateContext();
        InstantSource clock = () -> Instant.ofEpochMilli(now.get());
        context.runOnContext(ignored -> new HttpFetcher(
                        context, FetcherConfig.from(Settings.DEFAULTS).connectionOptions(), 1, clock)
                .start(request, memory.open(), reply::complete));
        return reply;
    }
}
