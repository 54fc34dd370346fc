package dev.perennial.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.net.HostAndPort;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.testkit.ClusterServers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class CassandraStoreTest extends SharedStoreContract {
    private static final List<Store> STORES = new ArrayList<>();

    private static CassandraAddress address(String keyspace, Optional<Integer> replication) {
        return new CassandraAddress(List.of(HostAndPort.fromString(ClusterServers.cassandra())), keyspace, replication);
    }

    /** Several services start at once on an empty server, as they do in a deployment. */
    @BeforeAll
    static void createTogether() throws Exception {
        CassandraAddress address = address(ClusterServers.uniqueName(), Optional.empty());
        Callable<Store> open = () -> CassandraStore.open(address);
        ExecutorService threads = Executors.newFixedThreadPool(3);
        for (Future<Store> opened : threads.invokeAll(Collections.nCopies(3, open))) {
            STORES.add(opened.get());
        }
        threads.shutdown();
    }

    @AfterAll
    static void closeAll() {
        STORES.forEach(Store::close);
    }

    @Override
    Store store() {
        return STORES.get(0);
    }

    @Test
    void servicesThatStartedTogetherShareOneSetOfTables() {
        for (Table table : Table.values()) {
            STORES.get(1).write(List.of(put(key(table, "g", "r"), "shared", 1)));
            assertThat(STORES.get(2).get(key(table, "g", "r"))).contains(bytes("shared"));
        }
    }

    @Test
    void aVisitorCreatesNothing() {
        assertThatThrownBy(() -> CassandraStore.visit(address("absent", Optional.empty())))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("no crawl in the keyspace absent");
    }

    @Test
    void waitsForAsManyNodesAsCopies() {
        assertThatThrownBy(() -> CassandraStore.open(address("triple", Optional.of(3))))
                .isInstanceOf(UnavailableException.class)
                .hasMessageContaining("--replication 3 needs that many nodes");
    }
}
