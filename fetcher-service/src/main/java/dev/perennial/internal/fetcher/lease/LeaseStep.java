package dev.perennial.internal.fetcher.lease;

import dev.perennial.internal.proto.FetchResult;
import dev.perennial.internal.proto.SiteReleased;

/** What a {@link LeaseRun} wants done next. */
public sealed interface LeaseStep {
    /** Ask again at this moment, or as soon as the lease's permit is woken. */
    record Wait(long untilMs) implements LeaseStep {}

    /** Find the addresses of the request's host without sending it, and give the end to {@link LeaseRun#replied}. */
    record LookUp(FetchRequest request) implements LeaseStep {}

    /** Make the request now, and give its end to {@link LeaseRun#replied}. */
    record Send(FetchRequest request) implements LeaseStep {}

    /** Put the result on the bus, and ask again. */
    record Report(FetchResult result) implements LeaseStep {}

    /** The lease is over. Send this only once the bus has acknowledged every result. */
    record Release(SiteReleased released) implements LeaseStep {}
}
