package dev.perennial.internal.cli.read;

import dev.perennial.internal.admin.CrawlAdmin;
import dev.perennial.internal.admin.site.SiteQueries;
import dev.perennial.internal.admin.site.SiteView;
import dev.perennial.internal.cli.output.CommandInvocation;
import dev.perennial.internal.cli.output.HumanFormat;
import dev.perennial.internal.core.format.JsonOutput;
import dev.perennial.internal.core.text.PrintableText;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code perennial sites}. */
@Command(name = "sites", description = "List the sites, with their load against the politeness limit and their errors.")
public final class SitesCommand extends CollectionScopedCommand {
    private static final int BATCH = 500;

    @Parameters(paramLabel = "TEXT", arity = "0..1", description = "Only sites with this in their name.")
    private String search = "";

    @Option(
            names = "--state",
            paramLabel = "STATE",
            description = "Only sites that are active, overloaded, failing, paused or removed.")
    private Optional<SiteView.State> state = Optional.empty();

    @Option(names = "--json", description = "Print JSON Lines.")
    private boolean json;

    @Override
    void run(CrawlAdmin crawl, CommandInvocation invocation) {

        if (!json) {
            invocation
                    .out()
                    .println(row("SITE", "STATE", "PAGES", "UNFETCHED", "LOAD", "ERRORS", "ROBOTS", "LAST ERROR"));
        }
        // Filtering by name here finds it anywhere in the name, however many sites there are.
        String text = search.strip().toLowerCase(Locale.ROOT);
        for (String cursor = ""; cursor != null; ) {
            SiteQueries.Listing listing = crawl.sites().list("", Optional.empty(), cursor, BATCH);
            listing.sites().stream()
                    .filter(site -> site.host().contains(text)
                            && state.map(site.state()::equals).orElse(true))
                    .forEach(site -> invocation.out().println(json ? JsonOutput.write(site) : rowOf(site)));
            cursor = listing.cursor();
        }
    }

    private static String rowOf(SiteView site) {
        return row(
                site.host(),
                JsonOutput.nameOf(site.state()),
                HumanFormat.count(site.pages()),
                HumanFormat.count(site.unfetched()),
                site.capacityPerSecond() == null
                        ? "-"
                        : HumanFormat.percent(site.loadPerSecond() / site.capacityPerSecond()),
                HumanFormat.count(site.errors()),
                JsonOutput.nameOf(site.robots()),
                Objects.toString(site.lastError(), ""));
    }

    private static String row(Object... cells) {
        return PrintableText.of(String.format(Locale.ROOT, "%-36s %-10s %9s %9s %7s %7s  %-11s %s", cells)
                .stripTrailing());
    }
}
