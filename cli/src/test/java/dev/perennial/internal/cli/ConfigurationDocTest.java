package dev.perennial.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.cli.command.SettingCatalogue;
import dev.perennial.internal.cli.command.Subcommand;
import dev.perennial.internal.core.settings.Setting;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the tables of docs/reference/configuration.md to the catalogue. */
class ConfigurationDocTest {
    private static final String MARKER = "<!-- ConfigurationDocTest generates the rest of this page. -->\n";
    private static final String REGENERATE = "mvn -q -Dquick -pl cli -am test -Dtest=ConfigurationDocTest -Dregenerate";

    @Test
    void listsEveryFlag() throws IOException {
        Path page = Path.of(System.getProperty("perennial.root"), "docs/reference/configuration.md");
        String text = Files.readString(page);
        String expected = text.substring(0, text.indexOf(MARKER)) + MARKER + tables();
        if (Boolean.getBoolean("regenerate")) {
            Files.writeString(page, expected);
        }
        assertThat(Files.readString(page))
                .withFailMessage("%s is out of date. Run: %s", page, REGENERATE)
                .isEqualTo(expected);
    }

    private static String tables() {
        StringBuilder text = new StringBuilder();
        for (SettingCatalogue.Group group : SettingCatalogue.GROUPS) {
            text.append("\n## ").append(group.title()).append("\n\n| Flag | Default | Meaning |\n|---|---|---|\n");
            for (Setting<?> setting : group.settings()) {
                text.append(row(
                        flag(setting.name(), setting.label()),
                        code(String.join(", ", setting.defaults())),
                        setting.description() + (setting.repeatable() ? " Repeatable." : "")));
            }
        }
        text.append("\n## Flags of single commands\n\n| Command | Flag | Meaning |\n|---|---|---|\n");
        for (Subcommand command : SubcommandRegistry.all()) {
            PicocliOptions.specOf(command)
                    .options()
                    .forEach(option -> text.append(row(
                            code(SubcommandRegistry.nameOf(command)),
                            flag(
                                    option.longestName().substring(2),
                                    option.typeInfo().isBoolean() ? "" : option.paramLabel()),
                            String.join(" ", option.description()))));
        }
        return text.toString();
    }

    private static String flag(String name, String label) {
        return code(("--" + name + " " + label).strip());
    }

    private static String code(String text) {
        return text.isEmpty() ? "" : "`" + text + "`";
    }

    private static String row(String... cells) {
        return Stream.of(cells).map(cell -> cell.replace("|", "\\|")).collect(Collectors.joining(" | ", "| ", " |\n"));
    }
}
