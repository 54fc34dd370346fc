package dev.perennial.internal.archive.index;

import com.google.protobuf.ByteString;
import dev.perennial.internal.store.Key;
import dev.perennial.internal.store.Row;
import dev.perennial.internal.store.Table;
import java.time.Duration;

/**
 * Where the version index keeps a URL's rows. This is part of the stored format.
 *
 * <p>A URL has a home group, with its last visit and the visits that came at least six hours after the one before, so
 * most visits are a single mutation. Any other visit goes to a group for its URL and day, and leaves a mark for that day
 * at home. So a home grows by at most six rows a day, however often its page is visited.
 */
final class VisitKeys {
    static final long RARE_GAP_MS = Duration.ofHours(6).toMillis();
    private static final long DAY_MS = Duration.ofDays(1).toMillis();

    /** Each visit is in one lane, so that versions can be listed without reading the visits between them. */
    enum Lane {
        VERSIONS('v', 'V'),
        OTHERS('o', 'O');

        private final char visits;
        private final char marks;

        Lane(char visits, char marks) {
            this.visits = visits;
            this.marks = marks;
        }
    }

    private VisitKeys() {}

    static Key latest(String url) {
        return Key.of(Table.VISITS, url, "l");
    }

    static Key redirectSource(String url) {
        return Key.of(Table.VISITS, url, "r");
    }

    static Key atHome(String url, Lane lane, long timeMs) {
        return key(url, lane.visits, timeMs);
    }

    static Key dayMark(String url, Lane lane, long timeMs) {
        return key(url, lane.marks, timeMs - timeMs % DAY_MS);
    }

    /** A URL begins with a letter, so these groups cannot be taken for homes. */
    static Key inDay(String url, Lane lane, long timeMs) {
        return key(timeMs / DAY_MS + " " + url, lane.visits, timeMs);
    }

    static long startOfDay(Row mark) {
        return mark.row().substring(1).asReadOnlyByteBuffer().getLong();
    }

    static long endOfDay(Row mark) {
        return startOfDay(mark) + DAY_MS - 1;
    }

    private static Key key(String group, char kind, long timeMs) {
        ByteString row = ByteString.copyFromUtf8(String.valueOf(kind)).concat(Key.numbers(timeMs));
        return new Key(Table.VISITS, ByteString.copyFromUtf8(group), row);
    }
}
