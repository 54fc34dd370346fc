package dev.perennial.internal.store.views;

import dev.perennial.internal.proto.HeldRobots;
import dev.perennial.internal.proto.HoldNews;
import dev.perennial.internal.store.Key;
import dev.perennial.internal.store.Records;
import dev.perennial.internal.store.Store;
import dev.perennial.internal.store.Table;
import java.util.Optional;

/** The rows in which a scheduler answers the capture that holds one of its hosts. */
public final class HoldBoard {
    private final Store store;

    public HoldBoard(Store store) {
        this.store = store;
    }

    /** Of the latest hold on the host, whoever's it is. */
    public HoldNews news(String host) {
        return store.get(newsKey(host))
                .map(bytes -> Records.parse(HoldNews.parser(), bytes))
                .orElse(HoldNews.getDefaultInstance());
    }

    /** Empty until the origin's robots.txt has been tried under this hold. */
    public Optional<HeldRobots> robots(String origin, long holdId) {
        return store.get(robotsKey(origin))
                .map(bytes -> Records.parse(HeldRobots.parser(), bytes))
                .filter(robots -> robots.getId() == holdId);
    }

    public static Key newsKey(String host) {
        return Key.of(Table.HOLDS, host, "news");
    }

    public static Key robotsKey(String origin) {
        return Key.of(Table.HOLDS, origin, "robots");
    }
}
