package dev.perennial.internal.cli.read;

import dev.perennial.internal.bus.Backend;
import dev.perennial.internal.cli.Invocation;
import dev.perennial.internal.cli.Subcommand;
import dev.perennial.internal.cli.crawl.Consoles;
import dev.perennial.internal.cli.crawl.Supervisor;
import dev.perennial.internal.console.ConsoleRole;
import dev.perennial.internal.core.settings.Settings;
import picocli.CommandLine.Command;

/** {@code perennial console}. */
@Command(name = "console", description = "Serve the console and the HTTP API for a cluster or a data directory.")
public final class ConsoleCommand implements Subcommand {
    @Override
    public void run(Settings settings, Invocation invocation) {
        ConsoleRole.checkAddress(settings);
        // On a cluster it is a role like the others, and waits for the servers.
        try (Backend backend = Backend.isCluster(settings) ? Backend.open(settings) : Backend.visit(settings);
                Supervisor supervisor = new Supervisor(settings, invocation)) {
            supervisor.add("console", Consoles.start(backend, settings, invocation));
            supervisor.awaitEnd();
        }
    }
}
