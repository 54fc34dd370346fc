package dev.perennial.internal.store.cassandra;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.cql.BatchStatement;
import com.google.common.net.HostAndPort;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.SharedStoreContract;
import dev.perennial.internal.store.StoreTable;
import dev.perennial.internal.testkit.ClusterServers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CassandraStoreTest extends SharedStoreContract {
    private static final List<RowStore> STORES = new ArrayList<>();
    private static final CassandraAddress ADDRESS = address(ClusterServers.uniqueName(), Optional.empty());

    private static CassandraAddress address(String keyspace, Optional<Integer> replication) {
        return new CassandraAddress(List.of(HostAndPort.fromString(ClusterServers.cassandra())), keyspace, replication);
    }

    /** Several services start at once on an empty server, as they do in a deployment. */
    @BeforeAll
    static void createTogether() throws Exception {
        Callable<RowStore> open = () -> CassandraStore.open(ADDRESS);
        ExecutorService threads = Executors.newFixedThreadPool(3);
        for (Future<RowStore> opened : threads.invokeAll(Collections.nCopies(3, open))) {
            STORES.add(opened.get());
        }
        threads.shutdown();
    }

    @AfterAll
    static void closeAll() {
        STORES.forEach(RowStore::close);
    }

    @Override
    protected RowStore store() {
        return STORES.get(0);
    }

    @Test
    void servicesThatStartedTogetherShareOneSetOfTables() {
        for (StoreTable table : StoreTable.values()) {
            STORES.get(1).write(List.of(put(key(table, "g", "r"), "shared", 1)));
            assertThat(STORES.get(2).get(key(table, "g", "r"))).contains(bytes("shared"));
        }
    }

    @Test
    void openExistingCreatesNothing() {
        assertThatThrownBy(() -> CassandraStore.openExisting(address("absent", Optional.empty())))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("no crawl in the keyspace absent");
    }

    @Test
    void openExistingNamesTheTableThatAKeyspaceLacks() {
        try (CqlSession session = CassandraSessions.connect(ADDRESS)) {
            String name = ClusterServers.uniqueName();
            session.execute("CREATE KEYSPACE " + name
                    + " WITH replication = {'class': 'SimpleStrategy', 'replication_factor': 1}");
            session.execute("CREATE TABLE " + name + ".meta (group blob PRIMARY KEY)");

            assertThatThrownBy(() -> CassandraStore.openExisting(address(name, Optional.empty())))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining("lacks the table manifests");
        }
    }

    @ParameterizedTest
    @CsvSource({"1, 0, 20", "1, 430, 25", "3, 60, 20", "9, 20, 40", "2, 900, 100", "201, 20, 400"})
    void smallPartitionsShareRequestsOfWhichCassandraDoesNotWarn(int rows, int valueBytes, int mostRequests) {
        try (CqlSession session = CassandraSessions.connect(ADDRESS)) {
            CassandraTable table = new CassandraTable(
                    session, StoreTable.VISITS, new CassandraSchema(session, ADDRESS).nameOf(StoreTable.VISITS));
            CassandraBatches batches = new CassandraBatches(statement -> Set.of("the one node"));
            List<RowKey> keys = new ArrayList<>();
            for (int group = 0; group < 200; group++) {
                String name = rows + " " + valueBytes + " " + group;
                List<RowKey> ofGroup = IntStream.range(0, rows)
                        .mapToObj(row -> key(StoreTable.VISITS, name, "r" + row))
                        .toList();
                batches.add(
                        ofGroup.stream()
                                .map(key -> put(key, "x".repeat(valueBytes), 1))
                                .toList(),
                        table::write);
                keys.add(ofGroup.get(rows - 1));
            }

            assertThat(batches.all())
                    .hasSizeLessThanOrEqualTo(mostRequests)
                    .allSatisfy(batch -> assertThat(session.execute(batch.statement())
                                    .getExecutionInfo()
                                    .getWarnings())
                            .isEmpty());
            assertThat(store().getAll(keys)).hasSize(200);
        }
    }

    @Test
    void partitionsShareARequestOnlyIfTheyAreKnownToLieOnTheSameNodes() {
        try (CqlSession session = CassandraSessions.connect(ADDRESS)) {
            CassandraTable table = new CassandraTable(
                    session, StoreTable.VISITS, new CassandraSchema(session, ADDRESS).nameOf(StoreTable.VISITS));
            Iterator<Set<String>> replicas = List.<Set<String>>of(
                            Set.of("a", "b"), Set.of("b", "c"), Set.of(), Set.of("b", "a"), Set.of())
                    .iterator();
            CassandraBatches batches = new CassandraBatches(statement -> replicas.next());

            for (int group = 0; group < 5; group++) {
                batches.add(List.of(put(key(StoreTable.VISITS, "g" + group, "r"), "v", 1)), table::write);
            }

            assertThat(batches.all())
                    .extracting(batch -> batch.statement() instanceof BatchStatement)
                    .containsExactly(true, false, false, false);
        }
    }

    @Test
    void waitsForAsManyNodesAsCopies() {
        assertThatThrownBy(() -> CassandraStore.open(address("triple", Optional.of(3))))
                .isInstanceOf(UnavailableException.class)
                .hasMessageContaining("--replication 3 needs that many nodes");
    }
}
