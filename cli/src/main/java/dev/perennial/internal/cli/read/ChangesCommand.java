package dev.perennial.internal.cli.read;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.perennial.internal.admin.CrawlAdmin;
import dev.perennial.internal.admin.feed.ChangeFeed;
import dev.perennial.internal.admin.site.SiteQueries;
import dev.perennial.internal.cli.output.CommandInvocation;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.format.JsonOutput;
import dev.perennial.internal.core.settings.ValueParsers;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code perennial changes}. */
@Command(name = "changes", description = "Print the pages that are new, changed or gone, as JSON Lines.")
public final class ChangesCommand extends CollectionScopedCommand {
    private static final int BATCH = 500;
    private static final long POLL_MS = 300;

    @Option(
            names = "--since",
            paramLabel = "TIME",
            description = "A time such as 2026-03-01T12:00:00Z or 2h. Only pages fetched then or later.")
    private Optional<String> since = Optional.empty();

    @Option(names = "--cursor", paramLabel = "CURSOR", description = "Resume after the event with this cursor.")
    private Optional<String> cursor = Optional.empty();

    @Option(names = "--site", paramLabel = "HOST", description = "Only pages of this host.")
    private Optional<String> site = Optional.empty();

    @Option(
            names = "--main",
            description = "Only events about a page's own content: no menus, footers, images, scripts or styles.")
    private boolean onlyMain;

    @Option(
            names = "--min-words",
            paramLabel = "N",
            description = "Leave out edits that added and removed fewer words.")
    private String minWords = "0";

    @Option(names = "--follow", description = "Wait for more, until interrupted.")
    private boolean follow;

    @Override
    void run(CrawlAdmin crawl, CommandInvocation invocation) {
        ChangeFeed.Reader reader = crawl.changes()
                .open(
                        cursor,
                        new ChangeFeed.Filter(
                                since.map(crawl::parseTime), site.map(SiteQueries::hostOf), onlyMain, minWords()));
        CompletableFuture<Void> stop = follow ? invocation.stopSignal().get() : new CompletableFuture<>();
        while (!stop.isDone()) {
            ChangeFeed.Listing listing = reader.next(BATCH);
            listing.changes().forEach(change -> invocation.out().println(JsonOutput.write(change)));
            if (!listing.more()) {
                if (!follow) {
                    return;
                }
                invocation.out().flush();
                pause();
            }
        }
    }

    private int minWords() {
        try {
            return ValueParsers.integer(0, Integer.MAX_VALUE).apply(minWords);
        } catch (InputException e) {
            throw new InputException("--min-words: " + e.getMessage(), e);
        }
    }

    private static void pause() {
        Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(POLL_MS));
    }
}
