package dev.perennial.internal.archive.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.StoreTable;
import dev.perennial.internal.store.StoredRow;
import java.nio.ByteBuffer;
import java.time.Duration;

/**
 * Where the version index keeps a URL's rows. This is part of the stored format.
 *
 * <p>The main group of its {@link IndexShard} has its last visit, and the visits that came at least twelve hours after
 * the one before. Any other visit goes to a group for the shard and a span of time, and the main group gets a marker for
 * that span. So the main group grows slowly, however often its pages are visited.
 */
record VisitKeys(IndexShard shard, String url) {
    static final long RARE_GAP_MS = Duration.ofHours(12).toMillis();
    static final ByteString LATEST = ByteString.copyFromUtf8("l");

    static final ByteString ROBOTS = ByteString.copyFromUtf8("b");

    /** Each visit is in one series, so that versions can be listed without reading the visits between them. */
    enum Series {
        VERSIONS("v"),
        OTHERS("o");

        private final String code;

        Series(String code) {
            this.code = code;
        }
    }

    enum TimeSpan {
        DAY("D", 86_400_000),
        HOUR("H", 3_600_000);

        private static final long SHORT_GAP_MS = 60_000;

        private final String code;
        private final long lengthMs;

        TimeSpan(String code, long lengthMs) {
            this.code = code;
            this.lengthMs = lengthMs;
        }

        static TimeSpan forGap(long gapMs) {
            return gapMs < SHORT_GAP_MS ? HOUR : DAY;
        }

        long startOf(StoredRow marker) {
            return marker.row()
                    .substring(marker.row().size() - Long.BYTES)
                    .asReadOnlyByteBuffer()
                    .getLong();
        }

        long endOf(StoredRow marker) {
            return startOf(marker) + lengthMs - 1;
        }
    }

    static VisitKeys of(PageState page) {
        return new VisitKeys(IndexShard.of(page), page.getUrl());
    }

    /** A group of its own, since the target need not be a page of the crawl. No shard's name has a slash. */
    static RowKey redirectSource(String url) {
        return RowKey.of(StoreTable.VISITS, url, "r");
    }

    /** What the rows of one URL, series and kind have in common: all but the time. */
    static ByteString prefixOf(RowKey timed) {
        return timed.row().substring(0, timed.row().size() - Long.BYTES);
    }

    RowKey latest() {
        return new RowKey(StoreTable.VISITS, shard.mainGroup(), LATEST.concat(ByteString.copyFromUtf8(url)));
    }

    /** Lists a robots.txt, in its site's first shard. */
    RowKey robotsMarker() {
        return new RowKey(StoreTable.VISITS, shard.mainGroup(), ROBOTS.concat(ByteString.copyFromUtf8(url)));
    }

    RowKey inMainGroup(Series series, long timeMs) {
        return timed(shard.mainGroup(), series.code, timeMs);
    }

    RowKey spanMarker(TimeSpan span, Series series, long timeMs) {
        return timed(shard.mainGroup(), span.code + series.code, timeMs - timeMs % span.lengthMs);
    }

    RowKey inSpanGroup(TimeSpan span, Series series, long timeMs) {
        ByteString group = shard.mainGroup().concat(ByteString.copyFromUtf8(" " + span.code + timeMs / span.lengthMs));
        return timed(group, series.code, timeMs);
    }

    /** A canonical URL has no zero byte, so the rows of a longer URL never come between those of a shorter one. */
    private RowKey timed(ByteString group, String kind, long timeMs) {
        byte[] name = (kind + url + '\0').getBytes(UTF_8);
        ByteBuffer row = ByteBuffer.allocate(name.length + Long.BYTES).put(name).putLong(timeMs);
        return new RowKey(StoreTable.VISITS, group, ByteString.copyFrom(row.flip()));
    }
}
