package dev.perennial.internal.cli;

import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.settings.Setting;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** Presents settings to picocli as options. */
final class Flags {
    private Flags() {}

    /** The command with its own options alone. */
    static CommandSpec specOf(Subcommand command) {
        return CommandSpec.forAnnotatedObject(command).name("perennial " + Subcommands.nameOf(command));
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
        try {
            return parser.setExpandAtFiles(false)
                    .setOverwrittenOptionsAllowed(true)
                    .setCaseInsensitiveEnumValuesAllowed(true)
                    .parseArgs(args.toArray(String[]::new));
        } catch (UnmatchedArgumentException e) {
            String word = e.getUnmatched().get(0);
            String help = "see '" + parser.getCommandName() + " --help'";
            if (!e.isUnknownOption()) {
                throw new InputException("unexpected argument '" + word + "'; " + help, e);
            }
            String flag = word.split("=", 2)[0];
            throw new InputException(
                    "unknown flag " + flag + "; "
                            + Spelling.suggestion(
                                            flag,
                                            parser.getCommandSpec().optionsMap().keySet())
                                    .orElse(help),
                    e);
        } catch (ParameterException e) {
            String reason = e.getCause() instanceof InputException input ? input.getMessage() : e.getMessage();
            throw new InputException(String.valueOf(reason), e);
        }
    }

    private static String describe(Setting<?> setting) {
        boolean showsDefault = !setting.defaults().isEmpty() && !setting.label().isEmpty();
        return setting.description()
                + (setting.repeatable() ? " Repeatable." : "")
                + (showsDefault ? " (default: " + String.join(", ", setting.defaults()) + ")" : "");
    }
}
