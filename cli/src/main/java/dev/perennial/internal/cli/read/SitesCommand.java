package dev.perennial.internal.cli.read;

import dev.perennial.internal.archive.format.Json;
import dev.perennial.internal.cli.Invocation;
import dev.perennial.internal.cli.text.Wording;
import dev.perennial.internal.console.read.CrawlAccess;
import dev.perennial.internal.console.read.Site;
import dev.perennial.internal.console.read.Sites;
import dev.perennial.internal.core.text.Printable;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code perennial sites}. */
@Command(name = "sites", description = "List the sites, with their load against the politeness limit and their errors.")
public final class SitesCommand extends ReadModelCommand {
    private static final int BATCH = 500;

    @Parameters(paramLabel = "TEXT", arity = "0..1", description = "Only sites with this in their name.")
    private String search = "";

    @Option(
            names = "--state",
            paramLabel = "STATE",
            description = "Only sites that are active, overloaded, failing, paused or removed.")
    private Optional<Site.State> state = Optional.empty();

    @Option(names = "--json", description = "Print JSON Lines.")
    private boolean json;

    @Override
    void run(CrawlAccess crawl, Invocation invocation) {

        if (!json) {
            invocation
                    .out()
                    .println(row("SITE", "STATE", "PAGES", "UNFETCHED", "LOAD", "ERRORS", "ROBOTS", "LAST ERROR"));
        }
        // Filtering by name here finds it anywhere in the name, however many sites there are.
        String text = search.strip().toLowerCase(Locale.ROOT);
        for (String cursor = ""; cursor != null; ) {
            Sites.Listing listing = crawl.sites().list("", Optional.empty(), cursor, BATCH);
            listing.sites().stream()
                    .filter(site -> site.host().contains(text)
                            && state.map(site.state()::equals).orElse(true))
                    .forEach(site -> invocation.out().println(json ? Json.write(site) : rowOf(site)));
            cursor = listing.cursor();
        }
    }

    private static String rowOf(Site site) {
        return row(
                site.host(),
                Json.nameOf(site.state()),
                Wording.count(site.pages()),
                Wording.count(site.unfetched()),
                site.capacityPerSecond() == null
                        ? "-"
                        : Wording.percent(site.loadPerSecond() / site.capacityPerSecond()),
                Wording.count(site.errors()),
                Json.nameOf(site.robots()),
                Objects.toString(site.lastError(), ""));
    }

    private static String row(Object... cells) {
        return Printable.of(String.format(Locale.ROOT, "%-36s %-10s %9s %9s %7s %7s  %-11s %s", cells)
                .stripTrailing());
    }
}
