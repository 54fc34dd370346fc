package dev.perennial.internal.capture;

import dev.perennial.internal.archive.export.WaczContents;
import dev.perennial.internal.archive.index.VersionIndex;
import dev.perennial.internal.proto.CaptureSummary;
import dev.perennial.internal.proto.PageRole;
import java.io.IOException;
import java.util.Comparator;
import java.util.Objects;
import java.util.stream.Stream;

/** The visits of one capture, for its WACZ. */
record CaptureWaczContents(CaptureSummary summary, CaptureFrontier frontier, VersionIndex index)
        implements WaczContents {
    @Override
    public String title() {
        return summary.getUrl();
    }

    @Override
    public long untilMs() {
        return summary.getEndedMs();
    }

    @Override
    public boolean isWholeArchive() {
        return false;
    }

    @Override
    public boolean isSeed(String url) {
        return frontier.get(url).link.getRole() == PageRole.PAGE_ROLE_SEED;
    }

    @Override
    public void forEach(VisitConsumer consumer) throws IOException {
        for (CaptureTarget target : frontier.targets()) {
            // A visit that found the page unchanged holds no body, only a reference to the earlier record that does.
            Stream<Long> times = Stream.of(target.visit, target.revisit)
                    .filter(Objects::nonNull)
                    .flatMap(result -> Stream.of(
                            result.timeMs(),
                            result.version() == null
                                    ? 0
                                    : result.version().getStored().getDateMs()));
            consumer.pack(
                    target.url(),
                    times.filter(time -> time != 0)
                            .distinct()
                            .sorted(Comparator.reverseOrder())
                            .flatMap(time -> index.visits(target.url(), time).findFirst().stream())
                            .iterator());
        }
    }
}
