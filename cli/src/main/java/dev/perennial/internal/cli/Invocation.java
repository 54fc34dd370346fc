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
 */
public record Invocation(
        Map<String, String> environment,
        InputStream in,
        PrintStream out,
        PrintStream err,
        boolean terminal,
        InstantSource clock,
        Supplier<CompletableFuture<Void>> stopSignal) {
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

    /** Tells the operator something, in one line that takes the place of the progress line. */
    public void say(String message) {
        err.print(lineStart() + Printable.of(message) + System.lineSeparator());
    }

    public void complain(String message) {
        say("perennial: " + message);
    }

    /** Shows a line on a terminal until the next one replaces it. Wrapping is off meanwhile, so it stays one line. */
    public void showProgress(String line) {
        err.print(lineStart() + "\033[?7l" + Printable.of(line) + "\033[?7h");
    }

    String lineStart() {
        return terminal ? "\r\033[K" : "";
    }
}
