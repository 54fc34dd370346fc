package dev.perennial.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.Configurator;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.IThrowableProxy;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.Appender;
import ch.qos.logback.core.UnsynchronizedAppenderBase;
import ch.qos.logback.core.spi.ContextAwareBase;
import com.google.common.base.Ascii;
import dev.perennial.internal.cli.command.CliSettings;
import dev.perennial.internal.cli.output.CommandInvocation;
import dev.perennial.internal.cli.output.JsonLine;
import dev.perennial.internal.core.text.PrintableText;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs one line an event to standard error. Logback finds this class as a service, which spares it a search for XML. */
public final class LoggingSetup extends ContextAwareBase implements Configurator {
    private static final int LONGEST_TEXT = 4000;

    /** These warn of every retry and broken connection, which Perennial reports better itself. */
    private static final List<String> NOISY_LIBRARIES =
            List.of("org.apache.kafka", "com.datastax", "io.netty", "io.vertx");

    @Override
    public ExecutionStatus configure(LoggerContext context) {
        // System.err itself leads here.
        route(
                context,
                new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8)::println,
                Level.WARN,
                false);
        return ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY;
    }

    static void start(CommandInvocation invocation, CliSettings.LogLevel level) {
        if (LoggerFactory.getILoggerFactory() instanceof LoggerContext context) {
            route(context, invocation::writeLine, Level.toLevel(level.name()), invocation.json());
        }
    }

    private static void route(LoggerContext context, Consumer<String> lines, Level level, boolean json) {
        boolean debug = level.equals(Level.DEBUG);
        Appender<ILoggingEvent> appender = json ? new JsonAppender(lines) : new LineAppender(lines, debug);
        appender.setContext(context);
        appender.start();
        var root = context.getLogger(Logger.ROOT_LOGGER_NAME);
        root.detachAndStopAllAppenders();
        root.addAppender(appender);
        root.setLevel(level.isGreaterOrEqual(Level.WARN) ? level : Level.WARN);
        context.getLogger("dev.perennial").setLevel(level);
        NOISY_LIBRARIES.forEach(library -> context.getLogger(library).setLevel(debug ? Level.WARN : Level.ERROR));
        // Cassandra's driver sometimes completes a promise as it closes, after its event loop has ended.
        context.getLogger("io.netty.util.concurrent.DefaultPromise.rejectedExecution")
                .setLevel(Level.OFF);
        // It quotes every odd line of every robots.txt.
        context.getLogger("crawlercommons").setLevel(Level.OFF);
    }

    private static final class JsonAppender extends UnsynchronizedAppenderBase<ILoggingEvent> {
        private final Consumer<String> lines;

        JsonAppender(Consumer<String> lines) {
            this.lines = lines;
        }

        @Override
        protected void append(ILoggingEvent event) {
            JsonLine line = new JsonLine(
                            event.getInstant(), event.getLevel().toString(), cut(event.getFormattedMessage()))
                    .with("logger", event.getLoggerName())
                    .with("thread", event.getThreadName());
            if (event.getThrowableProxy() != null) {
                line.with("exception", cut(ThrowableProxyUtil.asString(event.getThrowableProxy())));
            }
            lines.accept(line.toString());
        }

        private static String cut(@Nullable String text) {
            return Ascii.truncate(String.valueOf(text), LONGEST_TEXT, "...");
        }
    }

    private static final class LineAppender extends UnsynchronizedAppenderBase<ILoggingEvent> {
        private final Consumer<String> lines;
        private final boolean stackTraces;

        LineAppender(Consumer<String> lines, boolean stackTraces) {
            this.lines = lines;
            this.stackTraces = stackTraces;
        }

        @Override
        protected void append(ILoggingEvent event) {
            IThrowableProxy thrown = event.getThrowableProxy();
            String cause = thrown == null ? "" : ": " + thrown.getClassName() + ": " + thrown.getMessage();
            lines.accept(event.getInstant().truncatedTo(ChronoUnit.SECONDS) + " " + event.getLevel() + " "
                    + PrintableText.of(event.getFormattedMessage() + cause, LONGEST_TEXT));
            if (thrown != null && stackTraces) {
                ThrowableProxyUtil.asString(thrown)
                        .lines()
                        .forEach(line -> lines.accept("    " + PrintableText.of(line.strip())));
            }
        }
    }
}
