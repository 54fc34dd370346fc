package dev.perennial.internal.core.order;

import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.settings.SettingLevel;
import dev.perennial.internal.core.settings.ValueParsers;
import java.util.List;
import java.util.Optional;

/** Which pages come first, and how many are kept. Schedulers and parsers must be given the same. */
public final class OrderSettings {
    public static final Setting<CrawlOrder> ORDER = Setting.of(
            SettingLevel.COLLECTION,
            "order",
            "ORDER",
            "breadth",
            CrawlOrder::parse,
            "Which new URL is fetched next, and which pages are revisited more: breadth, backlinks, pagerank or topic:WORDS.");

    public static final Setting<Optional<Integer>> MAX_PAGES = Setting.optional(
            SettingLevel.COLLECTION,
            "max-pages",
            "N",
            ValueParsers.integer(1, 2_000_000_000),
            "Most pages to keep. A better page by --order replaces the weakest, whose versions stay in the archive.");

    public static final Setting<Integer> TOPIC_MENTIONS = Setting.of(
            SettingLevel.COLLECTION,
            "topic-mentions",
            "N",
            "10",
            ValueParsers.integer(1, 10_000),
            "Mentions of the topic's words that put a page on the topic if its title has none.");

    public static final Setting<Integer> TOPIC_DISTANCE = Setting.of(
            SettingLevel.COLLECTION,
            "topic-distance",
            "N",
            "2",
            ValueParsers.integer(0, 10),
            "URLs within so many links of a page on the topic go before others.");

    public static final List<Setting<?>> ALL = List.of(ORDER, MAX_PAGES, TOPIC_MENTIONS, TOPIC_DISTANCE);

    private OrderSettings() {}
}
