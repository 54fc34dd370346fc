package dev.perennial.internal.cli.release;

import static com.google.common.base.Preconditions.checkState;

import com.google.common.base.Splitter;
import dev.perennial.internal.cli.Perennial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The commands, flags, defaults, choices, variables and YAML keys, as the help and the error messages show them. */
final class CommandLineFacts {
    private static final Pattern COMMAND = Pattern.compile("(?m)^  ([a-z-]+)  ");
    /** The short name, negation, name, value label and description of one flag. */
    private static final Pattern FLAG =
            Pattern.compile("(?m)^  (?:(-\\w), |    )--(\\[no-])?([a-z-]+)( \\S+)?(.*(?:\\n {10,}.*)*)");

    private static final Pattern DEFAULT =
            Pattern.compile("\\(default: ([^)]*)\\)|Default: (\\d\\S*)\\.|(\\S+) \\(the default\\)");
    private static final Pattern CHOICES = Pattern.compile("is not one of (.*)");
    private static final List<String> TAKE_CRAWL_FLAGS =
            List.of("scheduler", "fetcher", "parser", "estimator", "console", "capture http://127.0.0.1:1/");
    /** Each fails on the last value, before the command starts. */
    private static final List<String> WITH_CHOICES = List.of(
            "crawl --scope",
            "crawl --order",
            "crawl --aim",
            "crawl --estimator",
            "crawl --longevity-method",
            "status --consistency",
            "status --kafka-sasl",
            "status --log-level",
            "status --log-format",
            "capture --strategy",
            "capture --schedule",
            "capture --compare",
            "sites --state",
            "export --format",
            "simulate --synthetic",
            "simulate --synthetic-sitemaps",
            "simulate --every=1d --synthetic=poisson --policy");

    private final Set<String> facts = new TreeSet<>();
    private final Set<String> names = new TreeSet<>();
    private final Path scratch;

    private CommandLineFacts(Path scratch) {
        this.scratch = scratch;
    }

    static Set<String> read(Path scratch) throws IOException {
        CommandLineFacts reader = new CommandLineFacts(scratch);
        COMMAND.matcher(Perennial.run("--help").out())
                .results()
                .forEach(command -> reader.addCommand(command.group(1)));
        TAKE_CRAWL_FLAGS.forEach(reader::addToleratedFlags);
        WITH_CHOICES.forEach(reader::addChoices);
        reader.addVariablesAndKeys();
        Stream.of("-V", "--version", "-h", "help")
                .forEach(word -> reader.facts.add(
                        "exit " + word + " " + Perennial.run(word).status()));
        reader.addJsonLogKeys();
        return reader.facts;
    }

    private void addCommand(String command) {
        facts.add("command " + command);
        FLAG.matcher(Perennial.run(command, "--help").out()).results().forEach(flag -> {
            names.add(flag.group(3));
            String fact = "flag " + command + " --" + flag.group(3);
            // The help may wrap a line after any punctuation.
            String description =
                    flag.group(5).replaceAll("(?<=[-.:])\\n +(?=\\d)", "").replaceAll("\\s+", " ");
            Optional<String> fallback = DEFAULT.matcher(description)
                    .results()
                    .findFirst()
                    .map(match -> match.group(match.group(1) != null ? 1 : match.group(2) != null ? 2 : 3)
                            .replace(" ", ""));
            facts.add(fact
                    + (flag.group(4) == null ? " switch" : " value")
                    + fallback.map(value -> " default " + value).orElse(""));
            if (flag.group(1) != null) {
                facts.add(fact + " short " + flag.group(1));
            }
            if (flag.group(2) != null) {
                facts.add(fact + " negatable");
            }
            if (description.contains("Repeatable")) {
                facts.add(fact + " repeatable");
            }
        });
    }

    /** The parser names the first flag that it does not take, so the command never starts. */
    private void addToleratedFlags(String commandLine) {
        List<String> words = Splitter.on(' ').splitToList(commandLine);
        FLAG.matcher(Perennial.run("crawl", "--help").out()).results().forEach(flag -> {
            String name = "--" + flag.group(3);
            Stream<String> probe = Stream.of(name + (flag.group(4) == null ? "" : "=1"), "--not-a-flag");
            if (Perennial.run(Stream.concat(words.stream(), probe).toArray())
                    .err()
                    .contains("--not-a-flag")) {
                facts.add("accepts " + words.get(0) + " " + name);
            }
        });
    }

    private void addChoices(String commandLine) {
        String error = Perennial.run(
                        Splitter.on(' ').splitToList(commandLine + "=?").toArray())
                .err();
        Matcher choices = CHOICES.matcher(error);
        checkState(choices.find(), "%s lists no choices: %s", commandLine, error);
        Splitter.on(", ").split(choices.group(1)).forEach(choice -> facts.add("choice " + commandLine + " " + choice));
    }

    private void addVariablesAndKeys() throws IOException {
        // An unknown name shows that the probes can still tell.
        names.add("not-a-flag");
        for (String name : names) {
            String variable = "PERENNIAL_" + name.toUpperCase(Locale.ROOT).replace('-', '_');
            addVerdict("variable " + variable, variable, status(new Perennial().withVariable(variable, "?")));
            Path file = Files.writeString(scratch.resolve("settings.yaml"), name + ": '?'\n");
            addVerdict("key " + name, "settings.yaml", status(new Perennial().withVariable("PERENNIAL_CONFIG", file)));
        }
    }

    private String status(Perennial perennial) {
        return perennial.execute("status", "--data", scratch.resolve("absent")).err();
    }

    private void addVerdict(String fact, String source, String error) {
        if (error.contains("is not a known")) {
            facts.add(fact + " unknown");
            return;
        }
        facts.add(fact + " known");
        if (error.contains(source)) {
            facts.add(fact + " refuses a bad value");
        }
    }

    /** A failure at this level logs both a plain message and an event with an exception. */
    private void addJsonLogKeys() {
        Perennial.Result failed =
                Perennial.run("status", "--data", scratch.resolve("absent"), "--log-format=json", "--log-level=debug");
        facts.add("exit without a crawl " + failed.status());
        failed.err()
                .lines()
                .map(JsonFacts::parse)
                .forEach(line -> JsonFacts.types("log " + line.path("level").asText() + " ", line)
                        .forEach(facts::add));
    }
}
