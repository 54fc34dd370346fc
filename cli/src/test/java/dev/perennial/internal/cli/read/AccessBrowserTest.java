package dev.perennial.internal.cli.read;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.cli.ExternalTool;
import dev.perennial.internal.cli.NeedsTools;
import dev.perennial.internal.cli.Perennial;
import dev.perennial.internal.testkit.ScriptedServer;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@NeedsTools({ExternalTool.CHROMIUM, ExternalTool.NPM})
class AccessBrowserTest {
    @Test
    void tokensAreManagedAndEachRoleSeesItsOwnControls(@TempDir Path data) throws Exception {
        String page;
        try (ScriptedServer site = new ScriptedServer().on("/", call -> call.html("<title>Front</title>Text"))) {
            page = site.url("/");
            Perennial.Result crawl = Perennial.run("crawl", page, "--once", "--delay=0", "--http=off", "--data", data);
            assertThat(crawl.status()).as(crawl.err()).isZero();
        }
        Perennial console = new Perennial();
        CompletableFuture<Perennial.Result> done = console.start("console", "--data", data, "--http", "127.0.0.1:0");
        try {
            NodeScripts.test("access.test.js", HarbourCrawl.consoleUrl(console), page);
        } finally {
            console.stop();
        }
        assertThat(done.join().status()).isZero();
    }
}
