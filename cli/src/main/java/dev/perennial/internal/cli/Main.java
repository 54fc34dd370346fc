package dev.perennial.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Throwables;
import com.google.common.io.Resources;
import dev.perennial.internal.cli.command.CliSettings;
import dev.perennial.internal.cli.command.Subcommand;
import dev.perennial.internal.cli.output.CommandInvocation;
import dev.perennial.internal.cli.output.StandardOutput;
import dev.perennial.internal.core.CommandFailedException;
import dev.perennial.internal.core.ConflictException;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.NotFoundException;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.runtime.RuntimeSettings;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import org.slf4j.LoggerFactory;

/** The {@code perennial} command. */
public final class Main {
    private static final int DONE = 0;
    private static final int FAILED = 1;
    private static final int WRONG_USAGE = 2;

    private interface Step {
        int run(CommandInvocation invocation) throws IOException;
    }

    private Main() {}

    public static void main(String[] args) {
        System.setErr(new PrintStream(new StderrToLog(), true, UTF_8));
        System.exit(run(CommandInvocation.ofProcess(System.getenv()), args));
    }

    /** Runs one command to its end and returns its exit status. */
    public static int run(CommandInvocation invocation, String... args) {
        boolean json = ConfigurationReader.readEarly(CliSettings.LOG_FORMAT, List.of(args), invocation.environment())
                .filter(format -> format.strip().equalsIgnoreCase("json"))
                .isPresent();
        return attempt(invocation.withJson(json), caller -> dispatch(caller, List.of(args)));
    }

    private static int attempt(CommandInvocation invocation, Step step) {
        try {
            int status = step.run(invocation);
            invocation.out().flush();
            return status;
        } catch (IOException | RuntimeException | LinkageError e) {
            return explain(e, invocation);
        }
    }

    private static int dispatch(CommandInvocation invocation, List<String> args) throws IOException {
        String name = args.isEmpty() ? "" : args.get(0);
        switch (name) {
            case "" -> {
                invocation.err().print(HelpText.overview());
                return WRONG_USAGE;
            }
            case "-V", "--version" -> invocation.out().println("perennial " + version());
            case "-h", "--help", "help" ->
                invocation.out().print(args.size() > 1 ? helpOn(args.subList(1, args.size())) : HelpText.overview());
            default -> {
                Optional<CommandLookup.Match> match =
                        SubcommandRegistry.lookup().find(args);
                if (match.isPresent()) {
                    return execute(match.get().command(), match.get().args(), invocation);
                }
                if (args.size() == 1) {
                    invocation.err().print(helpOn(args));
                    return WRONG_USAGE;
                }
                invocation.out().print(helpOn(args));
            }
        }
        return DONE;
    }

    private static String helpOn(List<String> words) {
        CommandLookup lookup = SubcommandRegistry.lookup();
        return lookup.find(words)
                .map(match -> HelpText.of(match.command()))
                .orElseGet(() -> HelpText.ofGroup(words.get(0), lookup.verbsOf(words.get(0))));
    }

    private static int execute(Subcommand command, List<String> args, CommandInvocation invocation) throws IOException {
        if (args.stream()
                .takeWhile(arg -> !arg.equals("--"))
                .anyMatch(arg -> arg.equals("--help") || arg.equals("-h"))) {
            invocation.out().print(HelpText.of(command));
            return DONE;
        }
        ConfigurationReader.Result configuration = ConfigurationReader.read(command, args, invocation.environment());
        Settings settings = configuration.settings();
        // The format may have come from the configuration file.
        return attempt(
                invocation.withJson(settings.get(CliSettings.LOG_FORMAT) == CliSettings.LogFormat.JSON), caller -> {
                    LoggingSetup.start(caller, settings.get(CliSettings.LOG_LEVEL));
                    if (!configuration.unusedFlags().isEmpty()) {
                        caller.say("'perennial " + SubcommandRegistry.nameOf(command) + "' has no use for "
                                + String.join(", ", configuration.unusedFlags()) + ".");
                    }
                    boolean usesPlugins = command.flags().contains(RuntimeSettings.PLUGINS);
                    command.run(usesPlugins ? RuntimeSettings.loadPlugins(settings) : settings, caller);
                    return DONE;
                });
    }

    private static int explain(Throwable thrown, CommandInvocation invocation) {
        Throwable e = thrown;
        while ((e instanceof CompletionException || e instanceof UncheckedIOException) && e.getCause() != null) {
            e = e.getCause();
        }
        if (e instanceof StandardOutput.BrokenPipeException) {
            return DONE;
        }
        flushResults(invocation);
        if (e instanceof InputException
                || e instanceof UnavailableException
                || e instanceof CommandFailedException
                || e instanceof NotFoundException
                || e instanceof ConflictException) {
            invocation.complain(String.valueOf(e.getMessage()));
        } else {
            invocation.complain(Throwables.getRootCause(e) + " (--log-level debug shows where)");
        }
        LoggerFactory.getLogger(Main.class).debug("The command failed", e);
        return e instanceof InputException ? WRONG_USAGE : FAILED;
    }

    private static void flushResults(CommandInvocation invocation) {
        try {
            invocation.out().flush();
        } catch (UncheckedIOException e) {
            LoggerFactory.getLogger(Main.class).debug("Results were lost", e);
        }
    }

    private static String version() throws IOException {
        return Resources.toString(Resources.getResource(Main.class, "version.txt"), UTF_8)
                .strip();
    }
}
