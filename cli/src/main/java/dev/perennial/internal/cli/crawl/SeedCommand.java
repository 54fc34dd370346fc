package dev.perennial.internal.cli.crawl;

import dev.perennial.internal.admin.audit.Author;
import dev.perennial.internal.admin.control.SeedSource;
import dev.perennial.internal.cli.command.FlagSets;
import dev.perennial.internal.cli.command.Subcommand;
import dev.perennial.internal.cli.output.CommandInvocation;
import dev.perennial.internal.cli.output.HumanFormat;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.runtime.ProcessContext;
import dev.perennial.internal.runtime.backend.CrawlBackend;
import java.util.Optional;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code perennial seed}. */
@Command(name = "seed", description = "Add seeds to a crawl, whether or not it is running.")
public final class SeedCommand implements Subcommand {
    @Mixin
    private SeedArguments arguments;

    @Option(
            names = "--collection",
            paramLabel = "NAME",
            description = "The collection to add them to. Without it, default.")
    private Optional<String> collection = Optional.empty();

    @Override
    public Set<Setting<?>> flags() {
        return FlagSets.SEED;
    }

    @Override
    public void run(Settings settings, CommandInvocation invocation) {
        SeedSource seeds = arguments
                .openForStoredRules(settings, invocation)
                .orElseThrow(() -> new InputException("give one or more URLs, or --seeds FILE"));
        ProcessContext context = invocation.processContext(settings);
        try (CrawlBackend backend = CrawlBackend.attachOrCreate(context.backendConfig())) {
            long sent = context.adminOf(backend).within(collection).control().seedAll(Author.ofProcess(), seeds);
            invocation.out().println("Sent " + HumanFormat.count(sent, "seed") + ".");
        }
    }
}
