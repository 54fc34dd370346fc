package dev.perennial.internal.cli.crawl;

import dev.perennial.internal.bus.BackendConfig;
import dev.perennial.internal.cli.CommandInvocation;
import dev.perennial.internal.cli.Subcommand;
import dev.perennial.internal.cli.monitor.ProcessKind;
import dev.perennial.internal.cli.monitor.ProcessLifecycle;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.settings.Settings;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import picocli.CommandLine.Command;

/** One role as a process of its own, on Kafka and Cassandra. */
public abstract class RoleCommand implements Subcommand {
    private final CrawlRole crawlRole;

    private RoleCommand(CrawlRole crawlRole) {
        this.crawlRole = crawlRole;
    }

    public static List<Subcommand> all() {
        return List.of(new Scheduler(), new Fetcher(), new Parser(), new Estimator());
    }

    @Override
    public Set<Setting<?>> flags() {
        return crawlRole.flags();
    }

    @Override
    public boolean toleratesCrawlFlags() {
        return true;
    }

    @Override
    public void run(Settings settings, CommandInvocation invocation) {
        if (!BackendConfig.from(settings).isCluster()) {
            throw new InputException("a " + crawlRole.label()
                    + " of its own needs --kafka and --cassandra; 'perennial crawl' runs without them");
        }
        // The other roles follow what the scheduler has stored.
        Optional<QueryFileOption> queries = crawlRole == CrawlRole.SCHEDULER
                ? Optional.of(QueryFileOption.read(settings, invocation))
                : Optional.empty();
        ProcessLifecycle.serve(ProcessKind.valueOf(crawlRole.name()), settings, invocation, lifecycle -> {
            queries.ifPresent(read -> read.publish(lifecycle.backend().store()));
            try (RoleSupervisor supervisor = new RoleSupervisor(settings, invocation)) {
                supervisor.add(crawlRole.label(), crawlRole.start(lifecycle.backend(), settings, invocation.clock()));
                lifecycle.ready();
                invocation.say("The " + crawlRole.label() + " is running.");
                supervisor.awaitEnd();
            }
        });
    }

    @Command(name = "scheduler", description = "Run a cluster's scheduler, which decides what is fetched when.")
    private static final class Scheduler extends RoleCommand {
        Scheduler() {
            super(CrawlRole.SCHEDULER);
        }
    }

    @Command(name = "fetcher", description = "Run a cluster's fetcher, which makes the requests.")
    private static final class Fetcher extends RoleCommand {
        Fetcher() {
            super(CrawlRole.FETCHER);
        }
    }

    @Command(name = "parser", description = "Run a cluster's parser, which writes the archive and finds links.")
    private static final class Parser extends RoleCommand {
        Parser() {
            super(CrawlRole.PARSER);
        }
    }

    @Command(name = "estimator", description = "Run a cluster's estimator, which judges changes and plans revisits.")
    private static final class Estimator extends RoleCommand {
        Estimator() {
            super(CrawlRole.ESTIMATOR);
        }
    }
}
