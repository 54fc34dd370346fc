package dev.perennial.internal.console;

import dev.perennial.internal.core.InputException;
import dev.perennial.internal.runtime.ConsoleLauncher;
import dev.perennial.internal.runtime.ProcessContext;
import dev.perennial.internal.runtime.ProcessLifecycle;
import dev.perennial.internal.runtime.RoleSupervisor;
import dev.perennial.internal.runtime.backend.CrawlBackend;
import dev.perennial.internal.runtime.monitor.ProcessKind;
import dev.perennial.internal.runtime.removal.RemovalRole;

/** Runs the console, beside a crawl or as a process of its own. */
public final class ConsoleRunner implements ConsoleLauncher {
    private final ProcessContext context;
    private final ConsoleConfig config;
    private final boolean byDefault;

    private ConsoleRunner(ProcessContext context, boolean byDefault) {
        this.context = context;
        this.config = ConsoleConfig.from(context.settings());
        this.byDefault = byDefault;
    }

    public static ConsoleLauncher unlessOff(ProcessContext context) {
        return new ConsoleRunner(context, true);
    }

    public static ConsoleLauncher ifAddressGiven(ProcessContext context) {
        return new ConsoleRunner(context, false);
    }

    /** Returns when the process is told to stop. */
    public static void runAlone(ProcessContext context) {
        ConsoleRunner runner = new ConsoleRunner(context, true);
        ConsoleRole.checkAddress(runner.config);
        runner.config.readTlsIdentity();
        ProcessLifecycle.serve(ProcessKind.CONSOLE, context, lifecycle -> {
            runner.checkTokens(lifecycle.backend());
            try (RoleSupervisor supervisor = new RoleSupervisor(context)) {
                ConsoleRole console = runner.start(lifecycle.backend());
                supervisor.add("console", console);
                if (!context.backendConfig().isCluster()) {
                    supervisor.add(
                            "removal",
                            RemovalRole.startWhileUnowned(
                                    lifecycle.backend(), context.backendConfig(), context.clock()));
                }
                var unused = console.url().thenRun(lifecycle::ready);
                supervisor.awaitEnd();
            }
        });
    }

    /** An address that was asked for must be usable, whereas the default may be taken. */
    @Override
    public boolean isWanted(CrawlBackend backend) {
        if (config.address().isEmpty() || !(byDefault || config.addressGiven())) {
            return false;
        }
        checkTokens(backend);
        config.readTlsIdentity();
        try {
            ConsoleRole.checkAddress(config);
            return true;
        } catch (InputException e) {
            if (config.addressGiven()) {
                throw e;
            }
            context.say("Crawling without a console: " + e.getMessage() + ".");
            return false;
        }
    }

    private void checkTokens(CrawlBackend backend) {
        config.check(() -> context.adminOf(backend).tokens().snapshot().everAdded());
    }

    /** Says where it is once it answers. */
    @Override
    public ConsoleRole start(CrawlBackend backend) {
        ConsoleRole console = ConsoleRole.start(() -> context.adminOf(backend), config);
        var unused = console.url().thenAccept(url -> context.say("The console is at " + url));
        return console;
    }
}
