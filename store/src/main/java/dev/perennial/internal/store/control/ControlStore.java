package dev.perennial.internal.store.control;

import com.google.common.base.Preconditions;
import com.google.protobuf.ByteString;
import java.util.Optional;
import java.util.SortedMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Named records in groups, which any process may change at once. The embedded store cannot serve for that, since only
 * the crawl that owns it can write to it. Safe for use by several threads. Every method throws {@link
 * UnavailableException} when the store cannot answer.
 */
public interface ControlStore {
    /** What a group's and a record's name look like. Records are listed in the order of their names. */
    Pattern NAME = Pattern.compile("[a-z0-9][a-z0-9._-]{0,119}");

    /** Sees every change that has returned. */
    Optional<ByteString> get(String group, String name);

    /** Up to so many records, from a name (inclusive) on, or from the first if that is empty. */
    SortedMap<String, ByteString> list(String group, String from, int limit);

    /**
     * Sets a record if it holds {@code expected} (null: if there is none), atomically and durably. A record cannot be
     * removed; its value says so instead.
     */
    boolean compareAndSet(String group, String name, @Nullable ByteString expected, ByteString value);

    static String checked(String name) {
        Preconditions.checkArgument(NAME.matcher(name).matches(), "not the name of a control record: %s", name);
        return name;
    }
}
