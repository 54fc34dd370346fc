package dev.perennial.internal.store.rocksdb;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.google.protobuf.ByteString;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.StoreContract;
import dev.perennial.internal.store.StoreTable;
import dev.perennial.internal.store.StoreWrite;
import dev.perennial.internal.testkit.ExitWithParent;
import java.io.BufferedReader;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RocksStoreTest extends StoreContract {
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    @TempDir
    Path root;

    private Path directory;
    private RowStore store;

    @BeforeEach
    void open() {
        directory = root.resolve("store");
        store = RocksStore.open(directory);
    }

    @AfterEach
    void close() {
        store.close();
    }

    @Override
    protected RowStore store() {
        return store;
    }

    private static ByteString megabyteOfNoise() {
        byte[] noise = new byte[1 << 20];
        new Random(1).nextBytes(noise);
        return ByteString.copyFrom(noise);
    }

    @Test
    void aClosedStoreIsUnavailable() {
        store.close();

        assertThatThrownBy(() -> store.get(key(StoreTable.META, "g", "r"))).isInstanceOf(UnavailableException.class);
    }

    @Test
    void aSecondaryFollowsFromBeforeTheStoreExistsAndAcrossRestarts() {
        Path later = root.resolve("later");
        RowKey key = key(StoreTable.META, "g", "r");
        try (RowStore secondary = RocksStore.openSecondary(later)) {
            assertThat(secondary.get(key)).isEmpty();
            for (int run = 1; run <= 3; run++) {
                String value = "run " + run;
                try (RowStore owner = RocksStore.open(later)) {
                    owner.write(List.of(put(key, value, run)));
                    await().atMost(PATIENCE)
                            .untilAsserted(() -> assertThat(secondary.get(key)).contains(bytes(value)));
                }
            }
        }
    }

    @Test
    void aSecondarySeesAValueWhoseLogWasFlushedBeforeItRead() {
        RowKey key = key(StoreTable.META, "g", "r");
        store.write(List.of(put(key, "old", 1)));
        try (RowStore secondary = RocksStore.openSecondary(directory)) {
            assertThat(secondary.get(key)).contains(bytes("old"));
            store.write(List.of(put(key, "new", 2)));
            churn(100);

            await().atMost(PATIENCE)
                    .untilAsserted(() -> assertThat(secondary.get(key)).contains(bytes("new")));
        }
    }

    @Test
    void droppedChunksGiveTheirSpaceBack() {
        churn(600);

        await().atMost(PATIENCE)
                .untilAsserted(() -> assertThat(Arrays.stream(directory.toFile().listFiles())
                                .mapToLong(File::length)
                                .sum())
                        .isLessThan(200L << 20));
    }

    /** Writes so many megabytes, of which the last twenty are alive. */
    private void churn(int megabytes) {
        ByteString value = megabyteOfNoise();
        for (int i = 0; i < megabytes; i++) {
            store.write(List.of(
                    new StoreWrite.Put(key(StoreTable.CHUNKS, "g" + i, ""), value, 1),
                    drop(key(StoreTable.CHUNKS, "g" + (i - 20), ""), 2)));
        }
    }

    @Test
    void acknowledgedWritesSurviveAKillWhichLeavesNoLibraryBehind() throws Exception {
        store.close();
        Path temporary = Files.createDirectory(root.resolve("tmp"));
        List<String> command = ExitWithParent.command(
                List.of("-Djava.io.tmpdir=" + temporary),
                System.getProperty("java.class.path"),
                EndlessWriter.class.getName());
        command.add(directory.toString());
        Process writer = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        int acknowledged;
        try (BufferedReader lines = writer.inputReader(UTF_8)) {
            assertThat(lines.lines().limit(500)).hasSize(500);
            writer.toHandle().destroyForcibly();
            acknowledged = 500 + (int) lines.lines().count();
        }
        writer.waitFor();

        store = RocksStore.open(directory);
        assertThat(store.scan(EndlessWriter.GROUP, Integer.MAX_VALUE)).hasSizeBetween(acknowledged, acknowledged + 1);
        assertThat(temporary).isEmptyDirectory();
    }

    /** Prints a line for each row that it has written. */
    public static final class EndlessWriter {
        static final RowKey GROUP = RowKey.of(StoreTable.VISITS, "endless", "");

        private EndlessWriter() {}

        public static void main(String[] args) {
            RowStore store = RocksStore.open(Path.of(args[0]));
            for (long row = 0; row < 1_000_000; row++) {
                store.write(List.of(new StoreWrite.Put(
                        new RowKey(GROUP.table(), GROUP.group(), RowKey.numbers(row)), ByteString.EMPTY, 1)));
                System.out.println(row);
            }
        }
    }
}
