package dev.perennial.internal.runtime.backend;

import dev.perennial.internal.archive.storage.ArchiveStore;
import dev.perennial.internal.archive.storage.DirectoryArchiveStore;
import dev.perennial.internal.bus.MessageBus;
import dev.perennial.internal.bus.embedded.EmbeddedBus;
import dev.perennial.internal.bus.embedded.SecondaryBus;
import dev.perennial.internal.bus.kafka.KafkaAddress;
import dev.perennial.internal.bus.kafka.KafkaBus;
import dev.perennial.internal.bus.kafka.KafkaSecurity;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.proto.Layout;
import dev.perennial.internal.store.DataDirectory;
import dev.perennial.internal.store.LayoutRow;
import dev.perennial.internal.store.OutageReporter;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.cassandra.CassandraAddress;
import dev.perennial.internal.store.cassandra.CassandraStore;
import dev.perennial.internal.store.control.ControlStore;
import dev.perennial.internal.store.control.FileControlStore;
import dev.perennial.internal.store.control.RowControlStore;
import dev.perennial.internal.store.rocksdb.RocksStore;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/** The bus, the store and the archive of one crawl: on the cluster if the settings name one, else embedded. */
public final class CrawlBackend implements AutoCloseable {
    private static final int DEFAULT_PARTITIONS = 12;

    private enum Access {
        RUN,
        SUBMIT,
        ATTACH
    }

    private final Deque<Runnable> closers = new ArrayDeque<>();
    private final ArchiveStore archive;
    private final ControlStore controlStore;
    private final Runnable busCheck;
    private RowStore store;
    private MessageBus bus;

    private CrawlBackend(BackendConfig config, Access access) {
        this(config, access, DataDirectory::own);
    }

    private CrawlBackend(BackendConfig config, Access access, Function<Path, DataDirectory> owner) {
        Path data = config.data();
        archive = new DirectoryArchiveStore(DataDirectory.archive(data));
        try {
            if (config.isCluster()) {
                // Before any wait for Cassandra, so that a mistake in Kafka's flags shows at once.
                KafkaAddress brokers = kafkaAddress(config);
                store = clusterStore(config, access);
                KafkaBus kafka = clusterBus(brokers, config, access, store);
                controlStore = new RowControlStore(store);
                bus = kafka;
                busCheck = kafka::check;
            } else {
                store = embeddedStore(config, data, access, owner);
                controlStore = new FileControlStore(DataDirectory.control(data));
                busCheck = () -> {};
                bus = access == Access.RUN
                        ? EmbeddedBus.withSpool(store, DataDirectory.spool(data))
                        : new SecondaryBus(store, DataDirectory.spool(data));
            }
            closers.push(bus::close);
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    /** For a crawl or a role. Creates what is missing, owns an embedded directory, and waits for a cluster's servers. */
    public static CrawlBackend open(BackendConfig config) {
        return new CrawlBackend(config, Access.RUN);
    }

    /** Like {@link #open}, for an embedded crawl. Empty if another crawl is using its directory. */
    public static Optional<CrawlBackend> tryOwn(BackendConfig config) {
        return DataDirectory.tryOwn(config.data()).map(owned -> new CrawlBackend(config, Access.RUN, data -> owned));
    }

    /** For a command that reads or steers an existing crawl, running or not. Gives up soon if servers do not answer. */
    public static CrawlBackend attach(BackendConfig config) {
        return new CrawlBackend(config, Access.ATTACH);
    }

    /** Like {@link #attach}, but creates the crawl if there is none, so that seeds can be sent before it first runs. */
    public static CrawlBackend attachOrCreate(BackendConfig config) {
        return new CrawlBackend(config, Access.SUBMIT);
    }

    private RowStore embeddedStore(
            BackendConfig config, Path data, Access access, Function<Path, DataDirectory> owner) {
        if (config.partitions().orElse(1) != 1) {
            throw new InputException("--partitions needs --kafka and --cassandra; an embedded crawl has one partition");
        }
        switch (access) {
            case RUN -> closers.push(owner.apply(data)::close);
            case SUBMIT -> DataDirectory.create(data);
            case ATTACH -> DataDirectory.requireExisting(data);
        }
        Path directory = DataDirectory.store(data);
        RowStore rocks = access == Access.RUN ? RocksStore.open(directory) : RocksStore.openSecondary(directory);
        closers.push(rocks::close);
        if (access == Access.RUN) {
            LayoutRow.establish(rocks, 1);
        } else {
            LayoutRow.read(rocks);
        }
        return rocks;
    }

    private RowStore clusterStore(BackendConfig config, Access access) {
        CassandraAddress address = new CassandraAddress(
                config.cassandra().orElseThrow(),
                config.keyspace(),
                config.replication(),
                config.consistency(),
                SecuritySettings.CASSANDRA.read(config.cassandraSecurity()));
        RowStore cassandra = attempt(
                access,
                () -> access == Access.ATTACH ? CassandraStore.openExisting(address) : CassandraStore.open(address));
        closers.push(cassandra::close);
        return cassandra;
    }

    private static KafkaAddress kafkaAddress(BackendConfig config) {
        return new KafkaAddress(
                config.kafka().orElseThrow(),
                config.topicPrefix(),
                new KafkaSecurity(SecuritySettings.KAFKA.read(config.kafkaSecurity()), config.kafkaSasl()));
    }

    private static KafkaBus clusterBus(KafkaAddress address, BackendConfig config, Access access, RowStore store) {
        int partitions = clusterPartitions(config, access, store);
        if (access == Access.ATTACH) {
            return KafkaBus.openExisting(address, partitions);
        }
        return attempt(access, () -> KafkaBus.open(address, partitions, config.replication(), config.maxBody()));
    }

    private static int clusterPartitions(BackendConfig config, Access access, RowStore store) {
        String keyspace = config.keyspace();
        Optional<Integer> given = config.partitions();
        Layout layout = access == Access.ATTACH
                ? LayoutRow.read(store)
                        .orElseThrow(() -> new InputException("there is no crawl in the keyspace " + keyspace))
                : attempt(access, () -> LayoutRow.establish(store, given.orElse(DEFAULT_PARTITIONS)));
        if (given.isPresent() && given.get() != layout.getPartitions()) {
            throw new InputException("--partitions is " + given.get() + ", but the crawl in the keyspace " + keyspace
                    + " was created with " + layout.getPartitions() + ", which cannot be changed");
        }
        return layout.getPartitions();
    }

    private static <T> T attempt(Access access, Supplier<T> step) {
        return access == Access.RUN ? OutageReporter.retryUntilAvailable("Perennial", step) : step.get();
    }

    /** Hands out these from now on, which must pass every call to the bus and the store that they replace. */
    public void decorate(MessageBus outerBus, RowStore outerStore) {
        bus = outerBus;
        store = outerStore;
    }

    /** Throws {@link UnavailableException} unless every partition of every topic can be written. */
    public void checkBus() {
        busCheck.run();
    }

    public MessageBus bus() {
        return bus;
    }

    public RowStore store() {
        return store;
    }

    public ControlStore controlStore() {
        return controlStore;
    }

    public ArchiveStore archive() {
        return archive;
    }

    @Override
    public synchronized void close() {
        while (!closers.isEmpty()) {
            closers.pop().run();
        }
    }
}
