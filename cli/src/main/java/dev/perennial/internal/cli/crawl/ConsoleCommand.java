package dev.perennial.internal.cli.crawl;

import dev.perennial.internal.cli.command.FlagSets;
import dev.perennial.internal.cli.command.Subcommand;
import dev.perennial.internal.cli.output.CommandInvocation;
import dev.perennial.internal.console.ConsoleRunner;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.settings.Settings;
import java.util.Set;
import picocli.CommandLine.Command;

/** {@code perennial console}. */
@Command(name = "console", description = "Serve the console and the HTTP API for a cluster or a data directory.")
public final class ConsoleCommand implements Subcommand {
    @Override
    public Set<Setting<?>> flags() {
        return FlagSets.CONSOLE;
    }

    @Override
    public boolean toleratesCrawlFlags() {
        return true;
    }

    @Override
    public void run(Settings settings, CommandInvocation invocation) {
        ConsoleRunner.runAlone(invocation.processContext(settings));
    }
}
