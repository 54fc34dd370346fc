package dev.perennial.internal.store.rocksdb;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.perennial.internal.store.StoreTable;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.rocksdb.AbstractNativeReference;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.BloomFilter;
import org.rocksdb.Cache;
import org.rocksdb.ColumnFamilyDescriptor;
import org.rocksdb.ColumnFamilyOptions;
import org.rocksdb.CompressionType;
import org.rocksdb.DBOptions;
import org.rocksdb.IndexType;
import org.rocksdb.InfoLogLevel;
import org.rocksdb.LRUCache;
import org.rocksdb.RocksDB;
import org.rocksdb.WALRecoveryMode;
import org.rocksdb.util.StdErrLogger;

/**
 * RocksDB's options, and the native objects behind them. Native memory stays under about 160 MiB whatever the size of
 * the data: one block cache that also holds indexes and filters, and up to three memtables for each column family.
 */
final class RocksTuning implements AutoCloseable {
    /** Also the most that a restart or a secondary has to replay. */
    static final long WAL_BYTES = 48L << 20;

    private static final long CACHE_BYTES = 64L << 20;
    private static final long MEMTABLE_BYTES = 16L << 20;

    private final Deque<AbstractNativeReference> natives = new ArrayDeque<>();
    private final Cache cache = keep(new LRUCache(CACHE_BYTES, 2, false, 0.6));

    /** Rows that are soon dropped lie apart, so that their churn does not rewrite the rows that stay. */
    static int familyOf(StoreTable table) {
        return table == StoreTable.CHUNKS || table == StoreTable.JOURNAL || table == StoreTable.LOGS ? 1 : 0;
    }

    List<ColumnFamilyDescriptor> families() {
        // With first keys in the index, a seek past a group's end does not load the next group's megabyte.
        return List.of(
                new ColumnFamilyDescriptor(RocksDB.DEFAULT_COLUMN_FAMILY, family(IndexType.kBinarySearch)),
                new ColumnFamilyDescriptor("queues".getBytes(UTF_8), family(IndexType.kBinarySearchWithFirstKey)));
    }

    DBOptions forOwner() {
        return common().setCreateIfMissing(true)
                .setCreateMissingColumnFamilies(true)
                .setWalRecoveryMode(WALRecoveryMode.PointInTimeRecovery)
                .setMaxTotalWalSize(WAL_BYTES)
                .setMaxOpenFiles(512)
                .setMaxBackgroundJobs(3)
                .setAllowFAllocate(false)
                .setBytesPerSync(1 << 20)
                .setMaxManifestFileSize(4 << 20)
                .setMaxLogFileSize(1 << 20)
                .setKeepLogFileNum(2);
    }

    /** A secondary holds every file open, so that the owner's compactions cannot take one from under it. */
    DBOptions forSecondary() {
        DBOptions options = common().setMaxOpenFiles(-1);
        // Without a logger of its own a secondary would need a directory to write to.
        return options.setLogger(keep(new StdErrLogger(InfoLogLevel.NUM_INFO_LOG_LEVELS)));
    }

    private DBOptions common() {
        return keep(new DBOptions())
                .setInfoLogLevel(InfoLogLevel.WARN_LEVEL)
                .setStatsDumpPeriodSec(0)
                .setMaxFileOpeningThreads(2);
    }

    private ColumnFamilyOptions family(IndexType index) {
        BlockBasedTableConfig blocks = new BlockBasedTableConfig()
                .setBlockCache(cache)
                .setBlockSize(8 << 10)
                .setIndexType(index)
                .setFilterPolicy(keep(new BloomFilter(10)))
                .setCacheIndexAndFilterBlocks(true)
                .setCacheIndexAndFilterBlocksWithHighPriority(true);
        return keep(new ColumnFamilyOptions())
                .setTableFormatConfig(blocks)
                .setCompressionType(CompressionType.LZ4_COMPRESSION)
                .setWriteBufferSize(MEMTABLE_BYTES)
                .setMaxWriteBufferNumber(3)
                .setMemtablePrefixBloomSizeRatio(0.02)
                .setMemtableWholeKeyFiltering(true)
                // The first read after a range deletion sorts all those in the memtable again.
                .setMemtableMaxRangeDeletions(500)
                .setLevelCompactionDynamicLevelBytes(true)
                .setMaxBytesForLevelBase(4 * MEMTABLE_BYTES)
                .setTargetFileSizeBase(2 * MEMTABLE_BYTES);
    }

    private <T extends AbstractNativeReference> T keep(T resource) {
        natives.push(resource);
        return resource;
    }

    @Override
    public void close() {
        natives.forEach(AbstractNativeReference::close);
    }
}
