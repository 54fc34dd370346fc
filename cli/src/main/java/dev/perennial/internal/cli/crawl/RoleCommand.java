package dev.perennial.internal.cli.crawl;

import dev.perennial.internal.bus.BackendConfig;
import dev.perennial.internal.cli.Invocation;
import dev.perennial.internal.cli.Subcommand;
import dev.perennial.internal.cli.monitor.Duty;
import dev.perennial.internal.cli.monitor.Lifecycle;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.settings.Settings;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import picocli.CommandLine.Command;

/** One role as a process of its own, on Kafka and Cassandra. */
public abstract class RoleCommand implements Subcommand {
    private final Service service;

    private RoleCommand(Service service) {
        this.service = service;
    }

    public static List<Subcommand> all() {
        return List.of(new Scheduler(), new Fetcher(), new Parser(), new Estimator());
    }

    @Override
    public Set<Setting<?>> flags() {
        return service.flags();
    }

    @Override
    public boolean toleratesCrawlFlags() {
        return true;
    }

    @Override
    public void run(Settings settings, Invocation invocation) {
        if (!BackendConfig.from(settings).isCluster()) {
            throw new InputException("a " + service.label()
                    + " of its own needs --kafka and --cassandra; 'perennial crawl' runs without them");
        }
        // The other roles follow what the scheduler has stored.
        Optional<Queries> queries =
                service == Service.SCHEDULER ? Optional.of(Queries.read(settings, invocation)) : Optional.empty();
        Lifecycle.serve(Duty.valueOf(service.name()), settings, invocation, lifecycle -> {
            queries.ifPresent(read -> read.publish(lifecycle.backend().store()));
            try (Supervisor supervisor = new Supervisor(settings, invocation)) {
                supervisor.add(service.label(), service.start(lifecycle.backend(), settings, invocation.clock()));
                lifecycle.ready();
                invocation.say("The " + service.label() + " is running.");
                supervisor.awaitEnd();
            }
        });
    }

    @Command(name = "scheduler", description = "Run a cluster's scheduler, which decides what is fetched when.")
    private static final class Scheduler extends RoleCommand {
        Scheduler() {
            super(Service.SCHEDULER);
        }
    }

    @Command(name = "fetcher", description = "Run a cluster's fetcher, which makes the requests.")
    private static final class Fetcher extends RoleCommand {
        Fetcher() {
            super(Service.FETCHER);
        }
    }

    @Command(name = "parser", description = "Run a cluster's parser, which writes the archive and finds links.")
    private static final class Parser extends RoleCommand {
        Parser() {
            super(Service.PARSER);
        }
    }

    @Command(name = "estimator", description = "Run a cluster's estimator, which judges changes and plans revisits.")
    private static final class Estimator extends RoleCommand {
        Estimator() {
            super(Service.ESTIMATOR);
        }
    }
}
