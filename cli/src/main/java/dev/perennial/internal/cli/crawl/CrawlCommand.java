package dev.perennial.internal.cli.crawl;

import dev.perennial.internal.cli.CommandInvocation;
import dev.perennial.internal.cli.FlagSets;
import dev.perennial.internal.cli.Subcommand;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.settings.Settings;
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
        CrawlRunner.run(settings, invocation, seeds.open(settings, invocation));
    }
}
