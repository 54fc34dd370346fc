package dev.perennial.internal.cli.plugin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.api.ContentExtractor;
import dev.perennial.api.UrlFilter;
import dev.perennial.internal.cli.ClusterPlace;
import dev.perennial.internal.cli.Perennial;
import dev.perennial.internal.testkit.ScriptedServer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Plug-ins that throw whatever Java lets them, in a real crawl. */
class PluginFailureTest {
    @TempDir
    static Path plugins;

    @TempDir
    Path data;

    private final ScriptedServer site = new ScriptedServer()
            .on(
                    "/",
                    call -> call.html(Stream.of("good", "refused", "filter-throws", "moved", "checked", "error", "deep")
                            .map(name -> "<a href=/" + name + ">x</a>")
                            .collect(Collectors.joining())))
            .on("/robots.txt", call -> call.respond(200, "Sitemap: /filter-throws.xml"))
            .on("/moved", call -> call.redirect("/refused-target"))
            .on("/after", call -> call.html("<p>The end"))
            .otherwise(call -> call.respond(200, "payload", "Content-Type: application/x-test"));

    @BeforeAll
    static void buildPlugins() throws IOException {
        PluginJars.build(plugins.resolve("filter.jar"), "Picky", UrlFilter.class, """
                public class Picky implements UrlFilter {
                    public boolean accepts(Candidate link) {
                        if (link.path().startsWith("/filter-throws")) throw new NoClassDefFoundError("a/Library");
                        return !link.path().startsWith("/refused") && !link.path().equals("/");
                    }
                }""");
        PluginJars.build(plugins.resolve("reader.jar"), "Fragile", ContentExtractor.class, """
                public class Fragile implements ContentExtractor {
                    public boolean handles(Response response) {
                        return response.mediaType().equals("application/x-test");
                    }
                    public void extract(Response response, Output output) throws Exception {
                        output.text("read by the plug-in");
                        if (response.url().endsWith("/checked")) {
                            Thread.currentThread().interrupt();
                            throw new java.io.IOException("line one\\nline two");
                        }
                        if (response.url().endsWith("/error")) throw new AssertionError("broken");
                        if (response.url().endsWith("/deep")) recurse();
                        output.link("after");
                    }
                    void recurse() { recurse(); }
                }""");
    }

    @AfterEach
    void stopTheSite() throws IOException {
        site.close();
    }

    @Test
    void eachFailureCostsOnePageEmbedded() {
        crawlAndCheck(() -> new Perennial().withVariable("PERENNIAL_DATA", data));
    }

    @Test
    void eachFailureCostsOnePageOnACluster() {
        ClusterPlace cluster = ClusterPlace.create(data);

        crawlAndCheck(() -> cluster.configure(new Perennial(), 2));
    }

    private void crawlAndCheck(Supplier<Perennial> crawl) {
        Supplier<Perennial> perennial = () -> crawl.get().withVariable("PERENNIAL_PLUGINS", plugins);

        Perennial.Result result =
                perennial.get().execute("crawl", site.url("/"), "--once", "--for=4m", "--delay=0", "--http=off");

        assertThat(result.status()).as(result.err()).isZero();
        assertThat(result.err()).contains("Finished in", "2 plugin refused", "plugin failed");
        assertThat(site.targets())
                .containsExactlyInAnyOrder(
                        "/robots.txt", "/", "/good", "/moved", "/checked", "/error", "/deep", "/after");
        assertThat(perennial.get().execute("why", site.url("/refused")).out())
                .contains("the plug-in Picky does not accept it");
        assertThat(perennial.get().execute("why", site.url("/filter-throws")).out())
                .contains("the plug-in Picky failed: java.lang.NoClassDefFoundError: a/Library");
        Map.of("/checked", "java.io.IOException", "/error", "java.lang.AssertionError", "/deep", "java.lang.Stack")
                .forEach((path, thrown) -> {
                    // The reason is stored, so it is there without the plug-in.
                    assertThat(crawl.get().execute("history", site.url(path)).out())
                            .contains("the plug-in Fragile failed: " + thrown)
                            .hasLineCount(1);
                    assertThat(crawl.get().execute("why", site.url(path)).out()).contains("compared by its bytes");
                    assertThat(crawl.get().execute("cat", site.url(path)).out()).isEqualTo("payload");
                });
        assertThat(perennial.get().execute("export", "--format=jsonl").out().lines())
                .hasSize(3)
                .filteredOn(line -> line.contains("read by the plug-in"))
                .singleElement()
                .asString()
                .contains(site.url("/good"));
        assertThat(crawl.get().execute("dead-letters").out()).isEmpty();
    }
}
