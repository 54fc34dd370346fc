package dev.perennial.internal.core.url;

import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.settings.SettingLevel;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The settings that decide which URLs are the same page. */
public final class UrlSettings {
    public static final Setting<List<String>> STRIP_PARAM = Setting.repeated(
            SettingLevel.COLLECTION,
            "strip-param",
            "NAME",
            UrlSettings::parameter,
            "A parameter to remove from URLs, besides the usual session ids and trackers. A final * matches any ending.");
    public static final Setting<List<String>> KEEP_PARAM = Setting.repeated(
            SettingLevel.COLLECTION,
            "keep-param",
            "NAME",
            UrlSettings::parameter,
            "A parameter never to remove. A final * matches any ending.");
    public static final Setting<Map<String, String>> HOST_ALIAS = new Setting<>(
            SettingLevel.COLLECTION,
            "host-alias",
            "ALIAS=HOST",
            "A host that serves the same pages as another; its URLs are rewritten.",
            true,
            List.of(),
            UrlSettings::aliases);

    public static final List<Setting<?>> ALL = List.of(STRIP_PARAM, KEEP_PARAM, HOST_ALIAS);

    private UrlSettings() {}

    private static String parameter(String text) {
        if (text.isBlank() || !text.strip().matches("[^&=,*\\s]*\\*?")) {
            throw new InputException("'" + text + "' is not a parameter name such as ref or utm_*");
        }
        return text.strip().toLowerCase(Locale.ROOT);
    }

    /** Maps each alias to the end of its chain. */
    private static Map<String, String> aliases(List<String> given) {
        Map<String, String> next = new HashMap<>();
        for (String text : given) {
            String[] pair = text.split("=", 2);
            String alias = HostParser.parse(pair[0].strip());
            String host = pair.length < 2 ? null : HostParser.parse(pair[1].strip());
            if (alias == null || host == null) {
                throw new InputException("'" + text + "' is not two host names such as old.example.org=example.org");
            }
            if (next.put(HostNames.withoutFinalDot(alias), HostNames.withoutFinalDot(host)) != null) {
                throw new InputException(alias + " is given twice");
            }
        }
        Map<String, String> last = new HashMap<>();
        next.forEach((alias, first) -> {
            String host = first;
            for (int steps = 0; next.containsKey(host); steps++) {
                if (steps > next.size()) {
                    throw new InputException("the aliases of " + alias + " form a loop");
                }
                host = next.get(host);
            }
            last.put(alias, host);
        });
        return Map.copyOf(last);
    }
}
