package dev.perennial.internal.cli.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.perennial.internal.admin.audit.Author;
import dev.perennial.internal.admin.purge.PurgePreview;
import dev.perennial.internal.admin.purge.PurgeSelection;
import dev.perennial.internal.admin.purge.Purges;
import dev.perennial.internal.cli.command.FlagSets;
import dev.perennial.internal.cli.command.Subcommand;
import dev.perennial.internal.cli.output.CommandInvocation;
import dev.perennial.internal.cli.output.HumanFormat;
import dev.perennial.internal.cli.output.ProgressLine;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.core.text.PrintableText;
import dev.perennial.internal.runtime.ProcessContext;
import dev.perennial.internal.runtime.backend.CrawlBackend;
import dev.perennial.internal.runtime.removal.RemovalRunner;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code perennial purge}. */
@Command(
        name = "purge",
        description =
                "Remove a page, site or collection from the crawl, the archive, the indexes and the changes, for good.")
public final class PurgeCommand implements Subcommand {
    @Parameters(arity = "0..1", paramLabel = "URL", description = "The page.")
    private Optional<String> url = Optional.empty();

    @Option(names = "--site", paramLabel = "HOST", description = "Every page of this host, in place of a URL.")
    private Optional<String> site = Optional.empty();

    @Option(
            names = "--collection",
            paramLabel = "NAME",
            description = "The pages that only this collection has, in place of a URL.")
    private Optional<String> collection = Optional.empty();

    @Option(names = "--yes", description = "Do it. Without this it says what it would remove, and asks on a terminal.")
    private boolean yes;

    @Override
    public Set<Setting<?>> flags() {
        return FlagSets.READING_A_PAGE;
    }

    @Override
    public boolean takesOnlyTypedArguments() {
        return true;
    }

    @Override
    public void run(Settings settings, CommandInvocation invocation) throws IOException {
        if (Stream.of(url, site, collection).filter(Optional::isPresent).count() != 1) {
            throw new InputException("give either a URL, --site HOST or --collection NAME");
        }
        ProcessContext context = invocation.processContext(settings);
        try (CrawlBackend backend = CrawlBackend.attach(context.backendConfig())) {
            Purges purges = context.adminOf(backend).purges();
            PurgeSelection selection = url.map(purges::page)
                    .or(() -> collection.map(purges::collection))
                    .orElseGet(() -> purges.site(site.orElseThrow()));
            PurgePreview preview = purges.preview(selection);
            preview.otherUrls()
                    .forEach(other -> invocation
                            .out()
                            .println(PrintableText.of("A redirect ties it to " + other + ", which goes with it.")));
            if (!yes && !confirms(preview, invocation)) {
                return;
            }
            long number = purges.request(Author.ofProcess(), selection).purge();
            invocation.out().flush();
            invocation.say("Purging. If this command is stopped, the crawl or the next purge finishes the work.");
            ProgressLine line = new ProgressLine(invocation);
            RemovalRunner.awaitPurge(
                    backend,
                    context.backendConfig(),
                    purges,
                    number,
                    invocation.clock(),
                    state -> line.show(
                            () -> state == Purges.State.WAITING ? "Erasing the index" : "Rewriting the WARC files"));
            if (invocation.terminal()) {
                invocation.showProgress("");
            }
            invocation.out().println("Purged " + describe(preview) + ".");
        }
    }

    private static boolean confirms(PurgePreview preview, CommandInvocation invocation) throws IOException {
        invocation.out().println("This would remove " + describe(preview) + ".");
        invocation.out().flush();
        if (invocation.terminal()) {
            invocation.err().print("It cannot be undone. Purge? [y/N] ");
            String answer = new BufferedReader(new InputStreamReader(invocation.in(), UTF_8)).readLine();
            if (answer != null && answer.strip().matches("(?i)y|yes")) {
                return true;
            }
        }
        invocation.say("Nothing was removed. Add --yes to purge.");
        return false;
    }

    private static String describe(PurgePreview preview) {
        return HumanFormat.count(preview.pages(), "page") + " with " + HumanFormat.count(preview.versions(), "version")
                + " and " + HumanFormat.count(preview.visits(), "visit") + " ("
                + HumanFormat.count(preview.bytes(), "byte") + " of records)";
    }
}
