package dev.perennial.internal.cli.read;

import dev.perennial.internal.archive.export.CdxjExport;
import dev.perennial.internal.archive.export.ExportSelection;
import dev.perennial.internal.archive.export.TextExport;
import dev.perennial.internal.archive.export.WaczExport;
import dev.perennial.internal.archive.index.ArchivedUrls;
import dev.perennial.internal.archive.index.VersionReader;
import dev.perennial.internal.bus.CrawlBackend;
import dev.perennial.internal.cli.CommandInvocation;
import dev.perennial.internal.cli.ScratchDirectory;
import dev.perennial.internal.cli.text.HumanFormat;
import dev.perennial.internal.cli.text.ProgressLine;
import dev.perennial.internal.console.read.SiteQueries;
import dev.perennial.internal.core.CommandFailedException;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.format.Timestamps;
import dev.perennial.internal.core.settings.Settings;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code perennial export}. */
@Command(name = "export", description = "Export the archive as WACZ, its index as CDXJ, or its text as JSON Lines.")
public final class ExportCommand implements ReadingCommand {
    private enum Format {
        WACZ,
        CDXJ,
        JSONL
    }

    @Option(names = "--format", required = true, paramLabel = "FORMAT", description = "wacz, cdxj or jsonl.")
    private Format format = Format.WACZ;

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
    public void run(CrawlBackend backend, Settings settings, CommandInvocation invocation) throws IOException {

        if (format == Format.WACZ && output.isEmpty() && invocation.terminal() && outputIsTerminal()) {
            throw new InputException("a WACZ is not text; give --output FILE or redirect standard output");
        }
        Instant now = invocation.clock().instant();
        ProgressLine progress = new ProgressLine(invocation);
        ExportSelection selection = new ExportSelection(
                backend.store(),
                site.map(SiteQueries::hostOf),
                at.map(text -> Timestamps.parse(text, now)).orElse(now).toEpochMilli(),
                urls -> progress.show(() -> "Read " + HumanFormat.count(urls) + " URLs"));
        if (selection
                .site()
                .filter(host ->
                        new ArchivedUrls(backend.store()).ofSite(host).findAny().isEmpty())
                .isPresent()) {
            throw new CommandFailedException("no page of " + selection.site().get() + " is archived");
        }
        Job job = new Job(format, selection, new VersionReader(backend.archiveDirectory()), progress);
        long count;
        try (ScratchDirectory scratch =
                output.isPresent() ? ScratchDirectory.beside("--output", output.get()) : ScratchDirectory.temporary()) {
            ScratchDirectory.Content content = out -> job.write(scratch.directory(), out);
            count = output.isPresent() ? scratch.fill(output.get(), content) : content.writeTo(invocation.out());
        } catch (IOException e) {
            throw new CommandFailedException("the export failed: " + e.getMessage(), e);
        }
        invocation.say("Exported " + HumanFormat.count(count, format == Format.JSONL ? "page" : "record") + ".");
    }

    /** Java 17 has no way to ask, but Linux tells. */
    private static boolean outputIsTerminal() {
        try {
            return Path.of("/dev/stdout").toRealPath().toString().matches("/dev/(pts/|tty).*");
        } catch (IOException e) {
            return false;
        }
    }

    private record Job(Format format, ExportSelection selection, VersionReader reader, ProgressLine progress) {
        long write(Path scratch, OutputStream out) throws IOException {
            return switch (format) {
                case WACZ ->
                    WaczExport.export(selection, reader, scratch, out, name -> progress.show(() -> "Packing " + name));
                case CDXJ -> CdxjExport.export(selection, scratch, out);
                case JSONL -> TextExport.export(selection, reader, out);
            };
        }
    }
}
