package dev.perennial.internal.store;

/** The tables of the store. Names and codes are part of the stored format. */
public enum StoreTable {
    /** The layout, the controls and each partition's status. */
    META(1),
    /** One row a partition, changed only by {@link RowStore#compareAndSet}. */
    MANIFESTS(2),
    JOURNAL(3),
    /** The chunks of time buckets and of the sites' queues. */
    CHUNKS(4),
    /** The state of the sites that are not in a scheduler's memory. */
    SITES(5),
    SITE_STATUS(6),
    /** The latest change events of each site. */
    SITE_CHANGES(7),
    ROBOTS(8),
    /** The hosts, domains and prefixes that seeds have brought into scope. */
    SCOPES(9),
    KNOWN_URLS(10),
    /** The version index. */
    VISITS(11),
    /** The directory of the version index's shards. */
    SHELVES(12),
    /** Each page's scores for the terms of the queries. */
    TERM_SCORES(23),
    /** What schedulers tell the captures that hold their hosts. */
    HOLDS(25),
    /** The reports of site captures, and the pages that each one saw. */
    CAPTURES(26),
    /** What each page links to, for the orders that count links. */
    LINKS(20),
    /** The durable topics of the in-process bus. */
    LOGS(13);

    private final byte code;

    StoreTable(int code) {
        this.code = (byte) code;
    }

    public byte code() {
        return code;
    }
}
