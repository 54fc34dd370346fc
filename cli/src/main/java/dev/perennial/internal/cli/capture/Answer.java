package dev.perennial.internal.cli.capture;

import dev.perennial.internal.proto.LatestVisit;
import dev.perennial.internal.proto.RobotsResult;

/** The end of an errand. */
sealed interface Answer {
    Errand errand();

    record Visited(Errand errand, LatestVisit visit) implements Answer {}

    record Robots(Errand errand, RobotsResult result) implements Answer {}

    /** No fetcher made the visit. */
    record Failed(Errand errand, String reason) implements Answer {}
}
