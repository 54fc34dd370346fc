package dev.perennial.internal.admin.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.store.MemoryStore;
import dev.perennial.internal.store.control.ControlStore;
import dev.perennial.internal.store.control.FileControlStore;
import dev.perennial.internal.store.control.RowControlStore;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AuditLogTest {
    private static final InstantSource CLOCK = InstantSource.fixed(Instant.EPOCH);
    private static final Author ANN = new Author("ann", Author.Via.TOKEN);

    private record CountingStore(ControlStore store, AtomicInteger reads) implements ControlStore {
        @Override
        public Optional<ByteString> get(String group, String name) {
            reads.incrementAndGet();
            return store.get(group, name);
        }

        @Override
        public SortedMap<String, ByteString> list(String group, String from, int limit) {
            throw new AssertionError("listing a group costs more as it grows");
        }

        @Override
        public boolean compareAndSet(String group, String name, @Nullable ByteString expected, ByteString value) {
            return store.compareAndSet(group, name, expected, value);
        }
    }

    @Test
    void writersAtOnceLoseNothingAndPagesJoinUp(@TempDir Path directory) {
        AuditLog log = new AuditLog(new FileControlStore(directory.resolve("control")), CLOCK);
        IntStream.range(0, 4)
                .mapToObj(writer -> CompletableFuture.runAsync(
                        () -> IntStream.range(0, 24).forEach(i -> log.record(ANN, "pause", writer + "-" + i, "")),
                        task -> new Thread(task).start()))
                .toList()
                .forEach(CompletableFuture::join);
        List<AuditEntry> all = new ArrayList<>();
        Optional<String> cursor = Optional.empty();
        do {
            AuditLog.Listing page = log.list(cursor, 7);
            all.addAll(page.entries());
            cursor = Optional.ofNullable(page.cursor());
        } while (cursor.isPresent());
        assertThat(all).extracting(AuditEntry::target).hasSize(96).doesNotHaveDuplicates();
        assertThat(all)
                .extracting(entry -> -entry.id())
                .isSorted()
                .startsWith(-96L)
                .endsWith(-1L);
    }

    @Test
    void aLongLogCostsNoMoreToAppendToOrList() {
        CountingStore store = new CountingStore(new RowControlStore(new MemoryStore()), new AtomicInteger());
        AuditLog log = new AuditLog(store, CLOCK);
        IntStream.rangeClosed(1, 20_000).forEach(i -> log.record(ANN, "pause", "site" + i, ""));
        store.reads().set(0);
        log.record(ANN, "resume", "last", "");
        assertThat(log.list(Optional.of("8193"), 2).entries())
                .extracting(AuditEntry::target)
                .containsExactly("site8193", "site8192");
        assertThat(store.reads()).hasValueLessThan(10);
    }

    @Test
    void textIsKeptAsItIsUpToALimit() {
        AuditLog log = new AuditLog(new RowControlStore(new MemoryStore()), CLOCK);
        assertThat(log.list(Optional.empty(), 5).entries()).isEmpty();
        log.record(ANN, "seed", "a\n<b>", "x".repeat(5_000));
        assertThat(log.list(Optional.of("99"), 5).entries())
                .containsExactly(
                        new AuditEntry(1, Instant.EPOCH, "ann", "token", "seed", "a\n<b>", "x".repeat(2_000) + "..."));
        assertThatThrownBy(() -> log.list(Optional.of("-1"), 5)).isInstanceOf(InputException.class);
    }
}
