package dev.perennial.internal.policy.discovery;

import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.settings.SettingLevel;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The settings for finding new pages and fetching them. */
public final class DiscoverySettings {
    public static final Setting<Boolean> YIELD_LEARNING = Setting.toggle(
            SettingLevel.COLLECTION,
            "yield-learning",
            true,
            "Learn which pages lead to new ones, and revisit them for that.");

    public static final Setting<Optional<Double>> SHARE = Setting.optional(
            SettingLevel.COLLECTION,
            "discovery-share",
            "SHARE",
            DiscoverySettings::share,
            "Part of the fetches that goes to new URLs while revisits wait too, such as 0.3 or 30%."
                    + " Without it the part adapts to the crawl.");

    public static final List<Setting<?>> ALL = List.of(YIELD_LEARNING, SHARE);

    private static final Pattern SHARE_FORM = Pattern.compile("(\\d{1,3}(?:\\.\\d{1,17})?|\\.\\d{1,17}) ?(%?)");

    private DiscoverySettings() {}

    private static double share(String text) {
        Matcher form = SHARE_FORM.matcher(text.strip());
        if (form.matches()) {
            double share = Double.parseDouble(form.group(1)) / (form.group(2).isEmpty() ? 1 : 100);
            if (share <= 1) {
                return share;
            }
        }
        throw new InputException("'" + text + "' is not a share from 0 to 1, such as 0.3 or 30%");
    }
}
