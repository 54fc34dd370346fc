package dev.perennial.internal.simulator.compare;

import dev.perennial.internal.simulator.replay.ChangeScenario;
import dev.perennial.internal.simulator.replay.FreshnessScorer;
import dev.perennial.internal.simulator.replay.PageHistory;
import java.io.IOException;
import java.io.Writer;
import java.util.stream.LongStream;

/** Collects one policy's revisits and writes them in time order, a line each: URL, tab, epoch seconds. */
public final class VisitLog implements FreshnessScorer.Listener {
    private static final int PAGE_BITS = 24;

    private final LongStream.Builder visits = LongStream.builder();

    @Override
    public void visited(int page, long timeMs) {
        visits.add((timeMs / 1000) << PAGE_BITS | page);
    }

    public void writeTo(Writer out, ChangeScenario scenario) throws IOException {
        for (long visit : visits.build().sorted().toArray()) {
            PageHistory page = scenario.pages().get((int) (visit & ((1 << PAGE_BITS) - 1)));
            out.write(page.url() + "\t" + (visit >>> PAGE_BITS) + "\n");
        }
    }
}
