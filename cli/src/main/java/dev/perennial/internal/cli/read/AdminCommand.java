package dev.perennial.internal.cli.read;

import dev.perennial.internal.bus.BackendConfig;
import dev.perennial.internal.bus.CrawlBackend;
import dev.perennial.internal.cli.CommandInvocation;
import dev.perennial.internal.console.read.AdminCollectionConfig;
import dev.perennial.internal.console.read.CrawlAdmin;
import dev.perennial.internal.core.CommandFailedException;
import dev.perennial.internal.core.NotFoundException;
import dev.perennial.internal.core.settings.Settings;
import java.io.IOException;

/** A command that works on the read models which the HTTP API also serves. */
abstract class AdminCommand implements ReadingCommand {
    abstract void run(CrawlAdmin crawl, CommandInvocation invocation) throws IOException;

    @Override
    public final void run(CrawlBackend backend, Settings settings, CommandInvocation invocation) throws IOException {
        try {
            run(
                    CrawlAdmin.of(
                            backend.bus(),
                            backend.store(),
                            backend.archiveDirectory(),
                            BackendConfig.from(settings).isCluster(),
                            AdminCollectionConfig.from(settings),
                            invocation.clock()),
                    invocation);
        } catch (NotFoundException e) {
            throw new CommandFailedException(String.valueOf(e.getMessage()), e);
        }
    }
}
