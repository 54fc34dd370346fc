package dev.perennial.internal.bus;

import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.store.DataDirectory;
import dev.perennial.internal.store.Layouts;
import dev.perennial.internal.store.RocksStore;
import dev.perennial.internal.store.Store;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;

/** The bus, the store and the archive directory of one crawl: on the cluster if the settings name one, else embedded. */
public final class Backend implements AutoCloseable {
    private enum Access {
        RUN,
        SUBMIT,
        VISIT
    }

    private final Deque<Runnable> closers = new ArrayDeque<>();
    private final Path archiveDirectory;
    private final Store store;
    private final Bus bus;

    private Backend(Settings settings, Access access) {
        Path data = settings.get(BackendSettings.DATA);
        archiveDirectory = DataDirectory.archive(data);
        try {
            store = embeddedStore(settings, data, access);
            bus = access == Access.RUN
                    ? EmbeddedBus.withSpool(store, DataDirectory.spool(data))
                    : new VisitorBus(store, DataDirectory.spool(data));
            closers.push(bus::close);
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    /** For a crawl or a role. Creates what is missing, owns an embedded directory, and waits for a cluster's servers. */
    public static Backend open(Settings settings) {
        return new Backend(settings, Access.RUN);
    }

    /** For a command that reads or steers an existing crawl, running or not. Gives up soon if servers do not answer. */
    public static Backend visit(Settings settings) {
        return new Backend(settings, Access.VISIT);
    }

    /** Like {@link #visit}, but creates the crawl if there is none, so that seeds can be sent before it first runs. */
    public static Backend visitOrCreate(Settings settings) {
        return new Backend(settings, Access.SUBMIT);
    }

    /** Whether the settings name a cluster. Half of one is refused. */
    public static boolean isCluster(Settings settings) {
        boolean kafka = settings.get(BackendSettings.KAFKA).isPresent();
        if (kafka != settings.get(BackendSettings.CASSANDRA).isPresent()) {
            throw new InputException(kafka ? "--kafka needs --cassandra as well" : "--cassandra needs --kafka as well");
        }
        return kafka;
    }

    private Store embeddedStore(Settings settings, Path data, Access access) {
        if (settings.get(BackendSettings.PARTITIONS).orElse(1) != 1) {
            throw new InputException("--partitions needs --kafka and --cassandra; an embedded crawl has one partition");
        }
        switch (access) {
            case RUN -> closers.push(DataDirectory.own(data)::close);
            case SUBMIT -> DataDirectory.create(data);
            case VISIT -> DataDirectory.requireExisting(data);
        }
        Path directory = DataDirectory.store(data);
        Store rocks = access == Access.RUN ? RocksStore.open(directory) : RocksStore.visit(directory);
        closers.push(rocks::close);
        if (access == Access.RUN) {
            Layouts.establish(rocks, 1);
        } else {
            Layouts.read(rocks);
        }
        return rocks;
    }

    public Bus bus() {
        return bus;
    }

    public Store store() {
        return store;
    }

    /** It exists once a parser has run. */
    public Path archiveDirectory() {
        return archiveDirectory;
    }

    @Override
    public synchronized void close() {
        while (!closers.isEmpty()) {
            closers.pop().run();
        }
    }
}
