package dev.perennial.internal.cli;

import com.google.common.base.Splitter;
import dev.perennial.internal.cli.command.CliSettings;
import dev.perennial.internal.cli.command.FlagSets;
import dev.perennial.internal.cli.command.SettingCatalogue;
import dev.perennial.internal.cli.command.Subcommand;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.core.settings.ValueParsers;
import dev.perennial.internal.runtime.StoredCollections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/** Merges the three sources of settings. For each setting a flag replaces a variable, which replaces the file's value. */
final class ConfigurationReader {
    /** The values of one setting, and where they came from in the words of an error message. */
    record Given(String source, List<String> values) {}

    /** @param unusedFlags those that were typed and have no effect on the command */
    record Result(Settings settings, Set<String> unusedFlags) {}

    private static final String PREFIX = "PERENNIAL_";

    /** Kubernetes and Docker make these for every service whose name starts with "perennial". */
    private static final Pattern INJECTED =
            Pattern.compile(".*_(SERVICE_HOST|SERVICE_PORT(_.+)?|PORT(_\\d+_(TCP|UDP|SCTP).*)?)");

    private final Map<String, Setting<?>> catalogue = SettingCatalogue.settings();
    private final Map<String, Given> given = new TreeMap<>();
    private final Set<String> unusedFlags = new TreeSet<>();

    private ConfigurationReader() {}

    /** Also fills in the command's own fields. */
    static Result read(Subcommand command, List<String> args, Map<String, String> environment) {
        ConfigurationReader reader = new ConfigurationReader();
        readEarly(CliSettings.CONFIG, args, environment).ifPresent(reader::addFile);
        reader.addVariables(environment);
        if (command.takesOnlyTypedArguments()) {
            reader.given
                    .keySet()
                    .removeIf(name -> !reader.catalogue.containsKey(name)
                            || StoredCollections.SETTINGS.contains(reader.catalogue.get(name)));
        }
        reader.addFlags(command, args);
        Settings settings = command.withDefaults(reader.settings());
        CrawlSettings.checkIntervals(settings);
        return new Result(settings, reader.unusedFlags);
    }

    /**
     * Finds a flag or variable ahead of parsing: the file may supply an option that the parser requires, and the log's
     * format applies to the parser's errors.
     */
    static Optional<String> readEarly(Setting<?> setting, List<String> args, Map<String, String> environment) {
        String flag = "--" + setting.name();
        String value = environment.getOrDefault(variableOf(setting.name()), "");
        for (int i = 0; i < args.size() && !args.get(i).equals("--"); i++) {
            if (args.get(i).equals(flag) && i + 1 < args.size()) {
                value = args.get(i + 1);
            } else if (args.get(i).startsWith(flag + "=")) {
                value = args.get(i).substring(flag.length() + 1);
            }
        }
        return value.isEmpty() ? Optional.empty() : Optional.of(value);
    }

    private void addFile(String file) {
        ConfigFile.read(file).forEach((key, value) -> {
            if (key.equals(CliSettings.CONFIG.name())) {
                throw new InputException(value.source() + ": one configuration file cannot name another");
            }
            if (!isKnown(key)) {
                throw new InputException(value.source() + " is not a known key" + hint(key, knownNames().stream()));
            }
            Setting<?> setting = catalogue.get(key);
            if (value.values().size() > 1 && (setting == null || !setting.repeatable())) {
                throw new InputException(value.source() + " takes one value, not a list");
            }
            given.put(key, value);
        });
    }

    private void addVariables(Map<String, String> environment) {
        new TreeMap<>(environment).forEach((variable, value) -> {
            if (!variable.startsWith(PREFIX) || value.isBlank()) {
                return;
            }
            String name =
                    variable.substring(PREFIX.length()).toLowerCase(Locale.ROOT).replace('_', '-');
            if (isKnown(name)) {
                Setting<?> setting = catalogue.get(name);
                boolean list = setting != null && setting.repeatable();
                given.put(
                        name,
                        new Given(
                                variable,
                                list
                                        ? Splitter.on('\n')
                                                .trimResults()
                                                .omitEmptyStrings()
                                                .splitToList(value)
                                        : List.of(value)));
            } else if (!INJECTED.matcher(variable).matches()) {
                throw new InputException(variable + " is not a known variable"
                        + hint(variable, knownNames().stream().map(ConfigurationReader::variableOf)));
            }
        });
    }

    private void addFlags(Subcommand command, List<String> args) {
        Set<Setting<?>> flags = command.toleratesCrawlFlags() ? FlagSets.CRAWL : command.flags();
        CommandSpec spec = PicocliOptions.specOf(command);
        spec.defaultValueProvider(this::valueOfOwnOption);
        flags.forEach(setting -> spec.addOption(PicocliOptions.optionOf(setting)));
        ParseResult parsed = PicocliOptions.parse(new CommandLine(spec), args);
        for (Setting<?> setting : flags) {
            List<String> values = PicocliOptions.valuesOf(setting, parsed);
            if (!values.isEmpty()) {
                given.put(setting.name(), new Given("--" + setting.name(), values));
                if (!command.flags().contains(setting)) {
                    unusedFlags.add("--" + setting.name());
                }
            }
        }
    }

    private @Nullable String valueOfOwnOption(ArgSpec argument) {
        String name = argument instanceof OptionSpec option ? nameOf(option) : "";
        Given value = catalogue.containsKey(name) ? null : given.get(name);
        if (value == null || value.values().isEmpty()) {
            return null;
        }
        String text = value.values().get(0);
        return argument.typeInfo().isBoolean() ? String.valueOf(ValueParsers.bool(text)) : text;
    }

    private Settings settings() {
        Settings settings = Settings.DEFAULTS;
        for (Map.Entry<String, Given> entry : given.entrySet()) {
            Setting<?> setting = catalogue.get(entry.getKey());
            if (setting != null && !entry.getValue().values().isEmpty()) {
                settings = with(settings, setting, entry.getValue());
            }
        }
        return settings;
    }

    /** Commas separate the values of a list wherever they cannot be part of one. */
    private static Settings with(Settings settings, Setting<?> setting, Given given) {
        try {
            return settings.with(setting, given.values());
        } catch (InputException e) {
            List<String> parts = Splitter.on(',').trimResults().splitToList(String.join(",", given.values()));
            boolean plainWords = parts.stream().allMatch(part -> part.matches("[\\w.:/=*-]+"));
            if (setting.repeatable()
                    && plainWords
                    && parts.size() > given.values().size()) {
                return with(settings, setting, new Given(given.source(), parts));
            }
            throw new InputException(
                    given.source() + ": "
                            + Objects.requireNonNullElse(e.getCause(), e).getMessage(),
                    e);
        }
    }

    private boolean isKnown(String name) {
        return catalogue.containsKey(name) || knownNames().contains(name);
    }

    /** One file or environment serves every command, so the options of all of them are known. */
    private Set<String> knownNames() {
        Set<String> names = new HashSet<>(catalogue.keySet());
        SubcommandRegistry.all()
                .forEach(command ->
                        PicocliOptions.specOf(command).options().forEach(option -> names.add(nameOf(option))));
        return names;
    }

    private static String nameOf(OptionSpec option) {
        return option.longestName().replaceFirst("^-+", "");
    }

    private static String variableOf(String name) {
        return PREFIX + name.toUpperCase(Locale.ROOT).replace('-', '_');
    }

    private static String hint(String typed, Stream<String> known) {
        return SpellingSuggestion.suggestion(typed, known.toList())
                .map(suggestion -> "; " + suggestion)
                .orElse("");
    }
}
