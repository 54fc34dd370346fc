package dev.perennial.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.perennial.internal.cli.command.CliSettings;
import dev.perennial.internal.cli.command.Subcommand;
import dev.perennial.internal.cli.output.CommandInvocation;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine.Command;

class CommandLookupTest {
    private abstract static class Example implements Subcommand {
        @Override
        public Set<Setting<?>> flags() {
            return Set.of(CliSettings.LOG_LEVEL);
        }

        @Override
        public void run(Settings settings, CommandInvocation invocation) {
            throw new AssertionError("looking a command up must not run it");
        }
    }

    @Command(name = "note add", description = "Add a note.")
    private static final class Add extends Example {}

    @Command(name = "note remove", description = "Remove a note.")
    private static final class Remove extends Example {}

    private final CommandLookup lookup = new CommandLookup(List.of(new Add(), new Remove()));

    @Test
    void aVerbGetsTheWordsAfterItAndAGroupListsItsVerbs() {
        CommandLookup.Match match =
                lookup.find(List.of("note", "remove", "add")).orElseThrow();
        assertThat(match.command()).isInstanceOf(Remove.class);
        assertThat(match.args()).containsExactly("add");
        assertThat(HelpText.of(match.command())).startsWith("Usage: perennial note remove");
        assertThat(lookup.find(List.of("note"))).isEmpty();
        assertThat(lookup.find(List.of("note", "--help"))).isEmpty();
        assertThat(HelpText.ofGroup("note", lookup.verbsOf("note")))
                .contains("\n  note add     Add a note.\n  note remove  Remove a note.\n");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "ntoe add | unknown command 'ntoe'; did you mean note?",
                "note remvoe | unknown command 'note remvoe'; did you mean remove?",
                "note shuffle | unknown command 'note shuffle'; use one of add, remove",
                "note --data add | 'perennial note' needs one of add, remove before --data"
            })
    void aMistakeIsNamed(String line, String message) {
        assertThatThrownBy(() -> lookup.find(List.of(line.split(" "))))
                .isInstanceOf(InputException.class)
                .hasMessage(message);
    }

    @ParameterizedTest
    @CsvSource({"no, note", "note re, remove", "note add --log, --log-level", "note add --log-level d, debug"})
    void bashCompletesGroupsVerbsAndFlags(String typed, String expected, @TempDir Path directory) throws IOException {
        Path script = Files.writeString(directory.resolve("completion"), ShellCompletion.script(lookup.commands()));
        String complete = "source \"$0\"; COMP_LINE=\"perennial $1\"; COMP_WORDS=($COMP_LINE);"
                + " COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _complete_perennial; echo \"${COMPREPLY[@]}\"";
        Process bash = new ProcessBuilder("bash", "-c", complete, script.toString(), typed).start();
        assertThat(new String(bash.getInputStream().readAllBytes(), UTF_8).strip())
                .isEqualTo(expected);
    }
}
