package dev.perennial.internal.cli.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.cli.Perennial;
import dev.perennial.internal.testkit.ScriptedServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.HashMap;
import java.util.Map;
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

    private static Path home;

    @BeforeAll
    static void unpack() throws IOException {
        String name = "perennial-" + RepositoryFiles.pomValue("version");
        Path place = Files.createDirectory(directory.resolve("my programs"));
        FinishedCommand.of("tar", "-xzf", "cli/target/" + name + ".tar.gz", "-C", place.toString())
                .output();
        home = place.resolve(name);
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
                .on("/", call -> call.html("<a href=/linked>on</a>"))
                .on("/linked", call -> call.html("<title>Linked</title>"))) {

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
    void holdsEveryJarThatTheManifestNames() throws IOException {
        try (JarFile jar = new JarFile(home.resolve("perennial.jar").toFile())) {
            assertThat(installedFiles().keySet())
                    .map(Path::toString)
                    .contains("LICENSE", "docs/deployment.md")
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
