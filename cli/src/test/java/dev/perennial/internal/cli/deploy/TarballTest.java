package dev.perennial.internal.cli.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.perennial.internal.cli.MinimalPdf;
import dev.perennial.internal.cli.Perennial;
import dev.perennial.internal.testkit.ScriptedServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The tarball, unpacked as a user might. Maven runs this after it has been packaged. */
class TarballTest {
    @TempDir
    static Path directory;

    private static final Duration PATIENCE = Duration.ofMinutes(3);

    private static Path home;

    @BeforeAll
    static void unpack() throws IOException {
        home = unpackInto(Files.createDirectory(directory.resolve("my programs")));
        // JUnit makes it writable again to delete it.
        FinishedCommand.of("chmod", "-R", "a-w", home.toString()).output();
    }

    @Test
    void crawlsThroughASymbolicLinkAndLeavesItsOwnFilesAlone() throws IOException {
        Path bin = Files.createDirectory(directory.resolve("bin"));
        Path link = Files.createSymbolicLink(bin.resolve("perennial"), bin.relativize(home.resolve("bin/perennial")));
        Path work = Files.createDirectory(directory.resolve("work"));
        Map<Path, FileTime> before = installedFiles();
        try (ScriptedServer site = new ScriptedServer()
                .on("/", call -> call.html("<a href=/fees>Only this PDF leads on</a>"))
                .on("/linked", call -> call.html("<title>Linked</title>"))) {
            site.on("/fees", call -> call.respond(200, MinimalPdf.of("Fees", "", "linked")));

            FinishedCommand crawl = FinishedCommand.of(FinishedCommand.tool(
                            link.toString(), "crawl", site.url("/"), "--once", "--for=4m", "--delay=0", "--http=off")
                    .directory(work.toFile()));

            assertThat(crawl.status()).as(crawl.err()).isZero();
            assertThat(Perennial.run("cat", site.url("/linked"), "--data", work.resolve("perennial-data"))
                            .out())
                    .isEqualTo("<title>Linked</title>");
        }
        // Root could have written in spite of the modes.
        assertThat(installedFiles()).isEqualTo(before);
    }

    @Test
    void runsTheExamplePluginThatItsUserHasBuilt() throws IOException {
        Path place = Files.createDirectory(directory.resolve("with a plug-in"));
        Path installed = unpackInto(place);
        String api = "lib/perennial-api-" + RepositoryFiles.pomValue("version") + ".jar";
        FinishedCommand.of(FinishedCommand.tool("plugins/example/build", api, "plugins/calendar.jar")
                        .directory(installed.toFile()))
                .output();
        Function<List<String>, String> perennial = words -> FinishedCommand.of(FinishedCommand.tool(Stream.concat(
                                        Stream.of(installed
                                                .resolve("bin/perennial")
                                                .toString()),
                                        words.stream())
                                .toArray(String[]::new))
                        .directory(place.toFile()))
                .output();
        AtomicInteger downloads = new AtomicInteger();
        AtomicReference<String> room = new AtomicReference<>("Town hall");

        try (ScriptedServer site = new ScriptedServer()
                .on("/", call -> call.html("<a href=/events.ics>Events</a> <a href=/calendar/2026-03-01>A day</a>"))
                .on("/agenda", call -> call.html("<p>Agenda"))
                .on(
                        "/events.ics",
                        call -> call.respond(
                                200,
                                "BEGIN:VCALENDAR\r\nDTSTAMP:" + downloads.incrementAndGet()
                                        + "\r\nSUMMARY:Council\r\n  meeting\r\nLOCATION:" + room.get()
                                        + "\r\nURL:/agenda\r\n",
                                "Content-Type: text/calendar"))) {
            String events = site.url("/events.ics");
            List<String> crawl = List.of("crawl", site.url("/"), "--delay=0", "--http=off", "--interval=ics=1s");
            Process running = FinishedCommand.tool(Stream.concat(
                                    Stream.of(installed.resolve("bin/perennial").toString()), crawl.stream())
                            .toArray(String[]::new))
                    .directory(place.toFile())
                    .redirectErrorStream(true)
                    .redirectOutput(place.resolve("crawl.log").toFile())
                    .start();
            try {
                await().atMost(PATIENCE).until(() -> downloads.get() >= 3);
                room.set("Library");
                await().atMost(PATIENCE)
                        .until(() -> perennial.apply(List.of("changes")).contains("Library"));
            } finally {
                running.destroy();
                running.onExit().join();
            }

            assertThat(perennial.apply(List.of("changes")).lines())
                    .filteredOn(line -> line.contains("\"kind\":\"changed\""))
                    .singleElement()
                    .asString()
                    .contains(events);
            assertThat(perennial.apply(List.of("diff", events))).contains(" Council meeting", "-Town hall", "+Library");
            assertThat(site.targets()).contains("/agenda").doesNotContain("/calendar/2026-03-01");
            assertThat(perennial.apply(List.of("why", site.url("/calendar/2026-03-01"))))
                    .contains("org.example.calendar.DayViewFilter");
        }
    }

    @Test
    void holdsEveryJarThatTheManifestNames() throws IOException {
        try (JarFile jar = new JarFile(home.resolve("perennial.jar").toFile())) {
            assertThat(installedFiles().keySet())
                    .map(Path::toString)
                    .contains("LICENSE", "docs/operations/deployment.md")
                    .contains(jar.getManifest()
                            .getMainAttributes()
                            .getValue("Class-Path")
                            .split(" ", -1));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "dea, dead-letters",
        "crawl --min-i, --min-interval",
        "crawl --no-req, --no-requisites",
        "changes --fol, --follow",
        "crawl --config LIC, LICENSE",
        "seed --seeds LIC, LICENSE",
        "export -o LIC, LICENSE",
        "crawl --estimator fo, four-number",
        "crawl --order p, pagerank",
        "capture --strategy s, sharp",
        "capture --schedule s, selective",
        "sites --state o, overloaded"
    })
    void bashCompletes(String typed, String expected) {
        String script = """
                source completion/perennial.bash
                COMP_LINE="perennial $1" COMP_WORDS=(perennial $1)
                COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
                $(complete -p perennial | grep -o '_complete\\w*')
                echo "${COMPREPLY[@]}"
                """;

        FinishedCommand bash = FinishedCommand.of(
                FinishedCommand.tool("bash", "-c", script, "bash", typed).directory(home.toFile()));

        assertThat(bash.output()).isEqualToIgnoringWhitespace(expected);
    }

    private static Path unpackInto(Path place) {
        String name = "perennial-" + RepositoryFiles.pomValue("version");
        FinishedCommand.of("tar", "-xzf", "cli/target/" + name + ".tar.gz", "-C", place.toString())
                .output();
        return place.resolve(name);
    }

    private static Map<Path, FileTime> installedFiles() throws IOException {
        Map<Path, FileTime> times = new HashMap<>();
        try (Stream<Path> files = Files.walk(home)) {
            for (Path file : files.toList()) {
                times.put(home.relativize(file), Files.getLastModifiedTime(file));
            }
        }
        return times;
    }
}
