package dev.perennial.internal.cli;

import dev.perennial.internal.cli.command.SettingCatalogue;
import dev.perennial.internal.core.settings.Settings;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads a command line and its environment as the product does, without running the command. */
public final class CommandLines {
    private CommandLines() {}

    public static Settings settingsOf(List<String> words, Map<String, String> environment) {
        CommandLookup.Match match = SubcommandRegistry.lookup().find(words).orElseThrow();
        return ConfigurationReader.read(match.command(), match.args(), environment)
                .settings();
    }

    /** The settings that some flags of storage stand for. */
    public static Settings storageOf(List<Object> flags) {
        return ConfigurationReader.read(
                        SubcommandRegistry.named("status"),
                        flags.stream().map(Object::toString).toList(),
                        Map.of())
                .settings();
    }

    /** The flags that every command knows, without their dashes. */
    public static Set<String> settingNames() {
        return SettingCatalogue.settings().keySet();
    }
}
