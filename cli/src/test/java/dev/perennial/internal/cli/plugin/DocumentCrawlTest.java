package dev.perennial.internal.cli.plugin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.perennial.internal.cli.MinimalPdf;
import dev.perennial.internal.cli.Perennial;
import dev.perennial.internal.testkit.ScriptedServer;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The shipped plug-in for documents, as the build lays it out, in a real crawl. */
class DocumentCrawlTest {
    private static final Duration PATIENCE = Duration.ofMinutes(3);

    @TempDir
    Path data;

    @Test
    void aFileSavedAgainIsNoChangeAndAnEditIsOne() throws IOException {
        Path shipped = Path.of(System.getProperty("perennial.root"), "cli/target/lib/plugins");
        Supplier<Perennial> perennial =
                () -> new Perennial().withVariable("PERENNIAL_DATA", data).withVariable("PERENNIAL_PLUGINS", shipped);
        AtomicInteger savings = new AtomicInteger();
        try (ScriptedServer site = new ScriptedServer()
                .on("/fees", call -> {
                    int saving = savings.incrementAndGet();
                    call.respond(
                            200,
                            MinimalPdf.of(
                                    "A dinghy pays " + (saving < 3 ? "four" : "five") + " crowns.",
                                    "Draft " + saving,
                                    "broken.pdf"),
                            "Content-Type: application/octet-stream");
                })
                .on(
                        "/broken.pdf",
                        call -> call.respond(200, "%PDF-1.4 nothing %%EOF", "Content-Type: application/pdf"))) {
            String fees = site.url("/fees");
            String broken = site.url("/broken.pdf");
            Perennial crawl = perennial.get();
            CompletableFuture<Perennial.Result> ended = crawl.start(
                    "crawl", fees, "--delay=0", "--http=off", "--min-interval=250ms", "--max-interval=250ms");
            try {
                await().atMost(PATIENCE)
                        .until(() ->
                                savings.get() >= 5 && site.calls("/broken.pdf").size() >= 3);
                await().atMost(PATIENCE)
                        .until(() -> perennial.get().execute("changes").out().contains("five"));
            } finally {
                crawl.stop();
                ended.join();
            }

            assertThat(perennial.get().execute("changes").out().lines())
                    .filteredOn(line -> line.contains("\"kind\":\"changed\""))
                    .singleElement()
                    .asString()
                    .contains(fees, "four", "five", "Draft 3");
            assertThat(perennial.get().execute("diff", fees).out())
                    .contains("-A dinghy pays four crowns.", "+A dinghy pays five crowns.");
            assertThat(perennial.get().execute("cat", fees, "--format=text").out())
                    .isEqualTo("A dinghy pays five crowns.\n");
            assertThat(perennial
                            .get()
                            .execute("export", "--format=jsonl", "--text=markdown")
                            .out())
                    .hasLineCount(1)
                    .contains("five crowns.", "- <" + broken + ">", "\"author\":\"Ada Berg\"");
            assertThat(perennial.get().execute("why", broken).out())
                    .contains("compared by its bytes, as the document is damaged");
            assertThat(perennial.get().execute("cat", broken).out()).isEqualTo("%PDF-1.4 nothing %%EOF");
            assertThat(perennial.get().execute("cat", broken, "--format=main").err())
                    .contains("has no text, as the document is damaged");
        }
    }
}
