package dev.perennial.internal.cli;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Splitter;
import dev.perennial.internal.cli.command.SettingCatalogue;
import dev.perennial.internal.cli.command.Subcommand;
import dev.perennial.internal.core.order.CrawlOrder;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Writes the completion script for bash and zsh. The build runs it, for the tarball. */
final class ShellCompletion {
    private static final Set<String> PATH_LABELS = Set.of("FILE", "DIR");

    private ShellCompletion() {}

    public static void main(String[] args) throws IOException {
        Files.writeString(Path.of(args[0]), script(SubcommandRegistry.all()));
    }

    static String script(List<Subcommand> commands) {
        CommandSpec root = CommandSpec.create()
                .name("perennial")
                .addOption(OptionSpec.builder("--help").build())
                .addOption(OptionSpec.builder("--version").build());
        for (Subcommand command : commands) {
            CommandSpec spec = root;
            for (String word : Splitter.on(' ').split(SubcommandRegistry.nameOf(command))) {
                spec = childOf(spec, word);
            }
            addOptions(command, spec);
        }
        return AutoComplete.bash("perennial", new CommandLine(root));
    }

    private static CommandSpec childOf(CommandSpec parent, String name) {
        if (!parent.subcommands().containsKey(name)) {
            parent.addSubcommand(
                    name,
                    CommandSpec.create().addOption(OptionSpec.builder("--help").build()));
        }
        return requireNonNull(parent.subcommands().get(name)).getCommandSpec();
    }

    private static void addOptions(Subcommand command, CommandSpec spec) {
        PicocliOptions.specOf(command)
                .options()
                .forEach(option -> spec.addOption(completable(option, choicesOf(option))));
        SettingCatalogue.groupsOf(command.flags()).stream()
                .flatMap(group -> group.settings().stream())
                .forEach(setting -> spec.addOption(completable(PicocliOptions.optionOf(setting), choicesOf(setting))));
    }

    /** picocli leaves out the negated form of a switch, and completes file names only for an option of that type. */
    private static OptionSpec completable(OptionSpec option, List<String> choices) {
        String name = option.longestName();
        if (option.negatable()) {
            return OptionSpec.builder(name, name.replaceFirst("--", "--no-")).build();
        }
        OptionSpec.Builder plain = OptionSpec.builder(option.names());
        if (option.typeInfo().isBoolean()) {
            return plain.build();
        }
        if (PATH_LABELS.contains(option.paramLabel())) {
            return plain.type(Path.class).build();
        }
        // picocli names a shell variable after the label, so options that share one would share their choices.
        plain.type(String.class).paramLabel(name);
        return (choices.isEmpty() ? plain : plain.completionCandidates(choices)).build();
    }

    private static List<String> choicesOf(OptionSpec option) {
        return PicocliOptions.enumOf(option).map(ShellCompletion::namesOf).orElse(List.of());
    }

    private static List<String> choicesOf(Setting<?> setting) {
        Object value = Settings.DEFAULTS.get(setting);
        if (value instanceof CrawlOrder) {
            return List.of("breadth", "backlinks", "pagerank", "topic:");
        }
        return value instanceof Enum<?> constant ? namesOf(constant.getDeclaringClass()) : List.of();
    }

    private static List<String> namesOf(Class<?> type) {
        return Stream.of(type.getEnumConstants())
                .map(constant ->
                        ((Enum<?>) constant).name().toLowerCase(Locale.ROOT).replace('_', '-'))
                .toList();
    }
}
