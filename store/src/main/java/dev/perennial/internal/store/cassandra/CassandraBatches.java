package dev.perennial.internal.store.cassandra;

import com.datastax.oss.driver.api.core.cql.BatchStatement;
import com.datastax.oss.driver.api.core.cql.BatchableStatement;
import com.datastax.oss.driver.api.core.cql.DefaultBatchType;
import com.datastax.oss.driver.api.core.cql.Statement;
import dev.perennial.internal.store.StoreWrite;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/**
 * Packs the statements of one write into few requests, since a request costs both sides far more than a row. The rows of
 * a partition share an unlogged batch, which is a single mutation. Small partitions that lie on the same nodes share one
 * too, within the limits above which Cassandra by default warns of such batches.
 */
final class CassandraBatches {
    private static final int ROWS_OF_ONE_PARTITION = 200;
    static final int BYTES_OF_ONE_PARTITION = 128 << 10;
    private static final int SHARING_PARTITIONS = 10;
    private static final int SHARED_BYTES = 5 << 10;
    /** More than Cassandra counts for a row beside its key and value. */
    private static final int ROW_OVERHEAD = 80;

    /** The statements of one request. */
    static final class Batch {
        private final List<BatchableStatement<?>> statements = new ArrayList<>();
        private int partitions = 1;
        private int bytes;

        Statement<?> statement() {
            return statements.size() == 1
                    ? statements.get(0)
                    : BatchStatement.newInstance(DefaultBatchType.UNLOGGED, statements);
        }

        int bytes() {
            return bytes;
        }

        private boolean absorb(Batch other) {
            if (partitions == SHARING_PARTITIONS || bytes + other.bytes > SHARED_BYTES) {
                return false;
            }
            statements.addAll(other.statements);
            partitions++;
            bytes += other.bytes;
            return true;
        }
    }

    private final Function<Statement<?>, Set<?>> replicasOf;
    private final List<Batch> batches = new ArrayList<>();
    private final Map<Set<?>, Batch> openByReplicas = new HashMap<>();

    /** The function gives the nodes that hold a statement's partition, or none if that is not known. */
    CassandraBatches(Function<Statement<?>, Set<?>> replicasOf) {
        this.replicasOf = replicasOf;
    }

    /** Takes all the writes to one partition. */
    void add(List<StoreWrite> writes, Function<StoreWrite, BatchableStatement<?>> statementOf) {
        Batch batch = new Batch();
        for (StoreWrite write : writes) {
            if (batch.statements.size() == ROWS_OF_ONE_PARTITION || batch.bytes >= BYTES_OF_ONE_PARTITION) {
                batches.add(batch);
                batch = new Batch();
            }
            batch.statements.add(statementOf.apply(write));
            batch.bytes += ROW_OVERHEAD
                    + (write instanceof StoreWrite.Put put
                            ? put.key().row().size() + put.value().size()
                            : 0);
        }
        place(batch);
    }

    private void place(Batch batch) {
        Set<?> replicas = batch.bytes < SHARED_BYTES ? replicasOf.apply(batch.statements.get(0)) : Set.of();
        Batch open = openByReplicas.get(replicas);
        if (open == null || !open.absorb(batch)) {
            batches.add(batch);
            if (!replicas.isEmpty()) {
                openByReplicas.put(replicas, batch);
            }
        }
    }

    List<Batch> all() {
        return batches;
    }
}
