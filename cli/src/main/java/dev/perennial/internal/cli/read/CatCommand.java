package dev.perennial.internal.cli.read;

import dev.perennial.internal.admin.CrawlAdmin;
import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.cli.command.FlagSets;
import dev.perennial.internal.cli.output.CommandInvocation;
import dev.perennial.internal.content.ContentCodings;
import dev.perennial.internal.core.CommandFailedException;
import dev.perennial.internal.core.settings.Setting;
import java.io.IOException;
import java.util.Optional;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code perennial cat}. */
@Command(name = "cat", description = "Print the archived payload of a page.")
public final class CatCommand extends CollectionScopedCommand {
    @Parameters(paramLabel = "URL", description = "The page.")
    private String url;

    @Option(names = "--at", paramLabel = "TIME", description = "The last version up to this time. Default: the newest.")
    private Optional<String> at = Optional.empty();

    @Override
    public Set<Setting<?>> flags() {
        return FlagSets.READING_A_PAGE;
    }

    @Override
    void run(CrawlAdmin crawl, CommandInvocation invocation) throws IOException {
        HttpResponse response = crawl.versions().response(crawl.versions().at(url, at.map(crawl::parseTime)));
        ContentCodings.Decoded payload = response.decoded();
        payload.bytes().writeTo(invocation.out());
        if (response.truncated()) {
            invocation.complain("this version was cut at --max-body when it was fetched");
        } else if (!payload.complete()) {
            throw new CommandFailedException("the payload's content coding could not be undone in full");
        }
    }
}
