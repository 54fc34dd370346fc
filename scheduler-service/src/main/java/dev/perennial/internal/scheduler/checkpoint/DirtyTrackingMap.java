package dev.perennial.internal.scheduler.checkpoint;

import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A map in memory that remembers which entries the next checkpoint must carry. Its order is that of insertion. */
public final class DirtyTrackingMap<K, V> {
    private final Map<K, V> entries = new LinkedHashMap<>();
    private final Map<K, V> changed = new LinkedHashMap<>();
    private final Set<K> removed = new LinkedHashSet<>();

    /** Adds an entry that the journal already has. */
    public void restore(K key, V value) {
        entries.put(key, value);
    }

    /** Adds or replaces an entry, or notes that a mutable one has changed. */
    public void put(K key, V value) {
        entries.put(key, value);
        changed.put(key, value);
    }

    /** Like {@link #put}, and makes the entry the last in order. */
    public void putLast(K key, V value) {
        entries.remove(key);
        put(key, value);
    }

    public void remove(K key) {
        entries.remove(key);
        changed.remove(key);
        removed.add(key);
    }

    public @Nullable V get(K key) {
        return entries.get(key);
    }

    public Collection<V> values() {
        return Collections.unmodifiableCollection(entries.values());
    }

    public Collection<V> changed() {
        return Collections.unmodifiableCollection(changed.values());
    }

    public int size() {
        return entries.size();
    }

    public boolean hasChanges() {
        return !changed.isEmpty() || !removed.isEmpty();
    }

    /** Hands over the changes since the last call, or for a snapshot every entry. */
    public void drain(boolean snapshot, Consumer<K> removals, Consumer<V> updates) {
        if (!snapshot) {
            removed.forEach(removals);
        }
        (snapshot ? entries : changed).values().forEach(updates);
        removed.clear();
        changed.clear();
    }
}
