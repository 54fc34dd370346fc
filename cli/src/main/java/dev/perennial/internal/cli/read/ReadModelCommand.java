package dev.perennial.internal.cli.read;

import dev.perennial.internal.bus.Backend;
import dev.perennial.internal.bus.BackendConfig;
import dev.perennial.internal.cli.CommandFailedException;
import dev.perennial.internal.cli.Invocation;
import dev.perennial.internal.console.read.ConsoleCollectionConfig;
import dev.perennial.internal.console.read.CrawlAccess;
import dev.perennial.internal.console.read.NotFoundException;
import dev.perennial.internal.core.settings.Settings;
import java.io.IOException;

/** A command that works on the read models which the HTTP API also serves. */
abstract class ReadModelCommand implements ReadingCommand {
    abstract void run(CrawlAccess crawl, Invocation invocation) throws IOException;

    @Override
    public final void run(Backend backend, Settings settings, Invocation invocation) throws IOException {
        try {
            run(
                    CrawlAccess.of(
                            backend.bus(),
                            backend.store(),
                            backend.archiveDirectory(),
                            BackendConfig.from(settings).isCluster(),
                            ConsoleCollectionConfig.from(settings),
                            invocation.clock()),
                    invocation);
        } catch (NotFoundException e) {
            throw new CommandFailedException(String.valueOf(e.getMessage()), e);
        }
    }
}
