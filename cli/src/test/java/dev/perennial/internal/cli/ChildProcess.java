package dev.perennial.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.perennial.internal.testkit.ExitWithParent;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** The command as a JVM of its own, on the test class path. Closing kills it if it still runs. */
public final class ChildProcess implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(3);

    private final Process process;
    private final Path out;
    private final Path err;

    /** Runs in {@code directory}, and keeps its output in files there. Each argument is used as its {@code toString}. */
    public ChildProcess(Path directory, Object... args) throws IOException {
        out = Files.createTempFile(directory, args[0] + "-", ".out");
        err = Files.createTempFile(directory, args[0] + "-", ".err");
        List<String> command = new ArrayList<>();
        if (System.getProperty("os.name").equals("Linux")) {
            // A build that a script started in the background ignores SIGINT, and children would inherit that.
            command.addAll(List.of("env", "--default-signal=INT"));
        }
        List<String> options =
                List.of("-Xmx256m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-Djava.io.tmpdir=" + directory);
        command.addAll(ExitWithParent.command(options, System.getProperty("java.class.path"), Main.class.getName()));
        Stream.of(args).map(Object::toString).forEach(command::add);
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(directory.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        builder.environment().keySet().removeIf(name -> name.startsWith("PERENNIAL_"));

        process = builder.start();
    }

    public String out() throws IOException {
        return new String(Files.readAllBytes(out), UTF_8);
    }

    public String err() throws IOException {
        return new String(Files.readAllBytes(err), UTF_8);
    }

    public boolean isAlive() {
        return process.isAlive();
    }

    /** Waits until standard error holds the text. */
    public void awaitErr(String text) throws IOException {
        await().atMost(PATIENCE).until(() -> err().contains(text) || !process.isAlive());
        assertThat(err()).contains(text);
    }

    /** Sends a signal by name, such as INT, TERM, KILL, STOP or CONT. */
    public void signal(String name) throws IOException, InterruptedException {
        assertThat(new ProcessBuilder("sh", "-c", "kill -s " + name + " " + process.pid())
                        .start()
                        .waitFor())
                .isZero();
    }

    /** Waits for the end and returns the exit status. */
    public int awaitExit() throws IOException, InterruptedException {
        assertThat(process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS))
                .as("ended; it wrote:%n%s", err())
                .isTrue();
        return process.exitValue();
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
