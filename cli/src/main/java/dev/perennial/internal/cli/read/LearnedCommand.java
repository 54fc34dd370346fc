package dev.perennial.internal.cli.read;

import dev.perennial.internal.admin.CrawlAdmin;
import dev.perennial.internal.admin.site.LearnedRule;
import dev.perennial.internal.admin.site.LearnedView;
import dev.perennial.internal.cli.output.CommandInvocation;
import dev.perennial.internal.cli.output.HumanFormat;
import dev.perennial.internal.cli.output.LabelledLines;
import dev.perennial.internal.core.format.JsonOutput;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code perennial learned}. */
@Command(name = "learned", description = "Show which URLs of a site are held back, and on what evidence.")
public final class LearnedCommand extends CollectionScopedCommand {
    @Parameters(paramLabel = "HOST", description = "The site, as 'perennial sites' lists it.")
    private String host;

    @Option(names = "--json", description = "Print one JSON object.")
    private boolean json;

    @Override
    void run(CrawlAdmin crawl, CommandInvocation invocation) {
        LearnedView learned = crawl.sites().get(host).learned();
        if (json) {
            invocation.out().println(JsonOutput.write(learned));
            return;
        }
        LabelledLines lines = new LabelledLines(invocation.out());
        lines.line("Held back", HumanFormat.count(learned.held(), "URL"));
        lines.line("Aliases", HumanFormat.count(learned.aliases()));
        lines.line(
                "Catch-all",
                learned.catchAll() ? "It answers 200 for a made-up URL. Pages that show the same are aliases." : null);
        lines.line("Overruled", learned.overruled() ? "All of it." : null);
        for (LearnedRule rule : learned.rules()) {
            lines.line(
                    "Rule " + rule.id(),
                    rule.claim() + ". "
                            + (rule.overruled()
                                    ? "Overruled."
                                    : "It holds " + HumanFormat.count(rule.held(), "URL") + "."));
            lines.line("", rule.evidence() + ".");
        }
    }
}
