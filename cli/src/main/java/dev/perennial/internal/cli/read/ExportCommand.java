package dev.perennial.internal.cli.read;

import dev.perennial.internal.admin.CrawlAdmin;
import dev.perennial.internal.admin.export.ArchiveExporter;
import dev.perennial.internal.admin.export.ExportFormat;
import dev.perennial.internal.cli.command.FlagSets;
import dev.perennial.internal.cli.output.CommandInvocation;
import dev.perennial.internal.cli.output.HumanFormat;
import dev.perennial.internal.cli.output.ProgressLine;
import dev.perennial.internal.content.article.TextFormat;
import dev.perennial.internal.core.CommandFailedException;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.settings.Setting;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code perennial export}. */
@Command(name = "export", description = "Export the archive as WACZ, its index as CDXJ, or its text as JSON Lines.")
public final class ExportCommand extends CollectionScopedCommand {

    private enum Text {
        ALL(TextFormat.TEXT),
        MAIN(TextFormat.MAIN),
        MARKDOWN(TextFormat.MARKDOWN);

        private final TextFormat format;

        Text(TextFormat format) {
            this.format = format;
        }
    }

    @Option(names = "--format", required = true, paramLabel = "FORMAT", description = "wacz, cdxj or jsonl.")
    private ExportFormat format = ExportFormat.WACZ;

    @Option(
            names = "--text",
            paramLabel = "TEXT",
            description = "What \"text\" holds in jsonl: all, main or markdown. Default: all.")
    private Optional<Text> text = Optional.empty();

    @Option(names = "--at", paramLabel = "TIME", description = "Leave out what was fetched after this time.")
    private Optional<String> at = Optional.empty();

    @Option(names = "--site", paramLabel = "HOST", description = "Only this host.")
    private Optional<String> site = Optional.empty();

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Where to write. Default: standard output.")
    private Optional<Path> output = Optional.empty();

    @Override
    public Set<Setting<?>> flags() {
        return FlagSets.EXPORT;
    }

    @Override
    void run(CrawlAdmin crawl, CommandInvocation invocation) {

        if (format == ExportFormat.WACZ && output.isEmpty() && invocation.terminal() && outputIsTerminal()) {
            throw new InputException("a WACZ is not text; give --output FILE or redirect standard output");
        }
        if (text.isPresent() && format != ExportFormat.JSONL) {
            throw new InputException("--text is only for --format jsonl");
        }
        ArchiveExporter.Request request = new ArchiveExporter.Request(
                format,
                text.orElse(Text.ALL).format,
                site,
                at.map(crawl::parseTime).orElseGet(crawl.clock()::instant));
        ArchiveExporter.Listener progress = new ExportProgress(new ProgressLine(invocation));
        long count;
        try {
            count = output.isPresent()
                    ? crawl.exporter().toFile(request, output.get(), progress)
                    : crawl.exporter().toStream(request, invocation.out(), progress);
        } catch (IOException e) {
            throw new CommandFailedException("the export failed: " + e.getMessage(), e);
        }
        invocation.say("Exported " + HumanFormat.count(count, format == ExportFormat.JSONL ? "page" : "record") + ".");
    }

    /** Java 17 has no way to ask, but Linux tells. */
    private static boolean outputIsTerminal() {
        try {
            return Path.of("/dev/stdout").toRealPath().toString().matches("/dev/(pts/|tty).*");
        } catch (IOException e) {
            return false;
        }
    }

    private record ExportProgress(ProgressLine line) implements ArchiveExporter.Listener {
        @Override
        public void urlsRead(long count) {
            line.show(() -> "Read " + HumanFormat.count(count) + " URLs");
        }

        @Override
        public void packing(String fileName) {
            line.show(() -> "Packing " + fileName);
        }
    }
}
