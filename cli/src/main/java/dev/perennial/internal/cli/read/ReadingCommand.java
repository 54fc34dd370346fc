package dev.perennial.internal.cli.read;

import dev.perennial.internal.bus.BackendConfig;
import dev.perennial.internal.bus.CrawlBackend;
import dev.perennial.internal.cli.CommandInvocation;
import dev.perennial.internal.cli.FlagSets;
import dev.perennial.internal.cli.Subcommand;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.settings.Settings;
import java.io.IOException;
import java.util.Set;

/** A command on an existing crawl, embedded or on the cluster, running or not. */
interface ReadingCommand extends Subcommand {
    void run(CrawlBackend backend, Settings settings, CommandInvocation invocation) throws IOException;

    @Override
    default void run(Settings settings, CommandInvocation invocation) throws IOException {
        try (CrawlBackend backend = CrawlBackend.visit(BackendConfig.from(settings))) {
            run(backend, settings, invocation);
        }
    }

    @Override
    default Set<Setting<?>> flags() {
        return FlagSets.READING;
    }
}
