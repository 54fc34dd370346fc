package dev.perennial.internal.cli.read;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.perennial.internal.cli.ExternalTool;
import dev.perennial.internal.cli.NeedsTools;
import java.net.SocketTimeoutException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@NeedsTools({ExternalTool.CHROMIUM, ExternalTool.NPM})
class ConsoleBrowserTest {
    @Test
    void theConsoleWorksInChromiumAndNothingReachesTheLiveWeb(@TempDir Path data) throws Exception {
        try (HarbourCrawl crawl = new HarbourCrawl("--data", data)) {
            NodeScripts.test("console.test.js", crawl.consoleUrl(), crawl.site.url(""));

            crawl.site.outside.setSoTimeout(1);
            assertThatThrownBy(crawl.site.outside::accept).isInstanceOf(SocketTimeoutException.class);
        }
    }
}
