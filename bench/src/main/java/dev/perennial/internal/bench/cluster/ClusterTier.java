package dev.perennial.internal.bench.cluster;

import java.util.List;
import java.util.Locale;

/** The kinds of process in a cluster. */
public enum ClusterTier {
    KAFKA,
    CASSANDRA,
    SCHEDULER,
    FETCHER,
    PARSER,
    ESTIMATOR;

    public static final List<ClusterTier> SERVICES = List.of(SCHEDULER, FETCHER, PARSER, ESTIMATOR);

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
