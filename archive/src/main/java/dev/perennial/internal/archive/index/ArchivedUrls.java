package dev.perennial.internal.archive.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.Iterators;
import com.google.common.collect.Streams;
import com.google.common.hash.Hashing;
import com.google.protobuf.ByteString;
import dev.perennial.internal.store.Key;
import dev.perennial.internal.store.Row;
import dev.perennial.internal.store.Store;
import dev.perennial.internal.store.Table;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Lists the URLs that the version index holds.
 *
 * <p>A site's URLs are spread by hash over 16 groups, each in order, so five million URLs make groups of about 30 MB. A
 * directory of 256 groups names the groups in use. Both numbers and the hash are part of the stored format.
 */
public final class ArchivedUrls {
    private static final int GROUPS_PER_SITE = 16;
    private static final int DIRECTORY_GROUPS = 256;
    private static final Pattern HOST = Pattern.compile("^[^:/]+://(?:[^/@]*@)?(\\[[^\\]]*]|[^:/?#]*)");

    private final Store store;

    public ArchivedUrls(Store store) {
        this.store = store;
    }

    static List<Key> keysOf(String url) {
        String host = hostOf(url);
        String group = host + " " + hash(url, GROUPS_PER_SITE);
        return List.of(Key.of(Table.ARCHIVED_URLS, group, url), directory(hash(host, DIRECTORY_GROUPS), group));
    }

    /** Whether the row names a group, and so is the same for many URLs. */
    static boolean isDirectory(Key key) {
        return key.table() == Table.ARCHIVED_URLS && key.group().byteAt(0) == '/';
    }

    /** The host of a canonical URL. */
    public static String hostOf(String url) {
        Matcher host = HOST.matcher(url);
        return host.find() ? host.group(1) : "";
    }

    /** A site's URLs in order, from the given one (inclusive), read as the stream is consumed. */
    public Stream<String> ofSite(String host, String fromUrl) {
        Key first = directory(hash(host, DIRECTORY_GROUPS), host + " ");
        List<Iterator<String>> groups = new ArrayList<>();
        new RowScan(store, first, first.row(), true).forEachRemaining(group -> groups.add(urls(group, fromUrl)));
        return Streams.stream(Iterators.mergeSorted(groups, Comparator.naturalOrder()));
    }

    /** Gives every URL once, in no useful order. */
    public void forEach(Consumer<String> action) {
        for (int i = 0; i < DIRECTORY_GROUPS; i++) {
            new RowScan(store, directory(i, ""), ByteString.EMPTY, true)
                    .forEachRemaining(group -> urls(group, "").forEachRemaining(action));
        }
    }

    private Iterator<String> urls(Row group, String fromUrl) {
        Key from = new Key(Table.ARCHIVED_URLS, group.row(), ByteString.copyFromUtf8(fromUrl));
        return Iterators.transform(
                new RowScan(store, from, ByteString.EMPTY, true),
                row -> row.row().toStringUtf8());
    }

    private static Key directory(int index, String row) {
        return Key.of(Table.ARCHIVED_URLS, "/" + index, row);
    }

    private static int hash(String text, int groups) {
        return Math.floorMod(Hashing.murmur3_32_fixed().hashString(text, UTF_8).asInt(), groups);
    }
}
