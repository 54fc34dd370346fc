package dev.perennial.internal.cli.crawl;

import dev.perennial.internal.admin.control.SeedSource;
import dev.perennial.internal.cli.command.FlagSets;
import dev.perennial.internal.cli.command.Subcommand;
import dev.perennial.internal.cli.output.CommandInvocation;
import dev.perennial.internal.console.ConsoleRunner;
import dev.perennial.internal.core.scope.ScopeConfig;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.runtime.CrawlRunner;
import dev.perennial.internal.runtime.ProcessContext;
import java.util.Optional;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code perennial crawl}. */
@Command(
        name = "crawl",
        description = {
            "Crawl sites and keep revisiting them, in one process.",
            "Ctrl-C stops it, and the same --data resumes it."
        })
public final class CrawlCommand implements Subcommand {
    @Mixin
    private SeedArguments seeds;

    @Override
    public Set<Setting<?>> flags() {
        return FlagSets.CRAWL;
    }

    @Override
    public void run(Settings settings, CommandInvocation invocation) {
        crawl(settings, invocation, seeds.open(settings, invocation));
    }

    /** Returns when the crawl is done or was told to stop. */
    public static void crawl(Settings settings, CommandInvocation invocation, Optional<SeedSource> seeds) {
        ProcessContext context = invocation.processContext(settings);
        new CrawlRunner(
                        context,
                        ConsoleRunner.unlessOff(context),
                        new CrawlPrinter(invocation, ScopeConfig.from(settings).obeysNofollow()))
                .run(seeds, () -> QueryFileOption.read(settings, invocation));
    }
}
