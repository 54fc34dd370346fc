package dev.perennial.internal.cli.read;

import dev.perennial.internal.admin.CrawlAdmin;
import dev.perennial.internal.admin.page.VersionDiff;
import dev.perennial.internal.cli.command.FlagSets;
import dev.perennial.internal.cli.output.CommandInvocation;
import dev.perennial.internal.core.format.Timestamps;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.text.PrintableText;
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
public final class DiffCommand extends CollectionScopedCommand {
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
        return FlagSets.READING_TEXT;
    }

    @Override
    void run(CrawlAdmin crawl, CommandInvocation invocation) {
        VersionDiff diff =
                crawl.versions().diff(url, from.map(crawl::parseTime), to.map(crawl::parseTime), Integer.MAX_VALUE);
        PrintStream out = invocation.out();
        out.println("--- " + diff.url() + " " + Timestamps.text(diff.from()));
        out.println("+++ " + diff.url() + " " + Timestamps.text(diff.to()));
        if (diff.rows().isEmpty()) {
            invocation.say(diff.sameBytes() ? "These versions are the same." : "The bytes differ, but no text does.");
        }
        for (VersionDiff.Row row : diff.rows()) {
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

    private static void print(PrintStream out, String sign, List<VersionDiff.Span> spans) {
        if (!spans.isEmpty()) {
            out.println(sign
                    + PrintableText.of(
                            spans.stream().map(VersionDiff.Span::text).collect(Collectors.joining())));
        }
    }
}
