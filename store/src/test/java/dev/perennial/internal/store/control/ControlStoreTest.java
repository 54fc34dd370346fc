package dev.perennial.internal.store.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import dev.perennial.internal.store.MemoryStore;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ControlStoreTest {
    enum Kind {
        FILES,
        ROWS
    }

    @TempDir
    Path directory;

    private ControlStore open(Kind kind) {
        return kind == Kind.FILES
                ? new FileControlStore(directory.resolve("control"))
                : new RowControlStore(new MemoryStore());
    }

    @ParameterizedTest
    @EnumSource
    void listsAGroupInOrderFromAName(Kind kind) {
        ControlStore store = open(kind);
        assertThat(store.list("a", "", 9)).isEmpty();

        Stream.of("b", "0", "a-1", "a")
                .forEach(name -> store.compareAndSet("a", name, null, ByteString.copyFromUtf8(name)));
        store.compareAndSet("other", "a0", null, ByteString.copyFromUtf8("x"));

        assertThat(store.list("a", "", 9).keySet()).containsExactly("0", "a", "a-1", "b");
        assertThat(store.list("a", "a", 2).values())
                .map(ByteString::toStringUtf8)
                .containsExactly("a", "a-1");
        assertThatThrownBy(() -> store.get("a", "../other/a0")).isInstanceOf(IllegalArgumentException.class);
    }

    @ParameterizedTest
    @EnumSource
    void noChangeOverwritesAnother(Kind kind) {
        ControlStore store = open(kind);

        IntStream.range(0, 40).parallel().forEach(writer -> {
            Optional<ByteString> seen;
            do {
                seen = store.get("a", "count");
            } while (!store.compareAndSet(
                    "a",
                    "count",
                    seen.orElse(null),
                    seen.orElse(ByteString.EMPTY).concat(ByteString.copyFromUtf8("x"))));
        });

        assertThat(store.get("a", "count").orElseThrow().size()).isEqualTo(40);
    }
}
