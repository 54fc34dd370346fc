package dev.perennial.internal.content;

import dev.perennial.internal.core.settings.ConfigLevel;
import dev.perennial.internal.core.settings.SettingLevel;
import dev.perennial.internal.core.settings.Settings;
import java.util.List;
import org.jsoup.select.Evaluator;

/** Which text of a page counts. */
@ConfigLevel(SettingLevel.COLLECTION)
public record ContentConfig(List<Evaluator> watched, List<Evaluator> ignored) {

    public static ContentConfig from(Settings settings) {
        return new ContentConfig(settings.get(ContentSettings.WATCH), settings.get(ContentSettings.IGNORE));
    }

    public ContentConfig withoutSelectors() {
        return new ContentConfig(List.of(), List.of());
    }
}
