package dev.perennial.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import dev.perennial.internal.cli.output.CommandInvocation;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** Runs the command in this JVM. See {@link ChildProcess} for signals, kills and several roles at once. */
public final class Perennial {
    /** What a finished command left. */
    public record Result(int status, ByteString outBytes, String err) {
        public String out() {
            return outBytes.toStringUtf8();
        }
    }

    private final Map<String, String> environment = new HashMap<>();
    private final CompletableFuture<Void> stop = new CompletableFuture<>();
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private final ByteArrayOutputStream err = new ByteArrayOutputStream();
    private String input = "";
    private boolean terminal;

    /** Each argument is used as its {@code toString}, so paths and numbers can be passed as they are. */
    public static Result run(Object... args) {
        return new Perennial().execute(args);
    }

    public Perennial withVariable(String name, Object value) {
        environment.put(name, value.toString());
        return this;
    }

    public Perennial withInput(String text) {
        input = text;
        return this;
    }

    public Perennial onTerminal() {
        terminal = true;
        return this;
    }

    public Result execute(Object... args) {
        CommandInvocation invocation = new CommandInvocation(
                environment,
                new ByteArrayInputStream(input.getBytes(UTF_8)),
                new PrintStream(out, true, UTF_8),
                new PrintStream(err, true, UTF_8),
                terminal ? CommandInvocation.Style.TERMINAL : CommandInvocation.Style.PLAIN,
                InstantSource.system(),
                stop::copy);
        int status = Main.run(invocation, Stream.of(args).map(Object::toString).toArray(String[]::new));
        return new Result(status, ByteString.copyFrom(out.toByteArray()), err());
    }

    /** Runs it on a thread of its own. */
    public CompletableFuture<Result> start(Object... args) {
        return CompletableFuture.supplyAsync(() -> execute(args), task -> new Thread(task, "perennial").start());
    }

    /** Does what Ctrl-C would. */
    public void stop() {
        stop.complete(null);
    }

    /** What it has written so far. */
    public String out() {
        return out.toString(UTF_8);
    }

    public String err() {
        return err.toString(UTF_8);
    }
}
