package dev.perennial.internal.cli;

import dev.perennial.internal.bus.Backend;
import dev.perennial.internal.core.settings.Settings;
import java.io.IOException;
import java.util.List;

/** A command on an existing crawl, embedded or on the cluster, running or not. */
public interface ReadingCommand extends Subcommand {
    void run(Backend backend, Settings settings, Invocation invocation) throws IOException;

    @Override
    default void run(Settings settings, Invocation invocation) throws IOException {
        try (Backend backend = Backend.visit(settings)) {
            run(backend, settings, invocation);
        }
    }

    @Override
    default List<Catalogue.Group> flags() {
        return List.of(Catalogue.STORAGE, Catalogue.URLS, Catalogue.GENERAL);
    }
}
