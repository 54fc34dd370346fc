package dev.perennial.internal.archive.retention;

import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.settings.SettingLevel;
import dev.perennial.internal.core.settings.ValueParsers;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** How many old versions are kept, and for how long. */
public final class RetentionSettings {
    public static final Setting<Optional<Duration>> KEEP = Setting.optional(
            SettingLevel.COLLECTION,
            "keep",
            "DURATION",
            ValueParsers::positiveDuration,
            "Remove a version from the archive this long after a newer one replaced it. Without it, age removes none.");
    public static final Setting<Optional<Integer>> KEEP_VERSIONS = Setting.optional(
            SettingLevel.COLLECTION,
            "keep-versions",
            "N",
            ValueParsers.integer(1, Integer.MAX_VALUE),
            "Keep at most so many versions of a page, counting the current one. Without it, there is no limit.");

    public static final List<Setting<?>> ALL = List.of(KEEP, KEEP_VERSIONS);

    private RetentionSettings() {}
}
