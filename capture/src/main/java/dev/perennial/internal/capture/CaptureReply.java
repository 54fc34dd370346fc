package dev.perennial.internal.capture;

import dev.perennial.internal.proto.LatestVisit;
import dev.perennial.internal.proto.RobotsResult;

/** How a request of a capture ended. */
sealed interface CaptureReply {
    CaptureRequest request();

    record Visited(CaptureRequest request, LatestVisit visit) implements CaptureReply {}

    record Robots(CaptureRequest request, RobotsResult result) implements CaptureReply {}

    /** No fetcher made the visit. */
    record Failed(CaptureRequest request, String reason) implements CaptureReply {}
}
