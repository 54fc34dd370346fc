package dev.perennial.internal.runtime.backend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.perennial.internal.bus.MessageDelivery;
import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.bus.Subscription;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.proto.ChangeEvent;
import dev.perennial.internal.proto.SchedulerMessage;
import dev.perennial.internal.proto.SiteReleased;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EmbeddedBackendTest {
    private static final Duration PATIENCE = Duration.ofSeconds(90);

    @TempDir
    Path root;

    private Settings at(String name) {
        return Settings.DEFAULTS.with(BackendSettings.DATA, root.resolve(name).toString());
    }

    @Test
    void aVisitorsMessagesArriveOnceWhetherOrNotTheCrawlRuns() {
        try (CrawlBackend visitor = CrawlBackend.attachOrCreate(BackendConfig.from(at("data")))) {
            visitor.bus().sendAll(List.of(inbox("a.example", 1)));
            visitor.bus().sendAll(List.of(inbox("a.example", 2)));
            try (CrawlBackend owner = CrawlBackend.open(BackendConfig.from(at("data")));
                    Subscription<SchedulerMessage> scheduler = owner.bus().subscribe(Topic.INBOX)) {
                assertThat(owner.bus().lag(Topic.INBOX)).isEqualTo(2);
                visitor.bus().send(inbox("a.example", 3)).join();
                assertThat(leaseIds(scheduler, 3)).containsExactly(1L, 2L, 3L);
            }
        }
        try (CrawlBackend owner = CrawlBackend.open(BackendConfig.from(at("data")))) {
            assertThat(owner.bus().endOffset(Topic.INBOX, 0)).isEqualTo(3);
        }
    }

    @Test
    void aVisitorFollowsChanges() {
        ChangeEvent event = ChangeEvent.newBuilder().setId("one").build();
        try (CrawlBackend owner = CrawlBackend.open(BackendConfig.from(at("data")));
                CrawlBackend visitor = CrawlBackend.attach(BackendConfig.from(at("data")))) {
            assertThat(visitor.bus().read(Topic.CHANGES, 0, 0, 9)).isEmpty();
            owner.bus().sendAll(List.of(new MessageEnvelope<>(Topic.CHANGES, "k", event)));

            await().atMost(PATIENCE)
                    .untilAsserted(() -> assertThat(visitor.bus().read(Topic.CHANGES, 0, 0, 9))
                            .containsExactly(new MessageDelivery<>(0, 0, event)));
        }
    }

    @Test
    void aDamagedSpoolFileIsKeptAndBlocksNothing() throws IOException {
        try (CrawlBackend visitor = CrawlBackend.attachOrCreate(BackendConfig.from(at("data")))) {
            visitor.bus().sendAll(List.of(inbox("a.example", 1)));
        }
        Files.write(root.resolve("data/spool/0.messages"), new byte[] {1, 99});

        try (CrawlBackend owner = CrawlBackend.open(BackendConfig.from(at("data")))) {
            assertThat(owner.bus().lag(Topic.INBOX)).isEqualTo(1);
        }
        assertThat(root.resolve("data/spool").toFile().list()).containsExactly("0.messages.unreadable");
    }

    @Test
    void aSecondOwnerIsRefusedUntilTheFirstCloses() {
        CrawlBackend first = CrawlBackend.open(BackendConfig.from(at("data")));
        assertThatThrownBy(() -> CrawlBackend.open(BackendConfig.from(at("data/../data"))))
                .isInstanceOf(UnavailableException.class)
                .hasMessageStartingWith("another crawl is using");
        first.close();

        CrawlBackend.open(BackendConfig.from(at("data"))).close();
    }

    @Test
    void unsuitableDirectoriesAreRefusedAndLeftAlone() throws IOException {
        Files.writeString(root.resolve("notes.txt"), "mine");

        assertRefused(() -> CrawlBackend.open(BackendConfig.from(at(""))), "holds other files");
        assertRefused(() -> CrawlBackend.open(BackendConfig.from(at("notes.txt"))), "is a file");
        assertRefused(
                () -> CrawlBackend.open(BackendConfig.from(at("notes.txt/below"))),
                "cannot write to the data directory");
        assertRefused(() -> CrawlBackend.attach(BackendConfig.from(at("absent"))), "there is no crawl in");
        assertThat(root.toFile().list()).containsExactly("notes.txt");
    }

    @Test
    void settingsThatContradictEachOtherAreRefused() {
        assertRefused(
                () -> CrawlBackend.open(BackendConfig.from(at("data").with(BackendSettings.KAFKA, "127.0.0.1"))),
                "--kafka needs --cassandra");
        assertRefused(
                () -> CrawlBackend.open(BackendConfig.from(at("data").with(BackendSettings.PARTITIONS, "4"))),
                "has one partition");
        assertRefused(() -> at("data").with(BackendSettings.KAFKA, "a:1,,b:2"), "is not a list such as");
        assertRefused(() -> at("data").with(BackendSettings.KEYSPACE, "a\"; DROP"), "lower-case letters");
    }

    private static void assertRefused(Runnable action, String message) {
        assertThatThrownBy(action::run).isInstanceOf(InputException.class).hasMessageContaining(message);
    }

    private static MessageEnvelope<SchedulerMessage> inbox(String host, int leaseId) {
        return MessageEnvelope.toOwnerOf(
                host,
                SchedulerMessage.newBuilder()
                        .setReleased(SiteReleased.newBuilder().setHost(host).setLeaseId(leaseId))
                        .build());
    }

    private static List<Long> leaseIds(Subscription<SchedulerMessage> inbox, int count) {
        List<Long> ids = new ArrayList<>();
        await().atMost(PATIENCE).pollInSameThread().until(() -> {
            inbox.poll(Duration.ofMillis(50), count)
                    .forEach(
                            delivery -> ids.add(delivery.message().getReleased().getLeaseId()));
            return ids.size() >= count;
        });
        return ids;
    }
}
