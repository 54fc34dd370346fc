package dev.perennial.internal.content;

import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.settings.SettingLevel;
import dev.perennial.internal.core.text.PrintableText;
import java.util.List;
import org.jsoup.select.Evaluator;
import org.jsoup.select.Selector;

/** The settings that decide which text of a page counts for change detection. */
public final class ContentSettings {
    public static final Setting<List<Evaluator>> WATCH = Setting.repeated(
            SettingLevel.COLLECTION,
            "watch",
            "SELECTOR",
            ContentSettings::selector,
            "On pages where this CSS selector matches, report every change of text inside it and no other.");
    public static final Setting<List<Evaluator>> IGNORE = Setting.repeated(
            SettingLevel.COLLECTION,
            "ignore",
            "SELECTOR",
            ContentSettings::selector,
            "Never report a change inside this CSS selector.");

    public static final List<Setting<?>> ALL = List.of(WATCH, IGNORE);

    private ContentSettings() {}

    private static Evaluator selector(String text) {
        try {
            return Selector.evaluatorOf(text);
        } catch (Selector.SelectorParseException | IllegalArgumentException e) {
            throw new InputException(
                    "'" + PrintableText.of(text) + "' is not a CSS selector such as main, #price or div.advert", e);
        }
    }
}
