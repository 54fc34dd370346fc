package dev.perennial.internal.cli.read;

import dev.perennial.internal.archive.format.Json;
import dev.perennial.internal.cli.Invocation;
import dev.perennial.internal.console.read.CrawlAccess;
import picocli.CommandLine.Command;

/** {@code perennial dead-letters}. */
@Command(name = "dead-letters", description = "Print the messages that could not be handled, and why, as JSON Lines.")
public final class DeadLettersCommand extends ReadModelCommand {
    @Override
    void run(CrawlAccess crawl, Invocation invocation) {
        crawl.deadLetters().forEach(letter -> invocation.out().println(Json.write(letter)));
    }
}
