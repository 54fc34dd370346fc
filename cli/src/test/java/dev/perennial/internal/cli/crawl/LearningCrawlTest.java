package dev.perennial.internal.cli.crawl;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.cli.Perennial;
import dev.perennial.internal.testkit.ScriptedServer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a crawl learns about a site, as its operator sees and overrules it. Each command is a new start. */
class LearningCrawlTest {
    private final ScriptedServer site = new ScriptedServer();
    private List<Object> storage;

    List<Object> storageFlags(Path data) {
        return List.of("--data=" + data);
    }

    List<Object> crawlFlags() {
        return List.of();
    }

    @BeforeEach
    void openStorage(@TempDir Path data) {
        storage = storageFlags(data);
    }

    @AfterEach
    void closeSite() throws IOException {
        site.close();
    }

    @Test
    void rulesAreExplainedOutlastARestartAndCanBeOverruled() {
        site.on("/robots.txt", call -> call.respond(404, ""))
                .on(
                        "/",
                        call -> call.html(links("/old", "/private")
                                + links(IntStream.range(0, 40)
                                        .mapToObj(n -> "/page/" + n)
                                        .toArray(String[]::new))))
                .on("/old", call -> call.respond(301, "", "Location: /page/1"))
                .otherwise(call -> call.html(
                        call.target().startsWith("/edit")
                                ? "<meta name=robots content=noindex><title>Edit " + call.target()
                                        + "</title><p>Log in first."
                                : "<p>This page tells of year "
                                        + (1900 + 3 * call.target().hashCode() % 99) + ", when "
                                        + Integer.toUnsignedString(call.target().hashCode()) + " ships and "
                                        + Integer.toUnsignedString(
                                                7 * call.target().hashCode()) + " carts and "
                                        + Integer.toUnsignedString(
                                                11 * call.target().hashCode()) + " mules came."
                                        + links("/edit?page=" + call.target().substring("/page/".length()))));

        assertThat(crawl(site.url("/"), "--exclude=/priv")).contains("Set aside: ", "1 alias");
        int edits = editRequests();
        assertThat(edits).isBetween(3, 20);
        // Which of them are fetched as samples depends on the order in which their links arrive.
        String held = IntStream.range(0, 40)
                .mapToObj(n -> "/edit?page=" + n)
                .filter(target -> site.calls(target).isEmpty())
                .map(site::url)
                .findFirst()
                .orElseThrow();
        assertThat(run("why", held)).contains("held back", "/edit?page=*", "noindex", "perennial overrule");
        assertThat(run("why", site.url("/old"))).contains("alias", "redirects to " + site.url("/page/1"));
        assertThat(run("why", site.url("/page/1"))).containsPattern("Alias +" + site.url("/old"));
        assertThat(run("why", site.url("/private"))).contains("--exclude /priv");
        assertThat(run("learned", "127.0.0.1")).contains("It holds " + (40 - edits) + " URLs");

        site.on("/more", call -> call.html(links("/page/40", "/page/41")));
        crawl(site.url("/more"), "--exclude=/priv");
        // One of the two may be the next sample.
        assertThat(run("why", site.url("/edit?page=40")) + run("why", site.url("/edit?page=41")))
                .contains("held back");

        run("overrule", held);
        crawl("--exclude=/priv");
        assertThat(editRequests()).isEqualTo(42);
        assertThat(run("learned", "127.0.0.1", "--json")).contains("\"held\":0,\"overruled\":true");
    }

    private String crawl(Object... arguments) {
        List<Object> command = new ArrayList<>(List.of("crawl", "--once", "--http=off", "--delay=0"));
        command.addAll(crawlFlags());
        command.addAll(List.of(arguments));
        return execute(command).err();
    }

    private String run(Object... arguments) {
        return execute(List.of(arguments)).out();
    }

    private Perennial.Result execute(List<Object> command) {
        Perennial.Result result =
                Perennial.run(Stream.concat(command.stream(), storage.stream()).toArray());
        assertThat(result.status()).as(result.err()).isZero();
        return result;
    }

    private int editRequests() {
        return (int) site.targets().stream()
                .filter(target -> target.startsWith("/edit"))
                .count();
    }

    static String links(String... targets) {
        return Stream.of(targets)
                .map(target -> "<a href=\"" + target + "\">on</a>")
                .collect(Collectors.joining());
    }
}
