package dev.perennial.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.perennial.internal.core.text.Printable;
import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.PrintStream;
import java.time.InstantSource;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * What a command has of the world around it.
 *
 * @param out for results. It is buffered until the command ends, so flush it before waiting.
 * @param err for progress and logs
 * @param terminal whether a person is watching {@code err}
 * @param stopSignal gives a future that completes on Ctrl-C or SIGTERM. Until it is called, they end the process at once.
 * @param json whether every line on {@code err} is to be a JSON object
 */
public record Invocation(
        Map<String, String> environment,
        InputStream in,
        PrintStream out,
        PrintStream err,
        boolean terminal,
        InstantSource clock,
        Supplier<CompletableFuture<Void>> stopSignal,
        boolean json) {

    public Invocation(
            Map<String, String> environment,
            InputStream in,
            PrintStream out,
            PrintStream err,
            boolean terminal,
            InstantSource clock,
            Supplier<CompletableFuture<Void>> stopSignal) {
        this(environment, in, out, err, terminal, clock, stopSignal, false);
    }

    static Invocation ofProcess(Map<String, String> environment) {
        return new Invocation(
                environment,
                System.in,
                new PrintStream(new BufferedOutputStream(new StandardOutput(), 1 << 16), false, UTF_8),
                new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8),
                Boolean.getBoolean("perennial.terminal"),
                InstantSource.system(),
                Signals::trap);
    }

    /** A live progress line would not be JSON, so there is then no terminal. */
    Invocation withJson(boolean wanted) {
        return wanted ? new Invocation(environment, in, out, err, false, clock, stopSignal, true) : this;
    }

    /** Tells the operator something, in one line that takes the place of the progress line. */
    public void say(String message) {
        writeLine(json ? new JsonLine(clock.instant(), "INFO", message).toString() : Printable.of(message));
    }

    public void complain(String message) {
        writeLine(
                json
                        ? new JsonLine(clock.instant(), "ERROR", message).toString()
                        : Printable.of("perennial: " + message));
    }

    void writeLine(String line) {
        err.print(lineStart() + line + System.lineSeparator());
    }

    /** Shows a line on a terminal until the next one replaces it. Wrapping is off meanwhile, so it stays one line. */
    public void showProgress(String line) {
        err.print(lineStart() + "\033[?7l" + Printable.of(line) + "\033[?7h");
    }

    String lineStart() {
        return terminal ? "\r\033[K" : "";
    }
}
