package dev.perennial.internal.archive.storage;

import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.settings.SettingLevel;
import dev.perennial.internal.core.settings.ValueParsers;
import java.time.Duration;
import java.util.List;

/** When one WARC file ends and the next begins. */
public final class WarcSettings {
    public static final Setting<Long> SIZE = Setting.of(
            SettingLevel.PROCESS,
            "warc-size",
            "SIZE",
            "1GB",
            WarcSettings::size,
            "Size at which a WARC file is finished.");
    public static final Setting<Duration> AGE = Setting.of(
            SettingLevel.PROCESS,
            "warc-age",
            "DURATION",
            "1d",
            ValueParsers::positiveDuration,
            "Age at which a WARC file is finished.");

    public static final List<Setting<?>> ALL = List.of(SIZE, AGE);

    private WarcSettings() {}

    private static long size(String text) {
        long bytes = ValueParsers.bytes(text);
        if (bytes < 1 << 10) {
            throw new InputException("'" + text + "' is less than 1KiB");
        }
        return bytes;
    }
}
