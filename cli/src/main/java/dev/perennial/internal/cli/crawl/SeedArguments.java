package dev.perennial.internal.cli.crawl;

import dev.perennial.internal.admin.control.SeedSource;
import dev.perennial.internal.cli.command.InputFiles;
import dev.perennial.internal.cli.output.CommandInvocation;
import dev.perennial.internal.cli.output.HumanFormat;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.scope.LinkFilter;
import dev.perennial.internal.core.scope.RefusalReason;
import dev.perennial.internal.core.scope.ScopeConfig;
import dev.perennial.internal.core.seed.SeedCodec;
import dev.perennial.internal.core.seed.SeedFile;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.core.text.PrintableText;
import dev.perennial.internal.core.url.UrlCanonicalizer;
import dev.perennial.internal.core.url.UrlConfig;
import dev.perennial.internal.core.url.UrlSettings;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.Link;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The seeds that a command is given: URLs as arguments, and a file. */
public final class SeedArguments {
    private static final String STANDARD_INPUT = "-";

    @Parameters(paramLabel = "URL", arity = "0..*", description = "Pages to start from.")
    private List<String> urls = new ArrayList<>();

    @Option(
            names = "--seeds",
            paramLabel = "FILE",
            description = "Seeds as text, CSV or JSON Lines; - reads standard input.")
    private @Nullable String file;

    /** Empty if there are no seeds. A bad argument or a missing file fails here, before anything has been changed. */
    public Optional<SeedSource> open(Settings settings, CommandInvocation invocation) {
        return open(urls, file, new UrlCanonicalizer(UrlConfig.from(settings)), settings, invocation);
    }

    /** For a crawl that has stored its rules. Parameters stay for those to decide on, unless the command was given rules too. */
    Optional<SeedSource> openForStoredRules(Settings settings, CommandInvocation invocation) {
        return UrlSettings.ALL.stream().anyMatch(settings::isGiven)
                ? open(settings, invocation)
                : open(urls, file, UrlCanonicalizer.KEEPING_PARAMETERS, settings, invocation);
    }

    public static Optional<SeedSource> open(
            List<String> urls,
            @Nullable String file,
            UrlCanonicalizer canonicalizer,
            Settings settings,
            CommandInvocation invocation) {
        LinkFilter filter = new LinkFilter(ScopeConfig.from(settings));
        List<Link> seeds = urls.stream()
                .map(url -> admitted(SeedCodec.parse(url, "", "", canonicalizer), filter))
                .toList();
        if (file == null) {
            return seeds.isEmpty() ? Optional.empty() : Optional.of(seeds::forEach);
        }
        String name = file.equals(STANDARD_INPUT) ? "standard input" : file;
        InputStream stream = file.equals(STANDARD_INPUT) ? invocation.in() : InputFiles.open(file);
        return Optional.of(sink -> {
            seeds.forEach(sink);
            CountingListener listener =
                    new CountingListener(name, seed -> sink.accept(admitted(seed, filter)), invocation);
            try (stream) {
                SeedFile.read(stream, canonicalizer, listener);
            } catch (IOException e) {
                throw InputFiles.unreadable(name, e);
            }
            if (listener.good == 0 && seeds.isEmpty()) {
                throw new InputException("there is no usable seed in " + name);
            }
            if (listener.bad > 0) {
                invocation.say("Took " + HumanFormat.count(listener.good, "seed") + " from " + name + " and skipped "
                        + HumanFormat.count(listener.bad, "line") + ".");
            }
        });
    }

    /** One URL that a command is given. */
    public static Link parse(String url, Settings settings) {
        return admitted(
                SeedCodec.parse(url, "", "", new UrlCanonicalizer(UrlConfig.from(settings))),
                new LinkFilter(ScopeConfig.from(settings)));
    }

    private static Link admitted(Link seed, LinkFilter filter) {
        Optional<RefusalReason> refusal =
                filter.check(WebUrl.parse(seed.getUrl()).orElseThrow(), 0, seed.getRole());
        if (refusal.isPresent()) {
            String rule = refusal.get() == RefusalReason.URL_TOO_LONG
                    ? "is longer than --max-url-length"
                    : "matches --exclude";
            throw new InputException(PrintableText.of(seed.getUrl(), 100) + " " + rule);
        }
        return seed;
    }

    private static final class CountingListener implements SeedFile.Listener {
        private final String name;
        private final Consumer<Link> sink;
        private final CommandInvocation invocation;
        private long good;
        private long bad;

        CountingListener(String name, Consumer<Link> sink, CommandInvocation invocation) {
            this.name = name;
            this.sink = sink;
            this.invocation = invocation;
        }

        @Override
        public void seed(Link seed) {
            sink.accept(seed);
            good++;
        }

        @Override
        public void badLine(long number, String reason) {
            invocation.complain(name + ", line " + number + ": " + reason);
            bad++;
        }
    }
}
