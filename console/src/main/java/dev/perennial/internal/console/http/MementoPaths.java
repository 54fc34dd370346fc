package dev.perennial.internal.console.http;

import dev.perennial.internal.core.format.Timestamps;
import java.time.Instant;
import java.util.Optional;

/**
 * Where the mementos of the whole crawl or of one collection are. A collection is named in the path, since the query
 * belongs to the archived URL.
 *
 * @param prefix relative to the console's root, and ending in a slash
 */
record MementoPaths(String prefix) {
    static MementoPaths of(Optional<String> collection) {
        return new MementoPaths(
                "memento/" + collection.map(name -> "collection/" + name + "/").orElse(""));
    }

    String memento(String url, Instant time) {
        return prefix + Timestamps.stamp(time.toEpochMilli()) + "/" + url;
    }
}
