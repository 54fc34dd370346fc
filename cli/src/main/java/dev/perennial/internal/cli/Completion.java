package dev.perennial.internal.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Writes the completion script for bash and zsh. The build runs it, for the tarball. */
final class Completion {
    private static final Set<String> PATH_LABELS = Set.of("FILE", "DIR");

    private Completion() {}

    public static void main(String[] args) throws IOException {
        Files.writeString(Path.of(args[0]), script());
    }

    private static String script() {
        CommandSpec root = CommandSpec.create()
                .name("perennial")
                .addOption(OptionSpec.builder("--help").build())
                .addOption(OptionSpec.builder("--version").build());
        for (Subcommand command : Subcommands.all()) {
            List<OptionSpec> options = new ArrayList<>(Flags.specOf(command).options());
            command.flags().forEach(group -> group.settings().forEach(setting -> options.add(Flags.optionOf(setting))));
            CommandSpec spec =
                    CommandSpec.create().addOption(OptionSpec.builder("--help").build());
            options.forEach(option -> spec.addOption(completable(option)));
            root.addSubcommand(Subcommands.nameOf(command), spec);
        }
        return AutoComplete.bash("perennial", new CommandLine(root));
    }

    /** picocli leaves out the negated form of a switch, and completes file names only for an option of that type. */
    private static OptionSpec completable(OptionSpec option) {
        String name = option.longestName();
        if (option.negatable()) {
            return OptionSpec.builder(name, name.replaceFirst("--", "--no-")).build();
        }
        return PATH_LABELS.contains(option.paramLabel())
                ? OptionSpec.builder(name).type(Path.class).build()
                : option.toBuilder().build();
    }
}
