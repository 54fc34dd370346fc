package dev.perennial.internal.content;

import dev.perennial.internal.content.watch.PartSelector;
import dev.perennial.internal.content.watch.WatchCondition;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.settings.SettingLevel;
import java.util.List;

/** The settings that decide which text of a page counts for change detection. */
public final class ContentSettings {
    public static final Setting<List<PartSelector>> WATCH = Setting.repeated(
            SettingLevel.COLLECTION,
            "watch",
            "SELECTOR",
            PartSelector::parse,
            "On pages where this CSS, XPath or JSONPath selector matches, report every change inside it and no other.");
    public static final Setting<List<PartSelector>> IGNORE = Setting.repeated(
            SettingLevel.COLLECTION,
            "ignore",
            "SELECTOR",
            PartSelector::parse,
            "Never report a change inside this CSS, XPath or JSONPath selector.");
    public static final Setting<List<WatchCondition>> WHEN = Setting.repeated(
            SettingLevel.COLLECTION,
            "when",
            "CONDITION",
            WatchCondition::parse,
            "Report a change only if it makes such a condition true: 'appears TEXT', 'disappears TEXT', 'above NUMBER' or 'below NUMBER'.");
    public static final List<Setting<?>> ALL = List.of(WATCH, IGNORE, WHEN);

    private ContentSettings() {}
}
