package dev.perennial.internal.cli.crawl;

import dev.perennial.internal.bus.BackendConfig;
import dev.perennial.internal.bus.CrawlBackend;
import dev.perennial.internal.cli.CommandInvocation;
import dev.perennial.internal.cli.FlagSets;
import dev.perennial.internal.cli.Subcommand;
import dev.perennial.internal.cli.text.HumanFormat;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.settings.Settings;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code perennial seed}. */
@Command(name = "seed", description = "Add seeds to a crawl, whether or not it is running.")
public final class SeedCommand implements Subcommand {
    @Mixin
    private SeedArguments arguments;

    @Override
    public Set<Setting<?>> flags() {
        return FlagSets.SEED;
    }

    @Override
    public void run(Settings settings, CommandInvocation invocation) {
        SeedSource seeds = arguments
                .open(settings, invocation)
                .orElseThrow(() -> new InputException("give one or more URLs, or --seeds FILE"));
        try (CrawlBackend backend = CrawlBackend.visitOrCreate(BackendConfig.from(settings))) {
            invocation
                    .out()
                    .println("Sent " + HumanFormat.count(SeedSender.toTopic(seeds, backend.bus()), "seed") + ".");
        }
    }
}
