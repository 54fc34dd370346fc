package dev.perennial.internal.cli.crawl;

import dev.perennial.internal.bus.CrawlBackend;
import dev.perennial.internal.cli.CommandInvocation;
import dev.perennial.internal.console.ConsoleConfig;
import dev.perennial.internal.console.ConsoleRole;
import dev.perennial.internal.console.ConsoleSettings;
import dev.perennial.internal.console.read.AdminCollectionConfig;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.settings.Settings;

/** Starts the console for a command. */
public final class ConsoleStarter {
    private ConsoleStarter() {}

    /** Says where it is once it answers. */
    public static ConsoleRole start(CrawlBackend backend, Settings settings, CommandInvocation invocation) {
        ConsoleRole console = ConsoleRole.start(
                backend.bus(),
                backend.store(),
                backend.archiveDirectory(),
                ConsoleConfig.from(settings),
                AdminCollectionConfig.from(settings),
                invocation.clock());
        var unused = console.url().thenAccept(url -> invocation.say("The console is at " + url));
        return console;
    }

    /** Whether a crawl is to have one. An address that was asked for must be usable; the default may be taken. */
    public static boolean isWanted(Settings settings, CommandInvocation invocation) {
        if (settings.get(ConsoleSettings.HTTP).isEmpty()) {
            return false;
        }
        try {
            ConsoleRole.checkAddress(ConsoleConfig.from(settings));
            return true;
        } catch (InputException e) {
            if (settings.isGiven(ConsoleSettings.HTTP)) {
                throw e;
            }
            invocation.say("Crawling without a console: " + e.getMessage() + ".");
            return false;
        }
    }
}
