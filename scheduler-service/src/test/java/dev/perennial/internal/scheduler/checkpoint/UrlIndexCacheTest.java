package dev.perennial.internal.scheduler.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.perennial.internal.store.MemoryStore;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.StoreTable;
import dev.perennial.internal.store.StoreWrite;
import dev.perennial.internal.store.views.UrlIndex;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class UrlIndexCacheTest {
    private static final ByteString ROW = ByteString.copyFromUtf8("row");

    private final MemoryStore store = new MemoryStore();
    private final PendingEffects effects = new PendingEffects(store);
    private long version;

    /** Whatever is forgotten, and whenever, a read gives the last value that was written. */
    @Property(tries = 40, seed = "1")
    void answersAreThoseOfTheStore(@ForAll long seed) {
        Random random = new Random(seed);
        Map<RowKey, ByteString> truth = new HashMap<>();
        Set<String> sites = new HashSet<>();
        UrlIndexCacheTest fixture = new UrlIndexCacheTest();
        for (int step = 0; step < 1_500; step++) {
            if (step % 300 == 0) {
                fixture.effects.urlIndexCache().setMaxBytes(random.nextInt(4) * 4_000L);
            }
            String host = "site" + random.nextInt(1 + step / 100);
            RowKey key = key(host, random.nextInt(60));
            if (sites.add(host)) {
                fixture.effects.urlIndexCache().noteNewSite(host);
            }
            assertThat(fixture.effects.get(key)).isEqualTo(Optional.ofNullable(truth.get(key)));
            if (random.nextBoolean()) {
                truth.put(key, ByteString.copyFromUtf8("step " + step));
                fixture.effects.put(key, truth.get(key));
            }
            if (random.nextInt(10) == 0) {
                fixture.checkpoint();
            }
        }
    }

    @Test
    void theStoreIsAskedOnlyAboutOlderSitesAndForgottenRows() {
        effects.urlIndexCache().setMaxBytes(16_000);
        effects.urlIndexCache().noteNewSite("young");
        IntStream.range(0, 100).forEach(page -> effects.put(key("young", page), ROW));
        checkpoint();

        assertThat(effects.urlIndexCache().cached(key("young", 99))).contains(ROW);
        assertThat(effects.urlIndexCache().isSurelyAbsent(key("young", 100))).isTrue();
        assertThat(effects.urlIndexCache().cached(key("young", 0))).isEmpty();
        assertThat(effects.urlIndexCache().isSurelyAbsent(key("young", 0))).isFalse();
        assertThat(effects.urlIndexCache().isSurelyAbsent(key("old", 0))).isFalse();
    }

    private void checkpoint() {
        version++;
        store.write(effects.drain().getPutsList().stream()
                .map(row -> new StoreWrite.Put(
                        new RowKey(StoreTable.KNOWN_URLS, row.getGroup(), row.getRow()), row.getValue(), version))
                .toList());
    }

    private static RowKey key(String host, int page) {
        return UrlIndex.keyOf(host, "http://" + host + "/" + page);
    }
}
