package dev.perennial.internal.cli.collection;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.cli.Perennial;
import io.vertx.core.json.JsonObject;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Editing collections while no crawl runs. */
class CollectionCommandsTest {
    @TempDir
    Path data;

    @BeforeEach
    void add() {
        assertThat(run("add", "news", "news.test", "--budget=2000/d", "--watch=h1: first", "--label=team=desk")
                        .err())
                .contains("--watch");
        assertThat(run("add", "news", "news.test", "--budget=2000/d", "--watch=#top > p", "--label=team=desk")
                        .status())
                .isZero();
    }

    @Test
    void whatShowPrintsIsTakenBackUnchangedHoweverItWasSaved() {
        run("set", "news", "--site=Slow.test", "--delay=30s", "--exclude=no", "--exclude=^\\d+: x$");
        String shown = show();
        assertThat(shown).contains("slow.test:", "delay: 30s", "http");

        for (String saved : List.of(shown, "\uFEFF" + shown.replace("\n", "\r\n"))) {
            assertThat(apply(saved).out()).contains("unchanged, at version 2");
        }
        assertThat(apply(shown.replace("name: news", "name: copy")).status()).isZero();
        assertThat(run("show", "copy").out())
                .isEqualTo(shown.replace("name: news", "name: copy").replace("version: 2", "version: 1"));
        assertThat(run("list").out()).contains("copy", "default", "news", "team=desk");
    }

    @Test
    void anEditOfAnOlderVersionIsRefused() {
        String mine = show().replace("2000/d", "10/d");
        run("set", "news", "--max-depth=2");

        Perennial.Result refused = apply(mine);

        assertThat(refused.status()).isEqualTo(1);
        assertThat(refused.err()).contains("is at version 2", "made from version 1");
        assertThat(show()).contains("2000/d", "max-depth");
    }

    @Test
    void editsAtOnceAreAllKept() {
        IntStream.range(0, 8)
                .mapToObj(i -> CompletableFuture.supplyAsync(
                        () -> run("set", "news", "--label=k" + i + "=v"), task -> new Thread(task).start()))
                .toList()
                .forEach(edit -> assertThat(edit.join().status()).isZero());

        assertThat(show())
                .contains("version: 9")
                .contains(IntStream.range(0, 8).mapToObj(i -> "k" + i + ": v").toList());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "budget: fast|budget",
                "exclude: '('|exclude",
                "allow-net: 10.0.0.0/8|allow-net",
                "plugins: /tmp|plugins",
                "data: /etc|data",
                "min-interval: 900d|min-interval",
                "delay: [1s, 2s]|delay",
                "site-header: 'a.test X-Key: (hidden)'|site-header"
            })
    void aBadSettingIsRefusedByNameAndChangesNothing(String setting, String name) {
        String before = show();

        Perennial.Result refused = apply("name: news\nsettings:\n  " + setting + "\n");

        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.err()).contains(name);
        assertThat(show()).isEqualTo(before);
    }

    @Test
    void aStoredSecretCannotBeSentToAnotherSite() {
        run("set", "news", "--site-header=news.test X-Key: s3cret");

        assertThat(apply(show().replace("news.test X-Key", "mine.test X-Key")).err())
                .contains("no value is stored")
                .doesNotContain("s3cret");
    }

    @Test
    void variablesThatDescribeTheCrawlAreNotStoredInACollection() {
        new Perennial()
                .withVariable("PERENNIAL_MAX_DEPTH", "3")
                .execute("collection", "set", "news", "--delay=2s", "--data", data);

        assertThat(show()).contains("delay: 2s").doesNotContain("max-depth");
    }

    @Test
    void namesAreCheckedAndEveryEditHasItsAuthor() {
        assertThat(run("add", "news").err()).contains("exists already");
        assertThat(run("add", "Bad/Name").err()).contains("is not the name of a collection");
        assertThat(run("pause", "sport").err()).contains("there is no collection sport");
        assertThat(run("remove", "default").err()).contains("cannot be removed");
        run("pause", "news");
        run("remove", "news");

        assertThat(Perennial.run("audit", "--json", "--data", data)
                        .out()
                        .lines()
                        .map(JsonObject::new))
                .allMatch(entry -> entry.getString("author").equals(System.getProperty("user.name")))
                .extracting(entry -> entry.getString("action"))
                .containsExactlyInAnyOrder("collection add", "collection pause", "collection remove");
    }

    private String show() {
        return run("show", "news").out();
    }

    private Perennial.Result apply(String yaml) {
        return new Perennial().withInput(yaml).execute("collection", "apply", "-", "--data", data);
    }

    private Perennial.Result run(Object... words) {
        return Perennial.run(Stream.of(Stream.of("collection"), Stream.of(words), Stream.of("--data", data))
                .flatMap(part -> part)
                .toArray());
    }
}
