package dev.perennial.internal.cli.demo;

import dev.perennial.internal.cli.command.FlagSets;
import dev.perennial.internal.cli.command.Subcommand;
import dev.perennial.internal.cli.crawl.CrawlCommand;
import dev.perennial.internal.cli.output.CommandInvocation;
import dev.perennial.internal.core.seed.SeedCodec;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.core.url.UrlCanonicalizer;
import dev.perennial.internal.core.url.UrlConfig;
import dev.perennial.internal.proto.Link;
import dev.perennial.internal.runtime.backend.BackendConfig;
import dev.perennial.internal.runtime.backend.BackendSettings;
import dev.perennial.internal.simulator.web.DemoWeb;
import dev.perennial.internal.simulator.web.WebServer;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import picocli.CommandLine.Command;

/** {@code perennial demo}. */
@Command(
        name = "demo",
        description = {
            "Crawl a built-in, changing web on this machine, offline.",
            "Unless given, --data is perennial-demo, --min-interval 2s and --max-interval 2m."
        })
public final class DemoCommand implements Subcommand {
    /** The delay stays as it is, so a real site that is added to the demo is treated as politely as ever. */
    private static final Map<Setting<?>, String> DEFAULTS = Map.of(
            BackendSettings.DATA, "perennial-demo",
            BackendSettings.KEYSPACE, "perennial_demo",
            BackendSettings.TOPIC_PREFIX, "perennial-demo.",
            CrawlSettings.MIN_INTERVAL, "2s",
            CrawlSettings.MAX_INTERVAL, "2m");

    @Override
    public Set<Setting<?>> flags() {
        return FlagSets.CRAWL;
    }

    @Override
    public void run(Settings settings, CommandInvocation invocation) throws IOException {

        UrlCanonicalizer canonicalizer = new UrlCanonicalizer(UrlConfig.from(settings));
        Path data = settings.get(BackendSettings.DATA);
        try (WebServer web = DemoWeb.start(data, invocation.clock())) {
            List<Link> seeds = web.seeds().stream()
                    .map(url -> SeedCodec.parse(url, "", "", canonicalizer).toBuilder()
                            .setFromOperator(true)
                            .build())
                    .toList();
            invocation.say(
                    "Serving " + seeds.size() + " made-up sites on this machine, such as " + web.origin(0) + "/");
            if (!BackendConfig.from(settings).isCluster()) {
                invocation.say("To watch them change: perennial changes --follow --data " + data);
            }
            CrawlCommand.crawl(settings, invocation, Optional.of(seeds::forEach));
        }
    }

    @Override
    public Settings withDefaults(Settings given) {
        Settings settings = given;
        for (Map.Entry<Setting<?>, String> fallback : DEFAULTS.entrySet()) {
            if (!given.isGiven(fallback.getKey())) {
                settings = settings.with(fallback.getKey(), fallback.getValue());
            }
        }
        Duration shortest = settings.get(CrawlSettings.MIN_INTERVAL);
        return !given.isGiven(CrawlSettings.MAX_INTERVAL)
                        && shortest.compareTo(settings.get(CrawlSettings.MAX_INTERVAL)) > 0
                ? settings.with(CrawlSettings.MAX_INTERVAL, shortest.toMillis() + "ms")
                : settings;
    }
}
