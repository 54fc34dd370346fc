package dev.perennial.internal.admin.collection;

import dev.perennial.internal.admin.site.SiteQueries;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.text.PrintableText;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * What {@code collection set} changes, leaving the rest as it is.
 *
 * @param site the host that the settings are for, in place of the whole collection
 * @param labels an empty value removes the label
 */
public record CollectionChange(
        Optional<String> site,
        Map<String, List<String>> settings,
        List<String> unset,
        Map<String, String> labels,
        List<CollectionSpec.Seed> addedSeeds,
        List<String> removedSeeds) {
    /** No values unset it. */
    public static CollectionChange ofSetting(Setting<?> setting, List<String> values) {
        return new CollectionChange(
                Optional.empty(), Map.of(setting.name(), values), List.of(), Map.of(), List.of(), List.of());
    }

    CollectionSpec applyTo(CollectionSpec former) {
        Map<String, List<String>> own = new TreeMap<>(former.settings());
        Map<String, Map<String, List<String>>> sites = new TreeMap<>(former.sites());
        Map<String, List<String>> edited = site.map(SiteQueries::hostOf)
                .map(host -> sites.compute(host, (unused, old) -> new TreeMap<>(old == null ? Map.of() : old)))
                .orElse(own);
        unset.forEach(edited::remove);
        edited.putAll(settings);

        Map<String, String> allLabels = new TreeMap<>(former.labels());
        allLabels.putAll(labels);
        allLabels.values().removeIf(String::isEmpty);

        List<CollectionSpec.Seed> seeds = new ArrayList<>(former.seeds());
        for (String typed : removedSeeds) {
            String url = new CollectionSpec.Seed(typed, null, null).parsed().getUrl();
            if (!seeds.removeIf(seed -> seed.url().equals(url))) {
                throw new InputException(former.name() + " does not list the seed " + PrintableText.of(url, 200));
            }
        }
        seeds.addAll(addedSeeds);
        return new CollectionSpec(former.name(), null, former.paused(), allLabels, seeds, own, sites);
    }
}
