package dev.perennial.internal.cli.read;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.testkit.ProcessLock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Runs the scripts of src/test/browser in a copy under target, where npm installs what they need. */
final class NodeScripts {
    private static final Path MODULE = Path.of(System.getProperty("perennial.root"), "cli");
    private static final Path WORK = MODULE.resolve("target/browser");

    private NodeScripts() {}

    /** Fails with the script's output if it fails. */
    static void test(String script, Object... args) throws IOException, InterruptedException {
        try (ProcessLock unused = new ProcessLock(WORK)) {
            install();
            run(Stream.concat(Stream.of("node", script), Stream.of(args).map(Object::toString))
                    .toList());
        }
    }

    private static void install() throws IOException, InterruptedException {
        try (Stream<Path> files = Files.list(MODULE.resolve("src/test/browser"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                Files.copy(file, WORK.resolve(file.getFileName()), StandardCopyOption.REPLACE_EXISTING);
            }
        }
        Path lock = WORK.resolve("package-lock.json");
        Path installed = WORK.resolve("installed-lock.json");
        if (!Files.exists(installed) || Files.mismatch(lock, installed) >= 0) {
            run(List.of("npm", "ci"));
            Files.copy(lock, installed, StandardCopyOption.REPLACE_EXISTING);
        }
    }

    private static void run(List<String> command) throws IOException, InterruptedException {
        Path log = WORK.resolve(command.get(1) + ".log");
        Process process = new ProcessBuilder(command)
                .directory(WORK.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            boolean passed = process.waitFor(8, TimeUnit.MINUTES) && process.exitValue() == 0;
            assertThat(passed)
                    .as("%s wrote:%n%s", command, Files.readString(log))
                    .isTrue();
        } finally {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
        }
    }
}
