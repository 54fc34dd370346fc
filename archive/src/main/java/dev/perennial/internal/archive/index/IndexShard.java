package dev.perennial.internal.archive.index;

import com.google.protobuf.ByteString;
import dev.perennial.internal.core.url.PageUrls;
import dev.perennial.internal.proto.KnownUrl;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.views.UrlIndex;
import java.util.List;
import java.util.Map;

/**
 * Pages of one site that were found at about the same time. They share the groups of the version index, so a batch of
 * visits is few mutations. The scheduler gives a page its shard for good, in the field {@code shelf} of its state
 * and of the URL index.
 */
public record IndexShard(String host, int number) {
    /** A group then grows by at most 50 MB a year, or 75 MB for a day of visits a minute apart. */
    public static final int PAGES = 128;

    static IndexShard of(PageState page) {
        return new IndexShard(PageUrls.hostOf(page.getUrl()), page.getShelf());
    }

    /** A URL that the crawl does not know has no visits, in the first shard or any other. */
    static IndexShard of(String url, Map<String, KnownUrl> known) {
        return new IndexShard(
                PageUrls.hostOf(url),
                known.getOrDefault(url, KnownUrl.getDefaultInstance()).getShelf());
    }

    static IndexShard lookUp(RowStore store, String url) {
        return of(url, new UrlIndex(store).getAll(List.of(url)));
    }

    ByteString mainGroup() {
        return ByteString.copyFromUtf8(host + " " + number);
    }
}
