package dev.perennial.internal.admin.collection;

import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.collection.CollectionFlags;
import dev.perennial.internal.core.collection.CollectionSet;
import dev.perennial.internal.core.collection.CrawlCollection;
import dev.perennial.internal.core.scope.ScopeSettings;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.text.PrintableText;
import dev.perennial.internal.core.url.UrlSettings;
import dev.perennial.internal.proto.CollectionDefinition;
import dev.perennial.internal.proto.CollectionDefinitionOrBuilder;
import dev.perennial.internal.proto.Flag;
import dev.perennial.internal.proto.ListedSeed;
import dev.perennial.internal.proto.SiteFlags;
import dev.perennial.internal.store.control.CollectionLog;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Checks a new version of a collection and stores it. Of two edits at once, the later builds on the earlier or fails. */
public final class CollectionEditor {
    public static final int MAX_SEEDS = 10_000;

    private static final int MAX_BYTES = 2 << 20;
    private static final int MAX_COLLECTIONS = 100_000;
    private static final Pattern NAME = Pattern.compile("[a-z0-9][a-z0-9_-]{0,62}");
    private static final Pattern LABEL = Pattern.compile("[A-Za-z0-9][\\w./-]{0,62}");
    private static final int MAX_LABEL_CHARS = 200;
    private static final String STARTING_PROCESS = "the flags of a starting crawl";
    private static final Set<String> LINK_FLAGS = Stream.concat(ScopeSettings.ALL.stream(), UrlSettings.ALL.stream())
            .map(Setting::name)
            .collect(Collectors.toSet());

    /** A version that has been checked and not yet stored, and the collections that it was made from. */
    record Draft(CollectionSet basis, Optional<CrawlCollection> before, CrawlCollection after) {
        /** As the command is named that would make this edit. */
        String verb() {
            if (before.isEmpty() || after.isRemoved()) {
                return before.isEmpty() ? "add" : "remove";
            }
            if (before.get().isActive() != after.isActive()) {
                return after.isActive() ? "resume" : "pause";
            }
            return "set";
        }

        boolean changesNothing() {
            return before.filter(former -> former.definition().equals(after.definition()))
                    .isPresent();
        }
    }

    private final CollectionLog log;
    private final InstantSource clock;

    public CollectionEditor(CollectionLog log, InstantSource clock) {
        this.log = log;
        this.clock = clock;
    }

    /** Gives "default" the flags of this process, without its secrets. What was set for single sites stays. */
    public CrawlCollection replaceDefault() {
        List<Flag> given = log.flags().given().stream()
                .filter(flag -> !log.flags().isSecret(flag.getName()))
                .toList();
        return store(all -> draft(
                        all,
                        CrawlCollection.DEFAULT_NAME,
                        former -> former.clearFlags().addAllFlags(given),
                        STARTING_PROCESS))
                .after();
    }

    /** Makes the draft again for as long as other edits come between. */
    Draft store(Function<CollectionSet, Draft> drafting) {
        while (true) {
            Draft draft = drafting.apply(log.latest());
            if (draft.changesNothing()
                    || log.append(draft.basis(), draft.after().definition())) {
                return draft;
            }
        }
    }

    /** The edit starts from the collection of this name, or from nothing if there is none. */
    Draft draft(CollectionSet all, String name, UnaryOperator<CollectionDefinition.Builder> edit, String author) {
        checkName(name);
        Optional<CrawlCollection> before = all.find(name);
        if (before.isEmpty() && all.nextId() >= MAX_COLLECTIONS) {
            throw new InputException("a crawl can have made at most " + MAX_COLLECTIONS + " collections");
        }
        CollectionDefinition former = before.map(CrawlCollection::definition)
                .orElseGet(() -> CollectionDefinition.newBuilder()
                        .setId(all.nextId())
                        .setName(name)
                        .setNameFreeSinceMs(all.findRemoved(name).isPresent() ? clock.millis() : 0)
                        .build());
        CollectionDefinition.Builder next = normalized(edit.apply(former.toBuilder()), former);
        check(next);
        boolean first = former.getVersion() == 0;
        if (!first && next.build().equals(former)) {
            return new Draft(all, before, before.orElseThrow());
        }
        // The pages that a crawl had before it first stored its flags were admitted under those flags.
        boolean adopted = first && author.equals(STARTING_PROCESS);
        if (!adopted && (before.isEmpty() || !linkRulesOf(next).equals(linkRulesOf(former)))) {
            next.setLinksVersion(former.getLinksVersion() + 1);
        }
        next.getSeedsBuilderList().stream()
                .filter(seed -> seed.getSince() == 0)
                .forEach(seed -> seed.setSince(next.getLinksVersion()));
        // Any edit of "default" has a version before it, stored or not, whose pages it must reach.
        int version = former.getVersion() + (first && before.isPresent() && !adopted ? 2 : 1);
        next.setVersion(version).setAuthor(author).setTimeMs(clock.millis());
        return new Draft(all, before, log.flags().parse(next.build()));
    }

    /** In a fixed order, without repeats, and with the stored secrets in place of those that were shown as hidden. */
    private CollectionDefinition.Builder normalized(CollectionDefinition.Builder next, CollectionDefinition former) {
        List<Flag> flags = normalized(next.getFlagsList(), former.getFlagsList());
        Map<String, List<Flag>> formerSites =
                former.getSitesList().stream().collect(Collectors.toMap(SiteFlags::getHost, SiteFlags::getFlagsList));
        List<SiteFlags> sites = next.getSitesList().stream()
                .filter(site -> site.getFlagsCount() > 0)
                .sorted(Comparator.comparing(SiteFlags::getHost))
                .map(site -> site.toBuilder()
                        .clearFlags()
                        .addAllFlags(
                                normalized(site.getFlagsList(), formerSites.getOrDefault(site.getHost(), List.of())))
                        .build())
                .toList();
        Map<String, Integer> since =
                former.getSeedsList().stream().collect(Collectors.toMap(ListedSeed::getUrl, ListedSeed::getSince));
        Map<String, ListedSeed> seeds = new LinkedHashMap<>();
        next.getSeedsList()
                .forEach(seed -> seeds.put(
                        seed.getUrl(),
                        seed.toBuilder()
                                .setSince(since.getOrDefault(seed.getUrl(), 0))
                                .build()));
        return next.clearFlags()
                .addAllFlags(flags)
                .clearSites()
                .addAllSites(sites)
                .clearSeeds()
                .addAllSeeds(seeds.values());
    }

    private List<Flag> normalized(List<Flag> flags, List<Flag> former) {
        return flags.stream()
                .filter(flag -> flag.getValuesCount() > 0)
                .sorted(Comparator.comparing(Flag::getName))
                .map(flag -> {
                    if (!log.flags().named(flag.getName()).repeatable() && flag.getValuesCount() > 1) {
                        throw new InputException("--" + flag.getName() + " takes one value, not a list");
                    }
                    return log.flags().isSecret(flag.getName()) ? withSecrets(flag, former) : flag;
                })
                .toList();
    }

    /** A stored secret stays with the site and the header that it was given for, so no edit can send it elsewhere. */
    private static Flag withSecrets(Flag flag, List<Flag> former) {
        List<String> stored = former.stream()
                .filter(one -> one.getName().equals(flag.getName()))
                .flatMap(one -> one.getValuesList().stream())
                .collect(Collectors.toCollection(ArrayList::new));
        Flag.Builder restored = flag.toBuilder();
        for (int i = 0; i < flag.getValuesCount(); i++) {
            String value = flag.getValues(i);
            if (value.strip().endsWith(CollectionFlags.HIDDEN)) {
                String shown = CollectionFlags.redacted(value);
                String secret = stored.stream()
                        .filter(one -> CollectionFlags.redacted(one).equals(shown))
                        .findFirst()
                        .orElseThrow(() -> new InputException("--" + flag.getName() + ": no value is stored for '"
                                + PrintableText.of(shown, 100) + "'; give the value itself"));
                stored.remove(secret);
                restored.setValues(i, secret);
            }
        }
        return restored.build();
    }

    private static void check(CollectionDefinition.Builder next) {
        if (next.getSeedsCount() > MAX_SEEDS) {
            throw tooManySeeds();
        }
        next.getLabelsMap().forEach((key, value) -> {
            if (!LABEL.matcher(key).matches() || value.length() > MAX_LABEL_CHARS) {
                throw new InputException("the label '" + PrintableText.of(key, 70)
                        + "' needs a name of up to 63 letters, digits and _./-, and a value of up to " + MAX_LABEL_CHARS
                        + " characters");
            }
        });
        if (next.getSitesList().stream().map(SiteFlags::getHost).distinct().count() < next.getSitesCount()) {
            throw new InputException("a site is given twice");
        }
        if (next.build().getSerializedSize() > MAX_BYTES) {
            throw new InputException("a collection may take at most 2 MiB");
        }
    }

    public static void checkName(String name) {
        if (!NAME.matcher(name).matches()) {
            throw new InputException("'" + PrintableText.of(name, 70)
                    + "' is not the name of a collection: up to 63 lower-case letters, digits, - and _");
        }
    }

    static boolean decidesLinks(String flag) {
        return LINK_FLAGS.contains(flag);
    }

    public static InputException tooManySeeds() {
        return new InputException(
                "a collection lists at most " + MAX_SEEDS + " seeds; send more with 'perennial seed --collection'");
    }

    /** All of a version that decides which URLs belong to it. */
    private static List<Object> linkRulesOf(CollectionDefinitionOrBuilder version) {
        Function<List<Flag>, List<Flag>> relevant = flags ->
                flags.stream().filter(flag -> decidesLinks(flag.getName())).toList();
        return List.of(
                version.getRemoved(),
                version.getSeedsList(),
                relevant.apply(version.getFlagsList()),
                version.getSitesList().stream()
                        .map(site -> Map.entry(site.getHost(), relevant.apply(site.getFlagsList())))
                        .filter(site -> !site.getValue().isEmpty())
                        .toList());
    }
}
