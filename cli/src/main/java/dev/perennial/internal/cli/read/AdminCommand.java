package dev.perennial.internal.cli.read;

import dev.perennial.internal.admin.CrawlAdmin;
import dev.perennial.internal.cli.command.FlagSets;
import dev.perennial.internal.cli.command.Subcommand;
import dev.perennial.internal.cli.output.CommandInvocation;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.runtime.ProcessContext;
import dev.perennial.internal.runtime.backend.CrawlBackend;
import java.io.IOException;
import java.util.Optional;
import java.util.Set;

/** A command on an existing crawl, embedded or on the cluster, running or not. */
abstract class AdminCommand implements Subcommand {
    abstract void run(CrawlAdmin crawl, CommandInvocation invocation) throws IOException;

    @Override
    public final void run(Settings settings, CommandInvocation invocation) throws IOException {
        ProcessContext context = invocation.processContext(settings);
        try (CrawlBackend backend = CrawlBackend.attach(context.backendConfig())) {
            run(context.adminOf(backend).within(collection()), invocation);
        }
    }

    /** The one that the command is narrowed to, if any. */
    Optional<String> collection() {
        return Optional.empty();
    }

    @Override
    public Set<Setting<?>> flags() {
        return FlagSets.READING;
    }
}
