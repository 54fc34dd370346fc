package dev.perennial.internal.archive.storage;

import dev.perennial.internal.core.settings.ConfigLevel;
import dev.perennial.internal.core.settings.SettingLevel;
import dev.perennial.internal.core.settings.Settings;
import java.time.Duration;

/** When one WARC file ends and the next begins. */
@ConfigLevel(SettingLevel.PROCESS)
public record ArchiveConfig(long maxFileBytes, Duration maxFileAge) {

    public static ArchiveConfig from(Settings settings) {
        return new ArchiveConfig(settings.get(WarcSettings.SIZE), settings.get(WarcSettings.AGE));
    }
}
