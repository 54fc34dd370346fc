package dev.perennial.internal.cli.crawl;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.cli.Perennial;
import dev.perennial.internal.testkit.ScriptedServer;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A real crawl of a site that wants a login and a referrer, and forbids one page. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class MembersAreaCrawlTest {
    private static final String ROBOTS = "User-agent: *\nDisallow: /private\n";

    @TempDir
    Path directory;

    @Test
    void theSessionOutlivesARestartAndRobotsTxtIsArchived() throws IOException {
        try (ScriptedServer site = new ScriptedServer()) {
            site.on("/robots.txt", call -> call.respond(200, ROBOTS, "Content-Type: text/plain"))
                    .on("/login", call -> {
                        if (call.body().equals("u=ann&p=hunter2")) {
                            call.respond(302, "", "Location: /", "Set-Cookie: sid=s3ss10n");
                        } else {
                            call.html("<form method=post><input name=u><input type=password name=p></form>");
                        }
                    })
                    .otherwise(call -> {
                        if (!call.header("Cookie").equals("sid=s3ss10n")) {
                            call.redirect("/login");
                        } else if (call.target().contains(".")) {
                            call.respond(
                                    call.header("Referer").equals(site.url("/")) ? 200 : 403,
                                    "file",
                                    "Content-Type: image/png");
                        } else {
                            call.html("<p>Minutes at " + call.target()
                                    + "<img src=/map.png><a href=/plan.tiff>Plan</a><a href=/private>No</a>");
                        }
                    });
            for (String seed : List.of("/", "/later")) {
                Perennial.Result crawl = run(
                        "crawl",
                        site.url(seed),
                        "--once",
                        "--delay",
                        0,
                        "--http",
                        "off",
                        "--login",
                        site.url("/login") + " ann:hunter2");
                assertThat(crawl.status()).as(crawl.err()).isZero();
                assertThat(crawl.err()).doesNotContain("hunter2", "s3ss10n");
            }

            assertThat(site.calls())
                    .filteredOn(call -> call.method().equals("POST"))
                    .hasSize(1);
            assertThat(run("cat", site.url("/later")).out()).contains("Minutes at /later");
            assertThat(run("cat", site.url("/map.png")).out()).isEqualTo("file");
            assertThat(run("cat", site.url("/plan.tiff")).out()).isEqualTo("file");
            assertThat(run("why", site.url("/private")).out()).contains("perennial cat " + site.url("/robots.txt"));
            assertThat(run("cat", site.url("/robots.txt")).out()).isEqualTo(ROBOTS);
            assertThat(run("export", "--format", "cdxj", "--collection", "default")
                            .out())
                    .contains("/robots.txt");
            assertThat(run("export", "--format", "jsonl").out()).doesNotContain("robots.txt");
            assertThat(run("changes").out()
                            + run("collection", "show", "default").out()
                            + archive())
                    .doesNotContain("hunter2", "s3ss10n");

            assertThat(run("purge", "--site", "127.0.0.1", "--yes").status()).isZero();
            assertThat(archive()).doesNotContain("Disallow");
        }
    }

    private Perennial.Result run(Object... command) {
        return Perennial.run(Stream.concat(Stream.of(command), Stream.of("--data", directory))
                .toArray());
    }

    private String archive() throws IOException {
        StringBuilder text = new StringBuilder();
        try (Stream<Path> files = Files.walk(directory.resolve("warc"))) {
            for (Path file :
                    files.filter(path -> path.toString().endsWith(".warc.gz")).toList()) {
                try (InputStream records = new GZIPInputStream(Files.newInputStream(file))) {
                    text.append(new String(records.readAllBytes(), ISO_8859_1));
                }
            }
        }
        return text.toString();
    }
}
