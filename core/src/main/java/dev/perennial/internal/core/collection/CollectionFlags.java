package dev.perennial.internal.core.collection;

import com.google.common.base.CharMatcher;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.core.text.PrintableText;
import dev.perennial.internal.proto.CollectionDefinition;
import dev.perennial.internal.proto.Flag;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** Which settings a collection can have, and how the stored text of them becomes {@link Settings}. */
public final class CollectionFlags {
    /** What stands in for a secret value wherever a collection is shown. */
    public static final String HIDDEN = "(hidden)";

    private final Map<String, Setting<?>> byName = new LinkedHashMap<>();
    private final Set<Setting<?>> secrets;
    private final Settings process;
    private final Settings fallback;
    private final boolean ownDefault;

    /**
     * Takes the settings of this process, of which every collection shares those that it cannot have itself.
     *
     * @param secrets settings whose values read "NAME: SECRET"
     * @param fallbacks those for which the collection "default" takes this process's value if it has none
     * @param ownDefault whether "default" has this process's settings whatever is stored, as in a capture
     */
    public CollectionFlags(
            List<Setting<?>> all,
            Set<Setting<?>> secrets,
            Settings process,
            Predicate<Setting<?>> fallbacks,
            boolean ownDefault) {
        this.ownDefault = ownDefault;
        all.forEach(setting -> byName.put(setting.name(), setting));
        this.secrets = secrets;
        this.process = process;
        fallback = process.without(all.stream().filter(fallbacks.negate()).toList());
    }

    public Collection<Setting<?>> all() {
        return byName.values();
    }

    public Setting<?> named(String name) {
        Setting<?> setting = byName.get(name);
        if (setting == null) {
            throw new InputException("'" + PrintableText.of(name, 60) + "' is not a setting of a collection");
        }
        return setting;
    }

    public boolean isSecret(String name) {
        return secrets.contains(byName.get(name));
    }

    /** Those that were given to this process. */
    public List<Flag> given() {
        return all().stream()
                .filter(process::isGiven)
                .map(setting -> Flag.newBuilder()
                        .setName(setting.name())
                        .addAllValues(process.givenValues(setting))
                        .build())
                .toList();
    }

    /** The collection "default" of a crawl that has not stored it. */
    public CrawlCollection unstoredDefault() {
        return CrawlCollection.unstoredDefault(process);
    }

    /** Throws an {@link InputException} that names the setting, if one is not valid. */
    public CrawlCollection parse(CollectionDefinition definition) {
        if (ownDefault && definition.getId() == CrawlCollection.DEFAULT_ID) {
            return unstoredDefault();
        }
        Settings settings = with(
                definition.getId() == CrawlCollection.DEFAULT_ID ? fallback : process.without(all()),
                definition.getFlagsList());
        Map<String, Settings> bySite = new HashMap<>();
        definition.getSitesList().forEach(site -> bySite.put(site.getHost(), with(settings, site.getFlagsList())));
        return new CrawlCollection(definition, settings, bySite);
    }

    /** The same without the values of its secrets. */
    public CollectionDefinition redacted(CollectionDefinition definition) {
        CollectionDefinition.Builder copy = definition.toBuilder();
        copy.getFlagsBuilderList().forEach(this::redact);
        copy.getSitesBuilderList().forEach(site -> site.getFlagsBuilderList().forEach(this::redact));
        return copy.build();
    }

    /** A secret's name follows a site, which may have a colon of its own, and a space. */
    public static String redacted(String secret) {
        String text = secret.strip();
        return text.substring(
                        0,
                        text.indexOf(':', Math.max(0, CharMatcher.whitespace().indexIn(text))) + 1) + " " + HIDDEN;
    }

    private void redact(Flag.Builder flag) {
        for (int i = 0; isSecret(flag.getName()) && i < flag.getValuesCount(); i++) {
            flag.setValues(i, redacted(flag.getValues(i)));
        }
    }

    /** A flag of a later release is passed over. */
    private Settings with(Settings base, List<Flag> flags) {
        Settings settings = base;
        for (Flag flag : flags) {
            Setting<?> setting = byName.get(flag.getName());
            settings = setting == null ? settings : settings.with(setting, flag.getValuesList());
        }
        CrawlSettings.checkIntervals(settings);
        return settings;
    }
}
