package dev.perennial.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** What a store must also do if several processes write to it. */
public abstract class SharedStoreContract extends StoreContract {
    @Test
    void aLateWriteWithAnOlderVersionIsHarmless() {
        RowKey key = key(StoreTable.SITES, "g", "r");
        store().write(List.of(put(key, "new", 5)));
        store().write(List.of(put(key, "stale", 4), drop(key, 4)));

        assertThat(store().get(key)).contains(bytes("new"));
    }

    @Test
    void aDropHidesLateWritesUpToItsOwnVersion() {
        RowKey group = key(StoreTable.CHUNKS, "g", "");
        store().write(List.of(drop(group, 5)));
        store().write(LongStream.of(4, 5, 6)
                .mapToObj(version -> put(inGroup(group, RowKey.numbers(version)), "v" + version, version))
                .toList());

        assertThat(values(store().scan(group, 9))).containsExactly("v6");
    }
}
