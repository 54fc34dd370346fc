package dev.perennial.internal.cli;

import static dev.perennial.internal.cli.SubcommandRegistry.nameOf;

import dev.perennial.internal.cli.command.Subcommand;
import dev.perennial.internal.core.InputException;
import java.util.List;
import java.util.Optional;

/**
 * Finds the command that the first words of a command line name. A name is one word, or a group and a verb as in "token
 * add". A group exists as soon as a command is named after it.
 */
record CommandLookup(List<Subcommand> commands) {
    /** @param args the words after the command's name */
    record Match(Subcommand command, List<String> args) {}

    /** Empty if the words name a group and ask for no more than its help. */
    Optional<Match> find(List<String> words) {
        String first = words.get(0);
        String second = words.size() > 1 ? words.get(1) : "";
        Optional<Match> match = match(first + " " + second, words, 2).or(() -> match(first, words, 1));
        if (match.isPresent()) {
            return match;
        }
        if (verbsOf(first).isEmpty()) {
            throw unknownCommand(first);
        }
        if (List.of("", "-h", "--help", "help").contains(second)) {
            return Optional.empty();
        }
        throw unknownVerb(first, second);
    }

    List<Subcommand> verbsOf(String group) {
        return commands.stream()
                .filter(command -> nameOf(command).startsWith(group + " "))
                .toList();
    }

    private Optional<Match> match(String name, List<String> words, int length) {
        return commands.stream()
                .filter(command -> nameOf(command).equals(name))
                .findFirst()
                .map(command -> new Match(command, words.subList(length, words.size())));
    }

    private InputException unknownCommand(String name) {
        if (name.startsWith("-")) {
            return new InputException("the command must come before " + name + "; see 'perennial --help'");
        }
        List<String> names = commands.stream()
                .map(command -> nameOf(command).replaceFirst(" .*", ""))
                .toList();
        return new InputException("unknown command '" + name + "'; "
                + SpellingSuggestion.suggestion(name, names).orElse("see 'perennial --help'"));
    }

    private InputException unknownVerb(String group, String verb) {
        List<String> verbs = verbsOf(group).stream()
                .map(command -> nameOf(command).substring(group.length() + 1))
                .toList();
        String choices = "one of " + String.join(", ", verbs);
        if (verb.startsWith("-")) {
            return new InputException("'perennial " + group + "' needs " + choices + " before " + verb);
        }
        return new InputException("unknown command '" + group + " " + verb + "'; "
                + SpellingSuggestion.suggestion(verb, verbs).orElse("use " + choices));
    }
}
