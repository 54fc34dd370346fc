package dev.perennial.internal.cli.command;

import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.settings.SettingLevel;
import dev.perennial.internal.core.settings.ValueParsers;
import java.util.List;
import java.util.Optional;

/** The settings of the command itself. */
public final class CliSettings {
    public enum LogLevel {
        ERROR,
        WARN,
        INFO,
        DEBUG
    }

    public enum LogFormat {
        TEXT,
        JSON
    }

    public static final Setting<Optional<String>> CONFIG = Setting.optional(
            SettingLevel.PROCESS, "config", "FILE", name -> name, "A YAML file whose keys are the names of flags.");
    public static final Setting<LogLevel> LOG_LEVEL = Setting.of(
            SettingLevel.PROCESS,
            "log-level",
            "LEVEL",
            "info",
            ValueParsers.oneOf(LogLevel.class),
            "How much to log: error, warn, info or debug.");
    public static final Setting<LogFormat> LOG_FORMAT = Setting.of(
            SettingLevel.PROCESS,
            "log-format",
            "FORMAT",
            "text",
            ValueParsers.oneOf(LogFormat.class),
            "How lines on standard error are written: text or json.");

    public static final Setting<Optional<String>> QUERIES = Setting.optional(
            SettingLevel.PROCESS,
            "queries",
            "FILE",
            name -> name,
            "What people search for, as query and frequency. Pages whose changes alter the results are revisited more.");

    static final List<Setting<?>> GENERAL = List.of(CONFIG, LOG_LEVEL, LOG_FORMAT);

    private CliSettings() {}
}
