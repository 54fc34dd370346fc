package dev.perennial.internal.cli.read;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.cli.ExternalTool;
import dev.perennial.internal.cli.NeedsTools;
import dev.perennial.internal.cli.Perennial;
import dev.perennial.internal.cli.capture.PaperSite;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@NeedsTools({ExternalTool.CHROMIUM, ExternalTool.NPM})
class CaptureBrowserTest {
    @Test
    void theReportsAndTheirTreesWorkInChromium(@TempDir Path data) throws Exception {
        try (PaperSite site = new PaperSite("127.0.0.1")) {
            site.page("/", "Front", "/news", "/docs")
                    .page("/news", "News", "/live", "/old")
                    .page("/live", "NOW")
                    .page("/old", "Old")
                    .page("/docs", "Docs", "/manual")
                    .page("/manual", "Manual");
            capture(site, data);
            List<String> stories =
                    IntStream.range(100, 210).mapToObj(i -> "/m" + i).toList();
            stories.forEach(path -> site.page(path, "Story"));
            site.page(
                            "/news",
                            "News",
                            Stream.concat(Stream.of("/live"), stories.stream()).toArray(String[]::new))
                    .remove("/old");
            capture(site, data);
        }
        Perennial console = new Perennial();
        CompletableFuture<Perennial.Result> done = console.start("console", "--data", data, "--http", "127.0.0.1:0");
        try {
            NodeScripts.test("captures.test.js", HarbourCrawl.consoleUrl(console));
        } finally {
            console.stop();
        }
        assertThat(done.join().status()).isZero();
    }

    private static void capture(PaperSite site, Path data) {
        Perennial.Result result = Perennial.run("capture", site.url("/"), "--data", data, "--delay", 0);
        assertThat(result.status()).as(result.err()).isZero();
    }
}
