package dev.perennial.internal.archive.retention;

import dev.perennial.internal.core.settings.ConfigLevel;
import dev.perennial.internal.core.settings.SettingLevel;
import dev.perennial.internal.core.settings.Settings;
import java.time.Duration;
import java.util.Collection;
import java.util.Optional;

/**
 * The limits on a page's old versions. A version is removed once it is beyond either, unless it is the current one.
 *
 * @param keep how long a version stays after a newer one has replaced it
 * @param keepVersions how many stay, counting the current one
 */
@ConfigLevel(SettingLevel.COLLECTION)
public record RetentionConfig(Optional<Duration> keep, Optional<Integer> keepVersions) {
    public static final RetentionConfig EVERYTHING = new RetentionConfig(Optional.empty(), Optional.empty());

    public static RetentionConfig from(Settings settings) {
        return new RetentionConfig(settings.get(RetentionSettings.KEEP), settings.get(RetentionSettings.KEEP_VERSIONS));
    }

    /** The tightest limits that keep all that any of these keeps. With none given, that is everything. */
    public static RetentionConfig keepingMost(Collection<RetentionConfig> configs) {
        return configs.stream()
                .reduce((one, other) ->
                        new RetentionConfig(looser(one.keep, other.keep), looser(one.keepVersions, other.keepVersions)))
                .orElse(EVERYTHING);
    }

    public boolean keepsEverything() {
        return equals(EVERYTHING);
    }

    private static <T extends Comparable<T>> Optional<T> looser(Optional<T> one, Optional<T> other) {
        return one.flatMap(first -> other.map(second -> first.compareTo(second) >= 0 ? first : second));
    }
}
