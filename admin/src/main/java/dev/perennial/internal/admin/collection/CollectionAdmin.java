package dev.perennial.internal.admin.collection;

import com.google.common.collect.ListMultimap;
import dev.perennial.internal.admin.audit.AuditLog;
import dev.perennial.internal.admin.audit.Author;
import dev.perennial.internal.admin.status.CrawlTotals;
import dev.perennial.internal.core.ConflictException;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.collection.CollectionScope;
import dev.perennial.internal.core.collection.CollectionSet;
import dev.perennial.internal.core.collection.CrawlCollection;
import dev.perennial.internal.core.scope.LinkFilter;
import dev.perennial.internal.core.scope.ScopeConfig;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.text.PrintableText;
import dev.perennial.internal.core.url.UrlCanonicalizer;
import dev.perennial.internal.core.url.UrlConfig;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.CollectionDefinition;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.PartitionStatus;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.control.CollectionLog;
import dev.perennial.internal.store.views.CollectionRows;
import dev.perennial.internal.store.views.StatusRows;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The questions and commands about collections themselves. An edit is stored when it returns, and the schedulers take it
 * up within a second or two. Secrets never come back out. Safe for use by several threads.
 */
public final class CollectionAdmin {
    /**
     * What became of an edit.
     *
     * @param version the collection's now; after a dry run, the one that it was tried on
     * @param changed false if the collection already was as asked
     * @param impact only for a dry run, which stores nothing
     */
    public record Edited(
            String name,
            int version,
            boolean changed,
            @Nullable EditImpact impact) {}

    /** One stored version. */
    public record Version(Instant time, String author, CollectionSpec collection) {}

    /** Whether a link to a URL would be followed, and why or why not. */
    public record ScopeAnswer(String url, boolean inScope, String explanation) {}

    private final CollectionLog log;
    private final CollectionEditor editor;
    private final AuditLog audit;
    private final RowStore store;
    private final IntSupplier partitions;

    public CollectionAdmin(
            CollectionLog log, RowStore store, IntSupplier partitions, AuditLog audit, InstantSource clock) {
        this.audit = audit;
        this.log = log;
        this.store = store;
        this.partitions = partitions;
        editor = new CollectionEditor(log, clock);
    }

    /** The settings that a collection can have. */
    public Collection<Setting<?>> settings() {
        return log.flags().all();
    }

    /** By name. */
    public List<CollectionSummary> list() {
        CollectionSet all = log.latest();
        if (!all.hasSeveral()) {
            return List.of(CollectionSummary.of(all.byDefault(), new CrawlTotals(new StatusRows(store).all())));
        }
        ListMultimap<Integer, PartitionStatus> rows = new CollectionRows(store)
                .statuses(all.existing().stream().map(CrawlCollection::id).toList(), partitions.getAsInt());
        return all.existing().stream()
                .map(one -> CollectionSummary.of(one, new CrawlTotals(rows.get(one.id()))))
                .toList();
    }

    public CollectionSpec show(String name) {
        return shown(log.latest().require(name).definition());
    }

    /** Newest first. */
    public List<Version> history(String name, int limit) {
        return log.history(log.latest().require(name).id(), limit).stream()
                .map(version ->
                        new Version(Instant.ofEpochMilli(version.getTimeMs()), version.getAuthor(), shown(version)))
                .toList();
    }

    public Edited add(CollectionSpec spec, Author author) {
        return edit(spec.name(), author, false, (all, definition) -> {
            if (all.find(spec.name()).isPresent()) {
                throw new ConflictException(
                        "the collection " + spec.name() + " exists already; change it with 'collection set'");
            }
            return spec.applyTo(definition);
        });
    }

    /** Makes the collection as the spec says, whether or not it exists. */
    public Edited apply(CollectionSpec spec, Author author, boolean dryRun) {
        return finish(author, dryRun, all -> {
            CollectionEditor.Draft draft = editor.draft(all, spec.name(), spec::applyTo, author.name());
            Optional<CollectionDefinition> stored = draft.before().map(CrawlCollection::definition);
            Integer basis = spec.version();
            if (basis != null
                    && !draft.changesNothing()
                    && stored.isPresent()
                    && stored.get().getVersion() != basis) {
                throw new ConflictException("the collection " + spec.name() + " is at version "
                        + stored.get().getVersion() + ", by "
                        + PrintableText.of(stored.get().getAuthor(), 100) + ", and this edit was made from version "
                        + basis + "; make it again, or leave the version out to replace it");
            }
            return draft;
        });
    }

    public Edited set(String name, CollectionChange change, Author author, boolean dryRun) {
        change.unset().forEach(log.flags()::named);
        return edit(
                name,
                author,
                dryRun,
                (all, definition) -> change.applyTo(
                                CollectionSpec.of(all.require(name).definition()))
                        .applyTo(definition));
    }

    public Edited setPaused(String name, boolean paused, Author author) {
        return edit(name, author, false, (all, definition) -> {
            all.require(name);
            return definition.setPaused(paused);
        });
    }

    /** Its pages are retired unless another collection has them. Their archive stays. */
    public Edited remove(String name, Author author) {
        return edit(name, author, false, (all, definition) -> {
            if (all.require(name).id() == CrawlCollection.DEFAULT_ID) {
                throw new InputException("the collection default cannot be removed; pause it instead");
            }
            return definition.setRemoved(true).clearFlags().clearSites().clearSeeds();
        });
    }

    /** Tries a link to the URL against a spec that need not be stored. */
    public ScopeAnswer testUrl(CollectionSpec spec, String typed) {
        CrawlCollection collection =
                editor.draft(log.latest(), spec.name(), spec::applyTo, "").after();
        WebUrl given = WebUrl.parse(
                        new CollectionSpec.Seed(typed, null, null).parsed().getUrl())
                .orElseThrow();
        WebUrl url = new UrlCanonicalizer(UrlConfig.from(collection.settingsOf(given.host()))).canonical(given);
        boolean seed =
                collection.seeds(0).stream().anyMatch(listed -> listed.getUrl().equals(url.toString()));
        Optional<String> refusal = new LinkFilter(ScopeConfig.from(collection.settingsOf(url.host())))
                .explain(url, seed ? 0 : 1, seed ? PageRole.PAGE_ROLE_SEED : PageRole.PAGE_ROLE_PAGE)
                .or(() -> seed || new CollectionScope().covers(collection, url, ImpactCounter.keysOf(store, collection))
                        ? Optional.empty()
                        : Optional.of("no seed's scope covers it"));
        return new ScopeAnswer(
                url.toString(),
                refusal.isEmpty(),
                refusal.map(reason -> "It would be refused: " + reason + ".")
                        .orElse(seed ? "It is a seed." : "A link to it from a seed would be followed."));
    }

    private Edited edit(
            String name,
            Author author,
            boolean dryRun,
            BiFunction<CollectionSet, CollectionDefinition.Builder, CollectionDefinition.Builder> change) {
        return finish(
                author,
                dryRun,
                all -> editor.draft(all, name, definition -> change.apply(all, definition), author.name()));
    }

    private Edited finish(Author author, boolean dryRun, Function<CollectionSet, CollectionEditor.Draft> drafting) {
        CollectionEditor.Draft draft = drafting.apply(log.latest());
        if (!dryRun && !draft.changesNothing()) {
            audit.record(
                    author,
                    "collection " + draft.verb(),
                    draft.after().name(),
                    "version " + draft.after().definition().getVersion());
            draft = editor.store(drafting);
        }
        CrawlCollection after = draft.after();
        if (!dryRun) {
            return new Edited(after.name(), after.definition().getVersion(), !draft.changesNothing(), null);
        }
        return new Edited(
                after.name(),
                draft.before().map(before -> before.definition().getVersion()).orElse(0),
                !draft.changesNothing(),
                draft.before()
                        .map(before -> new ImpactCounter(store, log.flags(), before, after).count())
                        .orElse(new EditImpact(0, 0, 0, 0, 0)));
    }

    private CollectionSpec shown(CollectionDefinition definition) {
        return CollectionSpec.of(log.flags().redacted(definition));
    }
}
