package dev.perennial.internal.policy.capture;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Runs capture orders without a crawler. */
final class CaptureOrders {
    /** The thesis's example site: p0 links to p1 and p2, p1 to p3 and p4, and p2 to p5. */
    static final Map<Integer, List<Integer>> EXAMPLE_LINKS = Map.of(0, List.of(1, 2), 1, List.of(3, 4), 2, List.of(5));

    private CaptureOrders() {}

    static List<CaptureCandidate> pages(double... rates) {
        return IntStream.range(0, rates.length)
                .mapToObj(i -> new CaptureCandidate("p" + i, rates[i]))
                .toList();
    }

    static List<CaptureCandidate> offline(CaptureOrder captureOrder, List<CaptureCandidate> pages) {
        pages.forEach(captureOrder::add);
        return visits(captureOrder, pages, page -> List.of());
    }

    /** Each visit reveals the pages of these numbers, which no other visit does. */
    static List<CaptureCandidate> visits(
            CaptureOrder captureOrder, List<CaptureCandidate> pages, IntFunction<List<Integer>> links) {
        List<CaptureCandidate> visits = new ArrayList<>();
        for (Optional<CaptureCandidate> next = captureOrder.next(); next.isPresent(); next = captureOrder.next()) {
            visits.add(next.get());
            links.apply(numberOf(next.get())).forEach(found -> captureOrder.add(pages.get(found)));
        }
        return visits;
    }

    static List<Integer> numbers(List<CaptureCandidate> order) {
        return order.stream().map(CaptureOrders::numberOf).toList();
    }

    static int numberOf(CaptureCandidate page) {
        return Integer.parseInt(page.url().substring(1));
    }

    static double blur(List<CaptureCandidate> order) {
        ExpectedBlur blur = new ExpectedBlur(0, order.size() - 1);
        return IntStream.range(0, order.size())
                .mapToDouble(slot -> blur.expected(order.get(slot).rate(), slot))
                .sum();
    }

    /** The expected coherence of nested revisits with this visit order. */
    static double coherence(List<CaptureCandidate> visits, int innerGap) {
        return IntStream.range(0, visits.size())
                .mapToDouble(slot -> Math.exp(-visits.get(slot).rate() * (innerGap + 2 * (visits.size() - 1 - slot))))
                .sum();
    }

    /** The gaps of nested revisits, by page number. */
    static List<Integer> gaps(List<CaptureCandidate> visits, int innerGap) {
        List<Integer> order = numbers(visits);
        return IntStream.range(0, order.size())
                .mapToObj(page -> innerGap + 2 * (order.size() - 1 - order.indexOf(page)))
                .toList();
    }
}
