package dev.perennial.internal.cli.read;

import dev.perennial.internal.admin.CrawlAdmin;
import dev.perennial.internal.cli.output.CommandInvocation;
import dev.perennial.internal.core.format.JsonOutput;
import picocli.CommandLine.Command;

/** {@code perennial dead-letters}. */
@Command(name = "dead-letters", description = "Print the messages that could not be handled, and why, as JSON Lines.")
public final class DeadLettersCommand extends AdminCommand {
    @Override
    void run(CrawlAdmin crawl, CommandInvocation invocation) {
        crawl.deadLetters().forEach(letter -> invocation.out().println(JsonOutput.write(letter)));
    }
}
