package dev.perennial.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The launcher in a tree of its own, with scripts in the place of Maven and the JVM that report how they were called. */
class LauncherTest {
    @TempDir
    Path directory;

    private Path root;
    private Path link;
    private Path source;

    @BeforeEach
    void layOutATree() throws IOException {
        root = directory.toRealPath().resolve("a clone");
        source = Files.createFile(
                Files.createDirectories(root.resolve("cli/src/main")).resolve("Main.java"));
        Files.createFile(root.resolve("pom.xml"));
        Files.createFile(root.resolve("cli/pom.xml"));
        Files.createDirectories(root.resolve("cli/src/main/dist/lib"));
        for (String name : List.of("perennial", "cli/src/main/dist/lib/launch.sh")) {
            script(root.resolve(name), Files.readString(Path.of(System.getProperty("perennial.root"), name)));
        }
        Path bin = Files.createDirectory(directory.resolve("bin"));
        link = Files.createSymbolicLink(bin.resolve("perennial"), Path.of("../a clone/perennial"));
        script(
                bin.resolve("mvn"),
                "#!/bin/sh\necho built | tee -a builds\n[ ! -e broken ] && touch cli/target/perennial.jar\n");
        script(bin.resolve("java"), "#!/bin/sh\nprintf '%s\\n' \"pid $$\" \"$@\"\n");
    }

    @Test
    void buildsOnceThenBecomesTheJvmAndKeepsStandardOutputClean() throws Exception {
        Process first = launch("crawl", "two words", "*");
        assertThat(output(first))
                .startsWith("pid " + first.pid())
                .contains("-Xmx1g", "-Da=b")
                .doesNotContain("built")
                .endsWith("-jar", root.resolve("cli/target/perennial.jar").toString(), "crawl", "two words", "*");
        output(launch());
        assertThat(builds()).isEqualTo(1);
    }

    @Test
    void buildsAgainWhenASourceIsNewer() throws Exception {
        output(launch());
        Files.setLastModifiedTime(source, FileTime.from(Instant.now().plusSeconds(60)));
        output(launch());
        assertThat(builds()).isEqualTo(2);
    }

    @Test
    void severalAtOnceShareOneBuild() throws Exception {
        for (Process process : List.of(launch(), launch(), launch(), launch())) {
            assertThat(output(process)).contains("-jar");
        }
        assertThat(builds()).isEqualTo(1);
    }

    @Test
    void aFailedOrKilledBuildBlocksNoLaterOne() throws Exception {
        Files.createFile(root.resolve("broken"));
        Process failed = launch();
        assertThat(output(failed)).isEmpty();
        assertThat(failed.exitValue()).isEqualTo(1);

        Files.delete(root.resolve("broken"));
        Files.createSymbolicLink(root.resolve("cli/target/build.lock"), Path.of(String.valueOf(failed.pid())));
        assertThat(output(launch())).contains("-jar");
    }

    private Process launch(String... args) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(Stream.concat(Stream.of(link.toString()), Stream.of(args))
                        .toList())
                .directory(directory.toFile())
                .redirectError(ProcessBuilder.Redirect.DISCARD);
        builder.environment().merge("PATH", directory.resolve("bin").toString(), (path, bin) -> bin + ":" + path);
        builder.environment().put("JAVA_HOME", directory.toString());
        builder.environment().put("JAVA_OPTS", "-Xmx1g -Da=b");
        return builder.start();
    }

    private static List<String> output(Process process) throws InterruptedException {
        boolean ended = process.waitFor(2, TimeUnit.MINUTES);
        if (!ended) {
            process.destroyForcibly();
        }
        assertThat(ended).isTrue();
        return process.inputReader(UTF_8).lines().toList();
    }

    private int builds() throws IOException {
        return Files.readAllLines(root.resolve("builds")).size();
    }

    private static void script(Path file, String text) throws IOException {
        Files.setPosixFilePermissions(Files.writeString(file, text), PosixFilePermissions.fromString("rwxr-xr-x"));
    }
}
