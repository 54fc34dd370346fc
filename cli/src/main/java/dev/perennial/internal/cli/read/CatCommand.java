package dev.perennial.internal.cli.read;

import dev.perennial.internal.admin.CrawlAdmin;
import dev.perennial.internal.admin.page.VersionQueries;
import dev.perennial.internal.admin.page.VersionText;
import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.cli.command.FlagSets;
import dev.perennial.internal.cli.output.CommandInvocation;
import dev.perennial.internal.content.ContentCodings;
import dev.perennial.internal.content.article.TextFormat;
import dev.perennial.internal.core.CommandFailedException;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.format.JsonOutput;
import dev.perennial.internal.core.settings.Setting;
import java.io.IOException;
import java.util.Optional;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code perennial cat}. */
@Command(name = "cat", description = "Print an archived page: its payload, its text, or its main content.")
public final class CatCommand extends CollectionScopedCommand {
    private static final String CUT = "this version was cut at --max-body when it was fetched";

    private enum Format {
        RAW,
        TEXT,
        MAIN,
        MARKDOWN
    }

    @Parameters(paramLabel = "URL", description = "The page.")
    private String url;

    @Option(names = "--at", paramLabel = "TIME", description = "The last version up to this time. Default: the newest.")
    private Optional<String> at = Optional.empty();

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            description = "raw, text, main (without menus and the like) or markdown. Default: raw.")
    private Format format = Format.RAW;

    @Option(names = "--json", description = "Print the text as JSON, with its title, language, author and dates.")
    private boolean json;

    @Override
    public Set<Setting<?>> flags() {
        return FlagSets.READING_TEXT;
    }

    @Override
    void run(CrawlAdmin crawl, CommandInvocation invocation) throws IOException {
        if (json && format == Format.RAW) {
            throw new InputException("--json needs --format text, main or markdown");
        }
        VersionQueries.Version version = crawl.versions().at(url, at.map(crawl::parseTime));
        if (format == Format.RAW) {
            printPayload(crawl.versions().response(version), invocation);
            return;
        }
        VersionText text = crawl.versions().text(version, TextFormat.valueOf(format.name()));
        invocation.out().println(json ? JsonOutput.write(text) : text.text());
        if (version.visit().getFetch().getTruncated()) {
            invocation.complain(CUT);
        }
    }

    private static void printPayload(HttpResponse response, CommandInvocation invocation) throws IOException {
        ContentCodings.Decoded payload = response.decoded();
        payload.bytes().writeTo(invocation.out());
        if (response.truncated()) {
            invocation.complain(CUT);
        } else if (!payload.complete()) {
            throw new CommandFailedException("the payload's content coding could not be undone in full");
        }
    }
}
