package dev.perennial.internal.policy.capture;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class CaptureOrderTest {
    @Property(tries = 100, seed = "1")
    void selectiveInBandsGivesTheOrderOfTheDefinition(@ForAll long seed) {
        List<CaptureCandidate> pages = banded(new Random(seed));

        assertThat(SharcSelectiveOffline.order(pages, 1))
                .isEqualTo(ReferenceStrategies.selective(pages, 2 * pages.size() - 1, true));
    }

    @Property(tries = 40, seed = "2")
    void onlineSelectiveChoosesAsReclassifyingEveryPageWould(@ForAll long seed, @ForAll boolean moreExpected) {
        List<CaptureCandidate> waiting = new ArrayList<>(banded(new Random(seed)));
        int unseen = moreExpected ? 7 : 0;

        for (CaptureCandidate page :
                CaptureOrders.offline(new SharcSelectiveOnline(waiting.size() + unseen, 1), waiting)) {
            int longest = 2 * (waiting.size() + unseen) - 1;
            assertThat(page)
                    .isEqualTo(ReferenceStrategies.selective(waiting, longest, !moreExpected)
                            .get(0));
            waiting.remove(page);
        }
        assertThat(waiting).isEmpty();
    }

    @Property(tries = 100, seed = "3")
    void intervalsTakesTheWidestPair(@ForAll long seed) {
        Random random = new Random(seed);
        int middle = random.nextInt(25);
        long[] limits = random.longs(middle + 1, 0, 3L * middle + 1).sorted().toArray();

        List<SlotPairs.Pair> pairs = SlotPairs.assign(limits);

        Set<Integer> taken = new HashSet<>();
        for (int page = 1; page <= middle; page++) {
            Optional<SlotPairs.Pair> pair = Optional.of(pairs.get(page)).filter(SlotPairs.Pair::hopeful);
            assertThat(pair).isEqualTo(ReferenceStrategies.widest(taken, middle, limits[page]));
            pair.ifPresent(slots -> taken.addAll(List.of(slots.visit(), slots.revisit())));
        }
    }

    @Test
    void onlineIntervalsReservesRevisitsAndGivesUpTheHottest() {
        CaptureOrder captureOrder = new SharcIntervalsOnline(0, 1 / Math.E);
        // Limits of 9, 8, 3, 1 and 0 slots. After p0, the slot that p1 needs is taken until one more visit has passed.
        List<CaptureCandidate> pages = CaptureOrders.pages(1 / 9.5, 1 / 8.5, 1 / 3.5, 1 / 1.5, 2);

        assertThat(CaptureOrders.numbers(CaptureOrders.offline(captureOrder, pages)))
                .containsExactly(0, 4, 1, 2, 3);
        assertThat(CaptureOrders.numbers(captureOrder.revisits())).containsExactly(3, 2, 1, 0, 4);
    }

    @Property(tries = 50, seed = "4")
    void noOrderHasLessBlurThanTheOrganPipe(@ForAll long seed) {
        Random random = new Random(seed);
        List<CaptureCandidate> order =
                new ArrayList<>(CaptureOrders.offline(new SharcOrganPipe(0, false), banded(random)));
        double least = CaptureOrders.blur(order);

        Collections.swap(order, random.nextInt(order.size()), random.nextInt(order.size()));

        assertThat(CaptureOrders.blur(order)).isGreaterThanOrEqualTo(least - 1e-9);
    }

    /** Online, and offline with two thirds of the pages found on the way. */
    @Property(tries = 100, seed = "5")
    void everyPageIsVisitedOnceAndRevisitedOnce(
            @ForAll long seed, @ForAll CaptureSchedule schedule, @ForAll boolean offline) {
        List<CaptureCandidate> pages = banded(new Random(seed));
        int known = offline ? Math.max(1, pages.size() / 3) : 1;
        CaptureOrder captureOrder = schedule.begin(pages.subList(0, known), 0, 0.95);

        List<CaptureCandidate> visits = CaptureOrders.visits(
                captureOrder,
                pages,
                page -> IntStream.of(2 * page + known, 2 * page + known + 1)
                        .filter(found -> found < pages.size())
                        .boxed()
                        .toList());

        assertThat(visits).containsExactlyInAnyOrderElementsOf(pages);
        assertThat(captureOrder.revisits())
                .containsExactlyInAnyOrderElementsOf(schedule == CaptureSchedule.SHARP ? List.of() : pages);
    }

    /** Rates that are equal or in different bands, where banding changes nothing. */
    private static List<CaptureCandidate> banded(Random random) {
        return CaptureOrders.pages(random.ints(1 + random.nextInt(40), 0, 14)
                .mapToDouble(step -> step == 0 ? 0 : Math.pow(0.6, step))
                .toArray());
    }
}
