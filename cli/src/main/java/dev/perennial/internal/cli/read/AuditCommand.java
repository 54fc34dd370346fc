package dev.perennial.internal.cli.read;

import dev.perennial.internal.admin.CrawlAdmin;
import dev.perennial.internal.admin.audit.AuditEntry;
import dev.perennial.internal.admin.audit.AuditLog;
import dev.perennial.internal.cli.output.CommandInvocation;
import dev.perennial.internal.core.format.JsonOutput;
import dev.perennial.internal.core.text.PrintableText;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code perennial audit}. */
@Command(name = "audit", description = "List who changed what and when, newest first.")
public final class AuditCommand extends AdminCommand {
    private static final int BATCH = 500;

    @Option(names = "--since", paramLabel = "TIME", description = "Only changes from this time on.")
    private Optional<String> since = Optional.empty();

    @Option(names = "--json", description = "Print JSON Lines.")
    private boolean json;

    @Override
    void run(CrawlAdmin crawl, CommandInvocation invocation) {
        Instant oldest = since.map(crawl::parseTime).orElse(Instant.MIN);
        if (!json) {
            invocation.out().println(row("TIME", "AUTHOR", "VIA", "ACTION", "TARGET"));
        }
        Optional<String> cursor = Optional.empty();
        do {
            AuditLog.Listing listing = crawl.audit().list(cursor, BATCH);
            for (AuditEntry entry : listing.entries()) {
                if (entry.time().isBefore(oldest)) {
                    return;
                }
                invocation.out().println(json ? JsonOutput.write(entry) : rowOf(entry));
            }
            cursor = Optional.ofNullable(listing.cursor());
        } while (cursor.isPresent());
    }

    private static String rowOf(AuditEntry entry) {
        return row(
                entry.time().truncatedTo(ChronoUnit.SECONDS),
                entry.author(),
                entry.via().replace('_', ' '),
                entry.action(),
                entry.target() + (entry.detail() == null ? "" : " (" + entry.detail() + ")"));
    }

    private static String row(Object... cells) {
        return PrintableText.of(String.format(Locale.ROOT, "%-21s %-16s %-13s %-18s %s", cells));
    }
}
