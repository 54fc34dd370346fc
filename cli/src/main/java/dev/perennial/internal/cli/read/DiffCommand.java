package dev.perennial.internal.cli.read;

import dev.perennial.internal.archive.format.Moments;
import dev.perennial.internal.cli.FlagSets;
import dev.perennial.internal.cli.Invocation;
import dev.perennial.internal.console.read.CrawlAccess;
import dev.perennial.internal.console.read.Diff;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.text.Printable;
import java.io.PrintStream;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code perennial diff}. */
@Command(name = "diff", description = "Show how the text of a page changed. By default, its last change.")
public final class DiffCommand extends ReadModelCommand {
    @Parameters(paramLabel = "URL", description = "The page.")
    private String url;

    @Option(
            names = "--from",
            paramLabel = "TIME",
            description = "The earlier version. Default: the one before the later.")
    private Optional<String> from = Optional.empty();

    @Option(names = "--to", paramLabel = "TIME", description = "The later version. Default with --from: the newest.")
    private Optional<String> to = Optional.empty();

    @Override
    public Set<Setting<?>> flags() {
        return FlagSets.READING_A_PAGE;
    }

    @Override
    void run(CrawlAccess crawl, Invocation invocation) {
        Diff diff = crawl.versions().diff(url, from.map(crawl::moment), to.map(crawl::moment), Integer.MAX_VALUE);
        PrintStream out = invocation.out();
        out.println("--- " + diff.url() + " " + Moments.text(diff.from()));
        out.println("+++ " + diff.url() + " " + Moments.text(diff.to()));
        if (diff.rows().isEmpty()) {
            invocation.say(diff.sameBytes() ? "These versions are the same." : "The bytes differ, but no text does.");
        }
        for (Diff.Row row : diff.rows()) {
            switch (row.kind()) {
                case SKIPPED -> out.println("@@ " + row.blocks() + " blocks unchanged @@");
                case SAME -> print(out, " ", row.before());
                case CHANGED -> {
                    print(out, "-", row.before());
                    print(out, "+", row.after());
                }
            }
        }
    }

    private static void print(PrintStream out, String sign, List<Diff.Span> spans) {
        if (!spans.isEmpty()) {
            out.println(sign + Printable.of(spans.stream().map(Diff.Span::text).collect(Collectors.joining())));
        }
    }
}
