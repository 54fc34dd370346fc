package dev.perennial.internal.content;

import dev.perennial.api.ContentExtractor;
import dev.perennial.internal.content.watch.PartSelector;
import dev.perennial.internal.content.watch.WatchCondition;
import dev.perennial.internal.core.plugin.Plugin;
import dev.perennial.internal.core.settings.ConfigLevel;
import dev.perennial.internal.core.settings.SettingLevel;
import dev.perennial.internal.core.settings.Settings;
import java.util.List;
import java.util.Objects;

/** How the text of a page is read, and which of it counts. */
@ConfigLevel(SettingLevel.COLLECTION)
public record ContentConfig(
        List<PartSelector> watched,
        List<PartSelector> ignored,
        List<WatchCondition> conditions,
        List<Plugin<ContentExtractor>> extractors) {

    /** No selectors and no plug-ins. */
    static final ContentConfig BUILT_IN = new ContentConfig(List.of(), List.of(), List.of(), List.of());

    public static ContentConfig from(Settings settings) {
        return new ContentConfig(
                settings.get(ContentSettings.WATCH),
                settings.get(ContentSettings.IGNORE),
                settings.get(ContentSettings.WHEN),
                settings.plugins().extractors());
    }

    /** The same for equal selectors, in every process. */
    public int selectorsHash() {
        return Objects.hash(watched.toString(), ignored.toString())
                + (conditions.isEmpty() ? 0 : conditions.toString().hashCode());
    }

    public ContentConfig withoutSelectors() {
        return new ContentConfig(List.of(), List.of(), List.of(), extractors);
    }
}
