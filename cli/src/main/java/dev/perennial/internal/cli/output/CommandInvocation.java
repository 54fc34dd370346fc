package dev.perennial.internal.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.core.text.PrintableText;
import dev.perennial.internal.runtime.ProcessContext;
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
 * @param style how lines are written to {@code err}
 * @param stopSignal gives a future that completes on Ctrl-C or SIGTERM. Until it is called, they end the process at once.
 */
public record CommandInvocation(
        Map<String, String> environment,
        InputStream in,
        PrintStream out,
        PrintStream err,
        Style style,
        InstantSource clock,
        Supplier<CompletableFuture<Void>> stopSignal) {

    public enum Style {
        /** For a person who is watching, with a live progress line. */
        TERMINAL,
        PLAIN,
        /** Every line is a JSON object. */
        JSON
    }

    public static CommandInvocation ofProcess(Map<String, String> environment) {
        return new CommandInvocation(
                environment,
                System.in,
                new PrintStream(new BufferedOutputStream(new StandardOutput(), 1 << 16), false, UTF_8),
                new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8),
                Boolean.getBoolean("perennial.terminal") ? Style.TERMINAL : Style.PLAIN,
                InstantSource.system(),
                StopSignals::trap);
    }

    public ProcessContext processContext(Settings settings) {
        return new ProcessContext(settings, clock, stopSignal, this::say);
    }

    public boolean terminal() {
        return style == Style.TERMINAL;
    }

    public boolean json() {
        return style == Style.JSON;
    }

    public CommandInvocation withJson(boolean wanted) {
        return wanted ? new CommandInvocation(environment, in, out, err, Style.JSON, clock, stopSignal) : this;
    }

    /** Tells the operator something, in one line that takes the place of the progress line. */
    public void say(String message) {
        writeLine(json() ? new JsonLine(clock.instant(), "INFO", message).toString() : PrintableText.of(message));
    }

    public void complain(String message) {
        writeLine(
                json()
                        ? new JsonLine(clock.instant(), "ERROR", message).toString()
                        : PrintableText.of("perennial: " + message));
    }

    public void writeLine(String line) {
        err.print(lineStart() + line + System.lineSeparator());
    }

    /** Shows a line on a terminal until the next one replaces it. Wrapping is off meanwhile, so it stays one line. */
    public void showProgress(String line) {
        err.print(lineStart() + "\033[?7l" + PrintableText.of(line) + "\033[?7h");
    }

    private String lineStart() {
        return terminal() ? "\r\033[K" : "";
    }
}
