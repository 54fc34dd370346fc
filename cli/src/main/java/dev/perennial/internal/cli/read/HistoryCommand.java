package dev.perennial.internal.cli.read;

import dev.perennial.internal.admin.CrawlAdmin;
import dev.perennial.internal.admin.page.PageVisit;
import dev.perennial.internal.admin.page.VersionQueries;
import dev.perennial.internal.cli.command.FlagSets;
import dev.perennial.internal.cli.output.CommandInvocation;
import dev.perennial.internal.core.CommandFailedException;
import dev.perennial.internal.core.format.JsonOutput;
import dev.perennial.internal.core.format.Timestamps;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.text.PrintableText;
import dev.perennial.internal.proto.VisitStatus;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code perennial history}. */
@Command(name = "history", description = "List the versions of a page, newest first.")
public final class HistoryCommand extends CollectionScopedCommand {
    private static final int BATCH = 500;

    @Parameters(paramLabel = "URL", description = "The page.")
    private String url;

    @Option(names = "--all", description = "List every visit, also those that failed or found the same bytes.")
    private boolean all;

    @Option(names = "--json", description = "Print JSON Lines.")
    private boolean json;

    @Override
    public Set<Setting<?>> flags() {
        return FlagSets.READING_A_PAGE;
    }

    @Override
    void run(CrawlAdmin crawl, CommandInvocation invocation) {
        VersionQueries.Listing listing = crawl.versions().list(url, all, Optional.empty(), BATCH);
        if (listing.visits().isEmpty()) {
            throw new CommandFailedException(listing.url() + " has no " + (all ? "visit" : "version") + ". "
                    + crawl.pages().explain(url).explanation());
        }
        boolean robots = listing.url().endsWith("/robots.txt");
        while (true) {
            listing.visits()
                    .forEach(visit -> invocation.out().println(json ? JsonOutput.write(visit) : line(visit, robots)));
            if (listing.cursor() == null) {
                return;
            }
            listing = crawl.versions().list(url, all, Optional.of(listing.cursor()), BATCH);
        }
    }

    private static String line(PageVisit visit, boolean robots) {
        String note = Stream.of(visit.detail(), visit.redirectUrl(), visit.title())
                .filter(Objects::nonNull)
                .findFirst()
                .orElse("");
        return String.format(
                        Locale.ROOT,
                        "%s  %-15s %3s %,11d B  %s",
                        Timestamps.text(visit.time()),
                        found(visit, robots),
                        Objects.toString(visit.httpStatus(), "-"),
                        visit.payloadBytes(),
                        PrintableText.of(note, 200))
                .stripTrailing();
    }

    private static String found(PageVisit visit, boolean robots) {
        if (visit.change() != null) {
            return JsonOutput.nameOf(visit.change());
        }
        if (visit.unconfirmed() != null) {
            return "unconfirmed";
        }
        return visit.status() == VisitStatus.VISIT_STATUS_CONTENT && !robots
                ? "noise"
                : JsonOutput.nameOf(visit.status());
    }
}
