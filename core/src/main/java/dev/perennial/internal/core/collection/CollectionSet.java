package dev.perennial.internal.core.collection;

import com.google.common.collect.Lists;
import dev.perennial.internal.core.NotFoundException;
import dev.perennial.internal.core.text.PrintableText;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** All collections of a crawl at one revision of their log, the removed ones too. It never changes. */
public final class CollectionSet {
    private final long revision;
    private final List<CrawlCollection> byId;
    private final Map<String, CrawlCollection> byName = new TreeMap<>();

    private CollectionSet(long revision, List<CrawlCollection> byId) {
        this.revision = revision;
        this.byId = byId;
        byId.stream().filter(one -> !one.isRemoved()).forEach(one -> byName.put(one.name(), one));
    }

    /** Before anything was stored. */
    public static CollectionSet of(CrawlCollection unstoredDefault) {
        return new CollectionSet(0, List.of(unstoredDefault));
    }

    /** With these versions in place of the former ones. New ids come in order. */
    public CollectionSet with(long newRevision, Collection<CrawlCollection> versions) {
        List<CrawlCollection> next = new ArrayList<>(byId);
        for (CrawlCollection version : versions) {
            if (version.id() == next.size()) {
                next.add(version);
            } else {
                next.set(version.id(), version);
            }
        }
        return new CollectionSet(newRevision, List.copyOf(next));
    }

    /** The number of versions that have been stored, of all collections together. */
    public long revision() {
        return revision;
    }

    public int nextId() {
        return byId.size();
    }

    /** Whether the crawl has ever had a collection besides "default". */
    public boolean hasSeveral() {
        return byId.size() > 1;
    }

    public boolean has(int id) {
        return id >= 0 && id < byId.size();
    }

    public CrawlCollection get(int id) {
        return byId.get(id);
    }

    public CrawlCollection byDefault() {
        return byId.get(CrawlCollection.DEFAULT_ID);
    }

    public Optional<CrawlCollection> find(String name) {
        return Optional.ofNullable(byName.get(name));
    }

    /** The last of this name that was removed. */
    public Optional<CrawlCollection> findRemoved(String name) {
        return Lists.reverse(byId).stream()
                .filter(one -> one.isRemoved() && one.name().equals(name))
                .findFirst();
    }

    public CrawlCollection require(String name) {
        return find(name)
                .orElseThrow(() -> new NotFoundException("there is no collection " + PrintableText.of(name, 70)));
    }

    /** Those that have not been removed, by name. */
    public Collection<CrawlCollection> existing() {
        return byName.values();
    }

    /** Rises whenever the pages that are stored may have to be checked and planned anew. */
    public long edits() {
        return byId.stream()
                .mapToLong(one -> Math.max(0, one.definition().getVersion() - 1))
                .sum();
    }
}
