package dev.perennial.internal.cli.read;

import dev.perennial.internal.cli.CommandInvocation;
import dev.perennial.internal.cli.FlagSets;
import dev.perennial.internal.cli.Subcommand;
import dev.perennial.internal.cli.crawl.ConsoleStarter;
import dev.perennial.internal.cli.crawl.RoleSupervisor;
import dev.perennial.internal.cli.monitor.ProcessKind;
import dev.perennial.internal.cli.monitor.ProcessLifecycle;
import dev.perennial.internal.console.ConsoleConfig;
import dev.perennial.internal.console.ConsoleRole;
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
        ConsoleRole.checkAddress(ConsoleConfig.from(settings));
        ProcessLifecycle.serve(ProcessKind.CONSOLE, settings, invocation, lifecycle -> {
            try (RoleSupervisor supervisor = new RoleSupervisor(settings, invocation)) {
                ConsoleRole console = ConsoleStarter.start(lifecycle.backend(), settings, invocation);
                supervisor.add("console", console);
                var unused = console.url().thenRun(lifecycle::ready);
                supervisor.awaitEnd();
            }
        });
    }
}
