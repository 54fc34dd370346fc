package dev.perennial.internal.runtime;

import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.settings.SettingLevel;
import dev.perennial.internal.core.settings.ValueParsers;
import java.time.Duration;
import java.util.Optional;

/** The settings of a process as a whole. */
public final class RuntimeSettings {
    public static final Setting<Optional<Duration>> FOR = Setting.optional(
            SettingLevel.PROCESS, "for", "DURATION", ValueParsers::positiveDuration, "Stop after this long.");

    private RuntimeSettings() {}
}
