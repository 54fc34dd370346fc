package dev.perennial.internal.testkit;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A server or service as a child JVM that can be killed, frozen and started again on the same files. It never outlives
 * this process, even when frozen.
 */
public final class ChildJvm {
    private static final Duration TIMEOUT = Duration.ofMinutes(10);

    private final JavaProgram program;
    private final Path directory;
    private final List<String> options;
    private final List<String> arguments;
    private final String readyLine;
    private @Nullable Process process;
    private @Nullable Process freezer;
    private long logStart;

    /** Runs in {@code directory}, whose name is the node's. It is ready once it has logged {@code readyLine}. */
    public ChildJvm(
            JavaProgram program, Path directory, List<String> options, List<String> arguments, String readyLine) {
        this.program = program;
        this.directory = directory;
        this.options = options;
        this.arguments = arguments;
        this.readyLine = readyLine;
    }

    public Path directory() {
        return directory;
    }

    /** The output of all its runs. */
    public Path log() {
        return directory.resolve("output.log");
    }

    public synchronized long pid() {
        return running().pid();
    }

    public synchronized void start() throws IOException {
        if (process != null) {
            throw new IllegalStateException(this + " has been started already");
        }
        Files.createDirectories(directory);
        logStart = log().toFile().length();
        ProcessBuilder builder = new ProcessBuilder(program.command(options, arguments))
                .directory(directory.toFile())
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(log().toFile()));
        builder.environment().keySet().removeIf(name -> name.startsWith("PERENNIAL_"));
        process = builder.start();
    }

    public void awaitReady() throws IOException, InterruptedException {
        Process started = running();
        long deadline = System.nanoTime() + TIMEOUT.toNanos();
        while (!outputSinceStart().contains(readyLine)) {
            if (started.waitFor(250, TimeUnit.MILLISECONDS) || System.nanoTime() - deadline > 0) {
                throw new ServerException(this + " did not start; see " + log());
            }
        }
    }

    /** Its exit status, if it has ended without being told to. */
    public synchronized OptionalInt unexpectedExit() {
        return process == null || process.isAlive() ? OptionalInt.empty() : OptionalInt.of(process.exitValue());
    }

    /** Sends SIGKILL, if it runs, and waits for the end. */
    public synchronized void kill() {
        thaw();
        if (process != null) {
            process.destroyForcibly().onExit().join();
            process = null;
        }
    }

    /** Sends SIGTERM and returns the exit status. */
    public int terminate() throws InterruptedException {
        Process ending = running();
        // Process.destroy would also close its input, at which ExitWithParent halts the JVM at once.
        ending.toHandle().destroy();
        ending.waitFor(TIMEOUT.toSeconds(), TimeUnit.SECONDS);
        kill();
        return ending.exitValue();
    }

    /** Sends SIGSTOP from a shell that sends SIGCONT when its input ends, as it does if this process dies. */
    public synchronized void freeze() throws IOException {
        String script = "trap '' INT TERM HUP; kill -s STOP $0 && echo && read line; kill -s CONT $0";
        freezer = new ProcessBuilder("sh", "-c", script, String.valueOf(pid())).start();
        if (freezer.getInputStream().read() < 0) {
            throw new ServerException(this + " could not be frozen");
        }
    }

    public synchronized void thaw() {
        if (freezer != null) {
            try {
                freezer.getOutputStream().close();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            freezer.onExit().join();
            freezer = null;
        }
    }

    private synchronized Process running() {
        return requireNonNull(process, () -> this + " is not running");
    }

    private synchronized String outputSinceStart() throws IOException {
        try (InputStream in = Files.newInputStream(log())) {
            in.skipNBytes(logStart);
            return new String(in.readAllBytes(), StandardCharsets.ISO_8859_1);
        }
    }

    @Override
    public String toString() {
        return directory.getFileName().toString();
    }
}
