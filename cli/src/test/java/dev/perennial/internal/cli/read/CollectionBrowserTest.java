package dev.perennial.internal.cli.read;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.cli.ExternalTool;
import dev.perennial.internal.cli.NeedsTools;
import dev.perennial.internal.cli.Perennial;
import dev.perennial.internal.testkit.ScriptedServer;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@NeedsTools({ExternalTool.CHROMIUM, ExternalTool.NPM})
class CollectionBrowserTest {
    private static final String FERRY = """
            <title>Ferry times</title><style>body { font-family: sans-serif; margin: 2rem }</style>
            <script>document.title = "ran"; fetch("%1$s")</script>
            <img src="%1$s" alt="" onerror="document.title = 'ran'">
            <h1>Ferry times</h1>
            <div id="service"><p>%2$s</p><p>Tickets are sold on board.</p></div>
            <p class="tip css-1x9k2q" onclick="document.title = 'ran'">%3$s</p>
            <a href="/fares">Fares</a>
            """;

    @Test
    void collectionsAreManagedAndSelectorsPickedInChromium(@TempDir Path data) throws Exception {
        try (ScriptedServer site = new ScriptedServer();
                ScriptedServer outside = new ScriptedServer()) {
            String away = outside.url("/");
            List<String> versions = List.of(
                    FERRY.formatted(away, "The ferry runs as usual.", "Bring a warm coat."),
                    FERRY.formatted(away, "The ferry runs as usual.", "Wear good boots on deck."),
                    FERRY.formatted(away, "The ferry is &lt;b&gt;cancelled&lt;/b&gt;.", "Wear good boots on deck."));
            AtomicInteger visits = new AtomicInteger();
            site.on("/ferry", call -> call.html(versions.get(Math.min(visits.getAndIncrement(), versions.size() - 1))))
                    .on("/fares", call -> call.html("<title>Fares</title>Two pounds"))
                    .on("/", call -> call.html("<title>Front</title>Welcome"));
            Perennial crawl = new Perennial();
            CompletableFuture<Perennial.Result> done = crawl.start(
                    "crawl",
                    site.url("/"),
                    "--delay=0",
                    "--allow-net=127.0.0.1/32",
                    "--http=127.0.0.1:0",
                    "--data",
                    data);
            try {
                NodeScripts.test("collections.test.js", HarbourCrawl.consoleUrl(crawl), site.url("/"));
            } finally {
                crawl.stop();
            }
            assertThat(done.join().status()).as(crawl.err()).isZero();
            assertThat(outside.targets()).isEmpty();
        }
    }
}
