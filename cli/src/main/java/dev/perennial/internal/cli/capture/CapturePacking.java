package dev.perennial.internal.cli.capture;

import dev.perennial.internal.archive.export.Packing;
import dev.perennial.internal.archive.index.VersionIndex;
import dev.perennial.internal.proto.CaptureSummary;
import dev.perennial.internal.proto.PageRole;
import java.io.IOException;
import java.util.Comparator;
import java.util.Objects;
import java.util.stream.Stream;

/** The visits of one capture, for its WACZ. */
record CapturePacking(CaptureSummary summary, Survey survey, VersionIndex index) implements Packing {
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
        return survey.get(url).link.getRole() == PageRole.PAGE_ROLE_SEED;
    }

    @Override
    public void forEach(Packer packer) throws IOException {
        for (Target target : survey.targets()) {
            // A visit that found the page unchanged holds no body, only a reference to the earlier record that does.
            Stream<Long> times = Stream.of(target.visit, target.revisit)
                    .filter(Objects::nonNull)
                    .flatMap(look -> Stream.of(
                            look.timeMs(),
                            look.version() == null
                                    ? 0
                                    : look.version().getStored().getDateMs()));
            packer.pack(
                    target.url(),
                    times.filter(time -> time != 0)
                            .distinct()
                            .sorted(Comparator.reverseOrder())
                            .flatMap(time -> index.visits(target.url(), time).findFirst().stream())
                            .iterator());
        }
    }
}
