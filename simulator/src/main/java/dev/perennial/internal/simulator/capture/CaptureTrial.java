package dev.perennial.internal.simulator.capture;

import static java.util.Objects.requireNonNull;

import dev.perennial.internal.policy.capture.CaptureCandidate;
import dev.perennial.internal.policy.capture.CaptureOrder;
import dev.perennial.internal.policy.capture.ExpectedBlur;
import dev.perennial.internal.policy.capture.SitemapRates;
import dev.perennial.internal.proto.Hint;
import dev.perennial.internal.simulator.web.SyntheticWeb;
import dev.perennial.internal.simulator.web.WebPage;
import dev.perennial.internal.simulator.web.WebPlan;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;

/**
 * Captures the first site of a synthetic web in virtual time, one request a second, and scores it against the true
 * changes.
 */
public final class CaptureTrial {
    /**
     * How a capture did.
     *
     * @param blur the actual blur, averaged over the pages
     * @param incoherent the pages that changed between visit and revisit
     */
    public record Result(double blur, int incoherent) {}

    /** What the planner is told of a page's changes a second. */
    public enum RateSource {
        TRUE_RATES,
        /** The changefreq nearest to the truth. */
        SITEMAP_HINTS;

        private static final long HOUR_MS = 3_600_000;
        private static final long[] PERIODS_MS = {
            1, HOUR_MS, 24 * HOUR_MS, 168 * HOUR_MS, 720 * HOUR_MS, 8_760 * HOUR_MS, 876_000 * HOUR_MS
        };

        double rateOf(WebPage page) {
            if (this == TRUE_RATES) {
                return page.isStatic() ? 0 : 1e3 / page.periodMs();
            }
            // "Always" stands for a minute.
            ToDoubleFunction<Long> distance =
                    period -> Math.abs(Math.log((double) Math.max(60_000, period) / page.periodMs()));
            long declared = page.isStatic()
                    ? PERIODS_MS[PERIODS_MS.length - 1]
                    : LongStream.of(PERIODS_MS)
                            .boxed()
                            .min(Comparator.comparingDouble(distance))
                            .orElseThrow();
            return SitemapRates.of(Hint.newBuilder().setChangePeriodMs(declared).build(), 1, START_MS)
                    .orElseThrow();
        }
    }

    private static final long START_MS = Instant.parse("2026-01-01T00:00:00Z").toEpochMilli();
    /** At this pace a capture has two requests open, so a page's links come in one request late. */
    private static final int OPEN_REQUESTS = 2;

    private final List<WebPage> pages;
    private final List<List<Long>> links;
    private final Map<String, Integer> numbers = new HashMap<>();

    /** With {@code hotOnTop}, the pages are rearranged so that the faster one changes, the nearer it is to the front. */
    public CaptureTrial(WebPlan plan, boolean hotOnTop) {
        SyntheticWeb web = new SyntheticWeb(plan);
        pages = new ArrayList<>(web.pages(0));
        links = pages.stream().map(web::linksOf).toList();
        if (hotOnTop) {
            pages.sort(Comparator.comparingDouble(page -> -RateSource.TRUE_RATES.rateOf(page)));
        }
        pages.forEach(page -> numbers.put(page.path(), numbers.size()));
    }

    /** Offline, the strategy is given every page at the start, and otherwise only the front page. */
    public Result run(Function<List<CaptureCandidate>, CaptureOrder> strategy, boolean offline, RateSource rateSource) {
        List<CaptureCandidate> candidates = pages.stream()
                .map(page -> new CaptureCandidate(page.path(), rateSource.rateOf(page)))
                .toList();
        BitSet found = new BitSet();
        found.set(0, offline ? pages.size() : 1);
        CaptureOrder captureOrder = strategy.apply(candidates.subList(0, found.length()));
        int[] visits = new int[pages.size()];
        Deque<Integer> open = new ArrayDeque<>();
        int slot = 0;
        while (true) {
            Optional<CaptureCandidate> next = open.size() < OPEN_REQUESTS ? captureOrder.next() : Optional.empty();
            if (next.isPresent()) {
                open.add(numberOf(next.get()));
            } else if (open.isEmpty()) {
                break;
            } else {
                int visited = open.remove();
                visits[visited] = slot++;
                links.get(visited).stream()
                        .map(Long::intValue)
                        .filter(link -> !found.get(link))
                        .forEach(link -> {
                            found.set(link);
                            captureOrder.add(candidates.get(link));
                        });
            }
        }
        int[] revisits = visits.clone();
        for (CaptureCandidate page : captureOrder.revisits()) {
            revisits[numberOf(page)] = slot++;
        }
        return score(visits, revisits, slot - 1);
    }

    private Result score(int[] visits, int[] revisits, int lastSlot) {
        ExpectedBlur blur = new ExpectedBlur(0, lastSlot);
        double sum = 0;
        int incoherent = 0;
        for (int i = 0; i < pages.size(); i++) {
            WebPage page = pages.get(i);
            double[] changes = LongStream.rangeClosed(versionAt(page, 0) + 1, versionAt(page, lastSlot))
                    .mapToDouble(version -> (page.startOfVersion(version) - START_MS) / 1e3)
                    .toArray();
            sum += blur.actual(changes, visits[i], revisits[i]);
            incoherent += versionAt(page, visits[i]) == versionAt(page, revisits[i]) ? 0 : 1;
        }
        return new Result(sum / pages.size(), incoherent);
    }

    private static long versionAt(WebPage page, int slot) {
        return page.versionAt(START_MS + slot * 1_000L);
    }

    private int numberOf(CaptureCandidate page) {
        return requireNonNull(numbers.get(page.url()));
    }
}
