package dev.perennial.internal.store.views;

import dev.perennial.internal.proto.HeldRobots;
import dev.perennial.internal.proto.HoldNews;
import dev.perennial.internal.store.RecordDecoder;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.StoreTable;
import java.util.Optional;

/** The rows in which a scheduler answers the capture that holds one of its hosts. */
public final class HoldReplies {
    private final RowStore store;

    public HoldReplies(RowStore store) {
        this.store = store;
    }

    /** Of the latest hold on the host, whoever's it is. */
    public HoldNews news(String host) {
        return store.get(newsKey(host))
                .map(bytes -> RecordDecoder.parse(HoldNews.parser(), bytes))
                .orElse(HoldNews.getDefaultInstance());
    }

    /** Empty until the origin's robots.txt has been tried under this hold. */
    public Optional<HeldRobots> robots(String origin, long holdId) {
        return store.get(robotsKey(origin))
                .map(bytes -> RecordDecoder.parse(HeldRobots.parser(), bytes))
                .filter(robots -> robots.getId() == holdId);
    }

    public static RowKey newsKey(String host) {
        return RowKey.of(StoreTable.HOLDS, host, "news");
    }

    public static RowKey robotsKey(String origin) {
        return RowKey.of(StoreTable.HOLDS, origin, "robots");
    }
}
