package dev.perennial.internal.core.order;

import dev.perennial.internal.core.settings.ConfigLevel;
import dev.perennial.internal.core.settings.SettingLevel;
import dev.perennial.internal.core.settings.Settings;
import java.util.Optional;

/** Which pages come first, and how many are kept. */
@ConfigLevel(SettingLevel.COLLECTION)
public record OrderConfig(CrawlOrder order, Optional<Integer> maxPages, int topicMentions, int topicDistance) {

    public static OrderConfig from(Settings settings) {
        return new OrderConfig(
                settings.get(OrderSettings.ORDER),
                settings.get(OrderSettings.MAX_PAGES),
                settings.get(OrderSettings.TOPIC_MENTIONS),
                settings.get(OrderSettings.TOPIC_DISTANCE));
    }
}
