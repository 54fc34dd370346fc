package dev.perennial.internal.admin.collection;

import com.google.common.base.Strings;
import dev.perennial.internal.admin.site.SiteQueries;
import dev.perennial.internal.core.seed.SeedCodec;
import dev.perennial.internal.core.settings.ValueParsers;
import dev.perennial.internal.core.url.UrlCanonicalizer;
import dev.perennial.internal.proto.CollectionDefinition;
import dev.perennial.internal.proto.Flag;
import dev.perennial.internal.proto.Link;
import dev.perennial.internal.proto.ListedSeed;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A collection as people write it, in YAML or JSON. Settings go by the names of their flags, and keep the text that was
 * written.
 *
 * @param version the one that this was made from, if storing it must not replace a later one
 * @param sites settings that replace the collection's for one host
 */
public record CollectionSpec(
        String name,
        @Nullable Integer version,
        boolean paused,
        Map<String, String> labels,
        List<Seed> seeds,
        Map<String, List<String>> settings,
        Map<String, Map<String, List<String>>> sites) {
    public record Seed(
            String url, @Nullable String weight, @Nullable String interval) {
        public static Seed of(Link link) {
            return of(link.getUrl(), link.getWeight(), link.getFixedIntervalMs());
        }

        private static Seed of(String url, float weight, long intervalMs) {
            return new Seed(
                    url,
                    weight == 0
                            ? null
                            : new BigDecimal(Float.toString(weight))
                                    .stripTrailingZeros()
                                    .toPlainString(),
                    intervalMs == 0 ? null : ValueParsers.durationText(Duration.ofMillis(intervalMs)));
        }

        ListedSeed parsed() {
            Link link = SeedCodec.parse(
                    url,
                    Strings.nullToEmpty(weight),
                    Strings.nullToEmpty(interval),
                    UrlCanonicalizer.KEEPING_PARAMETERS);
            return ListedSeed.newBuilder()
                    .setUrl(link.getUrl())
                    .setWeight(link.getWeight())
                    .setFixedIntervalMs(link.getFixedIntervalMs())
                    .build();
        }
    }

    static CollectionSpec of(CollectionDefinition definition) {
        Map<String, Map<String, List<String>>> sites = new TreeMap<>();
        definition.getSitesList().forEach(site -> sites.put(site.getHost(), settingsOf(site.getFlagsList())));
        return new CollectionSpec(
                definition.getName(),
                definition.getVersion(),
                definition.getPaused(),
                new TreeMap<>(definition.getLabelsMap()),
                definition.getSeedsList().stream()
                        .map(seed -> Seed.of(seed.getUrl(), seed.getWeight(), seed.getFixedIntervalMs()))
                        .toList(),
                settingsOf(definition.getFlagsList()),
                sites);
    }

    /** Replaces all that a person can set. */
    CollectionDefinition.Builder applyTo(CollectionDefinition.Builder definition) {
        if (seeds.size() > CollectionEditor.MAX_SEEDS) {
            throw CollectionEditor.tooManySeeds();
        }
        definition
                .setPaused(paused)
                .clearLabels()
                .putAllLabels(labels)
                .clearFlags()
                .addAllFlags(flagsOf(settings))
                .clearSeeds()
                .clearSites();
        seeds.forEach(seed -> definition.addSeeds(seed.parsed()));
        sites.forEach((host, own) ->
                definition.addSitesBuilder().setHost(SiteQueries.hostOf(host)).addAllFlags(flagsOf(own)));
        return definition;
    }

    private static Map<String, List<String>> settingsOf(List<Flag> flags) {
        Map<String, List<String>> settings = new TreeMap<>();
        flags.forEach(flag -> settings.put(flag.getName(), List.copyOf(flag.getValuesList())));
        return settings;
    }

    private static List<Flag> flagsOf(Map<String, List<String>> settings) {
        return settings.entrySet().stream()
                .map(setting -> Flag.newBuilder()
                        .setName(setting.getKey())
                        .addAllValues(setting.getValue())
                        .build())
                .toList();
    }
}
