package dev.perennial.internal.cli.crawl;

import dev.perennial.internal.cli.command.FlagSets;
import dev.perennial.internal.cli.command.Subcommand;
import dev.perennial.internal.cli.output.CommandInvocation;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.runtime.CrawlRole;
import java.util.List;
import java.util.Set;
import picocli.CommandLine.Command;

/** One role as a process of its own, on Kafka and Cassandra. */
public abstract class RoleCommand implements Subcommand {
    private final CrawlRole role;
    private final Set<Setting<?>> flags;

    private RoleCommand(CrawlRole role, Set<Setting<?>> flags) {
        this.role = role;
        this.flags = flags;
    }

    public static List<Subcommand> all() {
        return List.of(new Scheduler(), new Fetcher(), new Parser(), new Estimator());
    }

    @Override
    public Set<Setting<?>> flags() {
        return flags;
    }

    @Override
    public boolean toleratesCrawlFlags() {
        return true;
    }

    @Override
    public void run(Settings settings, CommandInvocation invocation) {
        role.runAlone(invocation.processContext(settings), () -> QueryFileOption.read(settings, invocation));
    }

    @Command(name = "scheduler", description = "Run a cluster's scheduler, which decides what is fetched when.")
    private static final class Scheduler extends RoleCommand {
        Scheduler() {
            super(CrawlRole.SCHEDULER, FlagSets.SCHEDULER);
        }
    }

    @Command(name = "fetcher", description = "Run a cluster's fetcher, which makes the requests.")
    private static final class Fetcher extends RoleCommand {
        Fetcher() {
            super(CrawlRole.FETCHER, FlagSets.FETCHER);
        }
    }

    @Command(name = "parser", description = "Run a cluster's parser, which writes the archive and finds links.")
    private static final class Parser extends RoleCommand {
        Parser() {
            super(CrawlRole.PARSER, FlagSets.PARSER);
        }
    }

    @Command(name = "estimator", description = "Run a cluster's estimator, which judges changes and plans revisits.")
    private static final class Estimator extends RoleCommand {
        Estimator() {
            super(CrawlRole.ESTIMATOR, FlagSets.ESTIMATOR);
        }
    }
}
