package dev.perennial.internal.cli;

import com.google.common.base.Strings;
import dev.perennial.internal.cli.command.SettingCatalogue;
import dev.perennial.internal.cli.command.Subcommand;
import java.util.List;
import java.util.stream.Collectors;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Model.ArgGroupSpec;
import picocli.CommandLine.Model.CommandSpec;

/** The texts of {@code --help}. */
final class HelpText {
    private HelpText() {}

    static String overview() {
        return """
                Usage: perennial COMMAND [OPTIONS]
                Keeps a copy of a part of the web current. Start with 'perennial crawl URL'.

                %s
                'perennial COMMAND --help' lists a command's flags, and --version prints the version.
                """.formatted(listOf(SubcommandRegistry.all()));
    }

    static String ofGroup(String group, List<Subcommand> verbs) {
        return """
                Usage: perennial %1$s VERB [OPTIONS]

                %2$s
                'perennial %1$s VERB --help' lists a verb's flags.
                """.formatted(group, listOf(verbs));
    }

    private static String listOf(List<Subcommand> commands) {
        int width = commands.stream()
                .mapToInt(command -> SubcommandRegistry.nameOf(command).length())
                .max()
                .orElse(0);
        return commands.stream()
                .map(command -> command.getClass().getAnnotation(Command.class))
                .map(about -> "  " + Strings.padEnd(about.name(), width + 2, ' ') + about.description()[0] + "\n")
                .collect(Collectors.joining());
    }

    static String of(Subcommand command) {
        CommandSpec spec = PicocliOptions.specOf(command);
        int order = 0;
        for (SettingCatalogue.Group group : SettingCatalogue.groupsOf(command.flags())) {
            ArgGroupSpec.Builder section = ArgGroupSpec.builder()
                    .heading("%n" + group.title() + ":%n")
                    .validate(false)
                    .order(order++);
            group.settings().forEach(setting -> section.addArg(PicocliOptions.optionOf(setting)));
            spec.addArgGroup(section.build());
        }
        spec.usageMessage()
                .abbreviateSynopsis(true)
                .sortOptions(false)
                .width(100)
                .longOptionsMaxWidth(28)
                .footer("%nEvery flag is also a key of the --config file and a variable such as PERENNIAL_LOG_LEVEL.");
        return new CommandLine(spec).setSeparator(" ").getUsageMessage(Ansi.OFF);
    }
}
