package dev.perennial.internal.cli;

import dev.perennial.internal.cli.command.SettingCatalogue;
import dev.perennial.internal.cli.command.Subcommand;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.settings.ValueParsers;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** Presents settings to picocli as options. */
final class PicocliOptions {
    private PicocliOptions() {}

    /** The command with its own options alone. */
    static CommandSpec specOf(Subcommand command) {
        return CommandSpec.forAnnotatedObject(command).name("perennial " + SubcommandRegistry.nameOf(command));
    }

    static OptionSpec optionOf(Setting<?> setting) {
        OptionSpec.Builder option = OptionSpec.builder("--" + setting.name())
                .description(describe(setting).replace("%", "%%").replace("${", "$${"));
        if (setting.label().isEmpty()) {
            return option.type(Boolean.class)
                    .negatable(setting.defaults().contains("true"))
                    .build();
        }
        return option.paramLabel(setting.label())
                .type(String[].class)
                .arity("1")
                .build();
    }

    /** The values of the flag, none if it was not given. */
    static List<String> valuesOf(Setting<?> setting, ParseResult parsed) {
        OptionSpec option = parsed.matchedOption("--" + setting.name());
        if (option == null) {
            return List.of();
        }
        Object value = option.getValue();
        return value instanceof String[] values ? List.of(values) : List.of(String.valueOf(value));
    }

    static ParseResult parse(CommandLine parser, List<String> args) {
        parser.getCommandSpec()
                .options()
                .forEach(option -> enumOf(option).ifPresent(type -> readAsSettingsDo(parser, type)));
        try {
            return parser.setExpandAtFiles(false)
                    .setOverwrittenOptionsAllowed(true)
                    .parseArgs(args.toArray(String[]::new));
        } catch (UnmatchedArgumentException e) {
            String word = e.getUnmatched().get(0);
            String help = "see '" + parser.getCommandName() + " --help'";
            if (!e.isUnknownOption()) {
                throw new InputException("unexpected argument '" + word + "'; " + help, e);
            }
            String flag = word.split("=", 2)[0];
            if (SettingCatalogue.settings().containsKey(flag.replaceFirst("^--(no-)?", ""))) {
                throw new InputException("this command does not take " + flag + "; " + help, e);
            }
            throw new InputException(
                    "unknown flag " + flag + "; "
                            + SpellingSuggestion.suggestion(
                                            flag,
                                            parser.getCommandSpec().optionsMap().keySet())
                                    .orElse(help),
                    e);
        } catch (ParameterException e) {
            if (e.getCause() instanceof InputException input) {
                String flag = e.getArgSpec() instanceof OptionSpec option ? option.longestName() + ": " : "";
                throw new InputException(flag + input.getMessage(), e);
            }
            throw new InputException(String.valueOf(e.getMessage()), e);
        }
    }

    /** The type of a command's own option, if that is an enum. */
    static Optional<Class<?>> enumOf(OptionSpec option) {
        return Stream.of(option.auxiliaryTypes()).filter(Class::isEnum).findFirst();
    }

    @SuppressWarnings("unchecked") // The caller has found it to be an enum.
    private static <E extends Enum<E>> void readAsSettingsDo(CommandLine parser, Class<?> type) {
        parser.registerConverter((Class<E>) type, ValueParsers.oneOf((Class<E>) type)::apply);
    }

    private static String describe(Setting<?> setting) {
        if (setting.label().isEmpty()) {
            return setting.description() + (setting.defaults().contains("true") ? " (default: on)" : "");
        }
        return setting.description()
                + (setting.repeatable() ? " Repeatable." : "")
                + (setting.defaults().isEmpty() ? "" : " (default: " + String.join(", ", setting.defaults()) + ")");
    }
}
