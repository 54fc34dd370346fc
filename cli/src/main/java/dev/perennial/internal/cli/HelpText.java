package dev.perennial.internal.cli;

import dev.perennial.internal.cli.command.SettingCatalogue;
import dev.perennial.internal.cli.command.Subcommand;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Model.ArgGroupSpec;
import picocli.CommandLine.Model.CommandSpec;

/** The texts of {@code --help}. */
final class HelpText {
    private HelpText() {}

    static String overview() {
        StringBuilder text = new StringBuilder("""
                Usage: perennial COMMAND [OPTIONS]
                Keeps a copy of a part of the web current. Start with 'perennial crawl URL'.

                """);
        for (Subcommand command : SubcommandRegistry.all()) {
            Command about = command.getClass().getAnnotation(Command.class);
            text.append(String.format("  %-13s %s%n", about.name(), about.description()[0]));
        }
        return text.append("\n'perennial COMMAND --help' lists a command's flags, and --version prints the version.\n")
                .toString();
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
