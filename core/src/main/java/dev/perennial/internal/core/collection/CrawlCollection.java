package dev.perennial.internal.core.collection;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Suppliers;
import com.google.common.hash.Hashing;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.core.url.PageUrls;
import dev.perennial.internal.core.url.UrlCanonicalizer;
import dev.perennial.internal.core.url.UrlConfig;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.CollectionDefinition;
import dev.perennial.internal.proto.Link;
import dev.perennial.internal.proto.ListedSeed;
import dev.perennial.internal.proto.PageRole;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** One version of a collection, with its settings read. Safe for use by several threads. */
public final class CrawlCollection {
    public static final int DEFAULT_ID = 0;
    public static final String DEFAULT_NAME = "default";

    private final CollectionDefinition definition;
    private final Settings settings;
    private final Map<String, Settings> bySite;
    private final Supplier<Set<Integer>> seedHashes;

    CrawlCollection(CollectionDefinition definition, Settings settings, Map<String, Settings> bySite) {
        this.definition = definition;
        this.settings = settings;
        this.bySite = bySite;
        seedHashes = Suppliers.memoize(() ->
                definition.getSeedsList().stream().map(CrawlCollection::hashOf).collect(Collectors.toSet()));
    }

    static CrawlCollection unstoredDefault(Settings settings) {
        return new CrawlCollection(
                CollectionDefinition.newBuilder().setName(DEFAULT_NAME).build(), settings, Map.of());
    }

    public int id() {
        return definition.getId();
    }

    public String name() {
        return definition.getName();
    }

    public CollectionDefinition definition() {
        return definition;
    }

    public boolean isRemoved() {
        return definition.getRemoved();
    }

    /** Whether pages are fetched for it. */
    public boolean isActive() {
        return !definition.getRemoved() && !definition.getPaused();
    }

    public int linksVersion() {
        return definition.getLinksVersion();
    }

    /** For the factories of Config records. {@link PerCollection} keeps what they make. */
    public Settings settings() {
        return settings;
    }

    public Settings settingsOf(String host) {
        return bySite.getOrDefault(host, settings);
    }

    /** The text that was given for a setting, as it holds for a host. */
    public List<String> valuesOf(Setting<?> setting, String host) {
        return settingsOf(host).givenValues(setting);
    }

    /** The time between requests that keeps a budget set for this one host. 0 if it has none of its own. */
    public long budgetGapMs(String host) {
        Settings own = bySite.get(host);
        return own == null || own.givenValues(CrawlSettings.BUDGET).equals(settings.givenValues(CrawlSettings.BUDGET))
                ? 0
                : Math.round(1000 / own.get(CrawlSettings.BUDGET).orElseThrow());
    }

    Settings settingsOfUrl(String url) {
        return bySite.isEmpty() ? settings : settingsOf(PageUrls.hostOf(url));
    }

    /** See {@code Membership.root_seed}. What no listed seed led to stays valid. */
    public boolean stillLists(int seedHash) {
        return seedHash == 0 || seedHashes.get().contains(seedHash);
    }

    /** Its listed seeds as links, for a partition that last took them in at this {@code links_version}. */
    public List<Link> seeds(int takenAt) {
        PerCollection<UrlCanonicalizer> canonicalizers =
                new PerCollection<>(given -> new UrlCanonicalizer(UrlConfig.from(given)));
        return definition.getSeedsList().stream()
                .map(seed -> {
                    WebUrl url = WebUrl.parse(seed.getUrl()).orElseThrow();
                    return Link.newBuilder()
                            .setUrl(canonicalizers
                                    .forHost(this, url.host())
                                    .canonical(url)
                                    .toString())
                            .setRole(PageRole.PAGE_ROLE_SEED)
                            .setWeight(seed.getWeight())
                            .setFixedIntervalMs(seed.getFixedIntervalMs())
                            .setCollection(id())
                            .setRootSeed(hashOf(seed))
                            .setLinksVersion(linksVersion())
                            .setRelisted(seed.getSince() <= takenAt)
                            .build();
                })
                .toList();
    }

    /** Part of the stored format, and never 0. */
    private static int hashOf(ListedSeed seed) {
        return Hashing.murmur3_32_fixed().hashString(seed.getUrl(), UTF_8).asInt() | 1;
    }
}
