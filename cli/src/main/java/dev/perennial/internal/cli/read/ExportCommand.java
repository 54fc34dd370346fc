package dev.perennial.internal.cli.read;

import dev.perennial.internal.archive.export.Cdxj;
import dev.perennial.internal.archive.export.PageTexts;
import dev.perennial.internal.archive.export.Selection;
import dev.perennial.internal.archive.export.Wacz;
import dev.perennial.internal.archive.format.Moments;
import dev.perennial.internal.archive.index.ArchivedUrls;
import dev.perennial.internal.archive.index.VersionReader;
import dev.perennial.internal.bus.Backend;
import dev.perennial.internal.cli.CommandFailedException;
import dev.perennial.internal.cli.Invocation;
import dev.perennial.internal.cli.Scratch;
import dev.perennial.internal.cli.text.Progress;
import dev.perennial.internal.cli.text.Wording;
import dev.perennial.internal.console.read.Sites;
import dev.perennial.internal.core.InputException;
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
    public void run(Backend backend, Settings settings, Invocation invocation) throws IOException {

        if (format == Format.WACZ && output.isEmpty() && invocation.terminal() && outputIsTerminal()) {
            throw new InputException("a WACZ is not text; give --output FILE or redirect standard output");
        }
        Instant now = invocation.clock().instant();
        Progress progress = new Progress(invocation);
        Selection selection = new Selection(
                backend.store(),
                site.map(Sites::hostOf),
                at.map(text -> Moments.parse(text, now)).orElse(now).toEpochMilli(),
                urls -> progress.show(() -> "Read " + Wording.count(urls) + " URLs"));
        if (selection
                .site()
                .filter(host ->
                        new ArchivedUrls(backend.store()).ofSite(host).findAny().isEmpty())
                .isPresent()) {
            throw new CommandFailedException("no page of " + selection.site().get() + " is archived");
        }
        Job job = new Job(format, selection, new VersionReader(backend.archiveDirectory()), progress);
        long count;
        try (Scratch scratch = output.isPresent() ? Scratch.beside("--output", output.get()) : Scratch.temporary()) {
            Scratch.Content content = out -> job.write(scratch.directory(), out);
            count = output.isPresent() ? scratch.fill(output.get(), content) : content.writeTo(invocation.out());
        } catch (IOException e) {
            throw new CommandFailedException("the export failed: " + e.getMessage(), e);
        }
        invocation.say("Exported " + Wording.count(count, format == Format.JSONL ? "page" : "record") + ".");
    }

    /** Java 17 has no way to ask, but Linux tells. */
    private static boolean outputIsTerminal() {
        try {
            return Path.of("/dev/stdout").toRealPath().toString().matches("/dev/(pts/|tty).*");
        } catch (IOException e) {
            return false;
        }
    }

    private record Job(Format format, Selection selection, VersionReader reader, Progress progress) {
        long write(Path scratch, OutputStream out) throws IOException {
            return switch (format) {
                case WACZ ->
                    Wacz.export(selection, reader, scratch, out, name -> progress.show(() -> "Packing " + name));
                case CDXJ -> Cdxj.export(selection, scratch, out);
                case JSONL -> PageTexts.export(selection, reader, out);
            };
        }
    }
}
