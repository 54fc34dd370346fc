package dev.perennial.internal.policy.capture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.common.collect.Lists;
import dev.perennial.internal.proto.Hint;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The worked examples of Denev's thesis, recomputed where it misprints them. */
class ThesisValuesTest {
    private static final List<CaptureCandidate> SITE = CaptureOrders.pages(0, 1, 2, 3, 4, 5);
    private static final List<CaptureCandidate> FIVE = CaptureOrders.pages(0.40, 0.35, 0.30, 0.25, 0.20);

    @Test
    void blurOfTheExampleSite() {
        ExpectedBlur blur = new ExpectedBlur(0, 5);

        assertThat(IntStream.range(0, 6).mapToDouble(i -> blur.expected(i, i)).toArray())
                .containsExactly(new double[] {0, 1.7, 2.6, 3.9, 6.8, 12.5}, within(1e-9));
        assertThat(CaptureOrders.blur(SITE)).isCloseTo(27.5, within(1e-9));
        assertThat(CaptureOrders.blur(SITE) / 6).isCloseTo(4.583, within(5e-4));
    }

    @Test
    void blurAtTheEdges() {
        assertThat(new ExpectedBlur(0, 10).actual(new double[] {1, 4, 8}, 5, 5)).isCloseTo(0.7, within(1e-9));
        assertThat(new ExpectedBlur(0, 10).actual(new double[] {1, 3, 9, 11}, 2, 8))
                .isCloseTo(0.4, within(1e-9));
        assertThat(new ExpectedBlur(0, 10).expected(2, 12)).isEqualTo(14);
        assertThat(new ExpectedBlur(3, 3).expected(2, 3)).isZero();
    }

    @Test
    void sharcOffline() {
        List<CaptureCandidate> order = CaptureOrders.offline(new SharcOrganPipe(0, false), SITE);
        List<CaptureCandidate> skewed = CaptureOrders.pages(IntStream.rangeClosed(1, 10_000)
                .mapToDouble(k -> Math.pow(k, -1.2))
                .toArray());

        assertThat(CaptureOrders.numbers(order)).containsExactly(0, 2, 4, 5, 3, 1);
        assertThat(CaptureOrders.blur(order)).isCloseTo(22.7, within(1e-9));
        assertThat(CaptureOrders.blur(CaptureOrders.offline(new SharcOrganPipe(0, false), skewed)) / 10_000)
                .isCloseTo(1.2217, within(5e-5));
    }

    @Test
    void sharcOnline() {
        CaptureOrder online = CaptureSchedule.SHARP.begin(SITE.subList(0, 1), 6, 0.95);

        List<CaptureCandidate> order =
                CaptureOrders.visits(online, SITE, page -> CaptureOrders.EXAMPLE_LINKS.getOrDefault(page, List.of()));

        assertThat(CaptureOrders.numbers(order)).containsExactly(0, 1, 4, 3, 2, 5);
        assertThat(CaptureOrders.blur(order)).isCloseTo(26.7, within(1e-9));
        assertThat(online.revisits()).isEmpty();
    }

    @Test
    void theWorstMisplacement() {
        List<CaptureCandidate> misplaced = CaptureOrders.pages(5, 4, 1, 2, 3, 3, 2, 1, 4, 5);

        assertThat(9 * CaptureOrders.blur(CaptureOrders.offline(new SharcOrganPipe(0, false), misplaced)))
                .isCloseTo(755, within(1e-9));
        assertThat(9 * CaptureOrders.blur(misplaced)).isCloseTo(755 + 176, within(1e-9));
    }

    @Test
    void sharcRevisits() {
        ExpectedBlur blur = new ExpectedBlur(0, 11);
        CaptureOrder captureOrder = new SharcOrganPipe(0, true);
        List<CaptureCandidate> order = CaptureOrders.offline(captureOrder, SITE);

        assertThat(IntStream.range(0, 6)
                        .mapToDouble(i -> 22 * blur.expected(i, i, i + 6))
                        .toArray())
                .containsExactly(new double[] {0, 35, 62, 93, 140, 215}, within(1e-9));
        assertThat(captureOrder.revisits()).isEqualTo(order);
        assertThat(IntStream.range(0, 6)
                        .mapToDouble(i -> blur.expected(order.get(i).rate(), i, i + 6))
                        .sum())
                .isCloseTo(22.59, within(5e-3));
    }

    @Test
    void sharcThreshold() {
        List<CaptureCandidate> order = SharcThreshold.order(FIVE, 0.5);

        assertThat(CaptureOrders.gaps(order, 1)).containsExactly(1, 9, 7, 5, 3);
        assertThat(CaptureOrders.coherence(order, 1)).isCloseTo(1.6709, within(5e-5));
    }

    @Test
    void sharcIntervals() {
        // The limits of p0, p1, p2, p3, p5, p4 and p6.
        assertThat(SlotPairs.assign(new long[] {0, 2, 5, 5, 6, 7, 9}))
                .containsExactly(
                        new SlotPairs.Pair(6, 6, true),
                        new SlotPairs.Pair(5, 7, true),
                        new SlotPairs.Pair(3, 8, true),
                        new SlotPairs.Pair(4, 9, true),
                        new SlotPairs.Pair(0, 12, false),
                        new SlotPairs.Pair(2, 11, false),
                        new SlotPairs.Pair(1, 10, true));

        CaptureOrder shrunk = new SharcIntervalsOffline(1 / Math.E, 0);
        List<CaptureCandidate> pages =
                CaptureOrders.pages(1 / 0.5, 1 / 2.5, 1 / 5.4, 1 / 5.5, 1 / 7.5, 1 / 6.5, 1 / 9.5);
        assertThat(CaptureOrders.numbers(CaptureOrders.offline(shrunk, pages))).containsExactly(5, 4, 6, 2, 3, 1, 0);
        assertThat(CaptureOrders.numbers(shrunk.revisits())).containsExactly(0, 1, 2, 3, 6, 4, 5);
    }

    @Test
    void sharcSelective() {
        List<CaptureCandidate> order = SharcSelectiveOffline.order(FIVE, 0);

        assertThat(CaptureOrders.coherence(Lists.reverse(FIVE), 0)).isCloseTo(2.2228, within(5e-5));
        assertThat(CaptureOrders.gaps(order, 0)).containsExactly(0, 8, 6, 2, 4);
        assertThat(CaptureOrders.coherence(order, 0)).isCloseTo(2.2820, within(5e-5));
    }

    @ParameterizedTest
    @CsvSource({"1, 8, 1.2228, 1.2787", "2, 6, 1.2179, 1.2212", "3, 4, 1.0559, 1.0382"})
    void selectivesChoicesAsTheDefinitionMakesThem(int page, int longest, double keep, double sacrifice) {
        List<CaptureCandidate> rest = FIVE.subList(page, 5);

        assertThat(ReferenceStrategies.keep(rest, longest)).isCloseTo(keep, within(5e-5));
        assertThat(ReferenceStrategies.sacrifice(rest, longest)).isCloseTo(sacrifice, within(5e-5));
    }

    @ParameterizedTest
    @CsvSource({
        "1, 60, 1",
        "3600000, 60, 0.02607",
        "86400000, 60, 4.453e-4",
        "604800000, 60, 2.035e-5",
        "2592000000, 60, 3.138e-6",
        "31536000000, 60, 6.425e-7",
        "3153600000000, 60, 4.879e-8",
        "3600000, 0.5, 3.078",
        "1, 0.5, 6.156"
    })
    void sitemapRates(long periodMs, double slotSeconds, double perMinute) {
        assertThat(SitemapRates.perMinute(periodMs / 60_000.0, slotSeconds / 60))
                .isCloseTo(perMinute, withinPercentage(0.03));
    }

    @Test
    void aShortSlotDoesNotInflateHintsAndALastmodAloneIsOne() {
        Hint hourly = Hint.newBuilder().setChangePeriodMs(3_600_000).build();
        Hint dated = Hint.newBuilder().setModifiedMs(1_000).build();

        assertThat(SitemapRates.of(hourly, 0.02, 0)).hasValueCloseTo(0.02607 / 60, withinPercentage(0.03));
        assertThat(SitemapRates.of(dated, 1, 10_001_000)).hasValue(1e-4);
        assertThat(SitemapRates.of(dated, 1, 0)).hasValue(1 / 3600.0);
        assertThat(SitemapRates.of(Hint.getDefaultInstance(), 1, 0)).isEmpty();
    }

    @Test
    void shinglesOverlookASmallEditToALongText() {
        List<String> words = IntStream.range(0, 300).mapToObj(i -> "w" + i).toList();
        List<String> edited = new ArrayList<>(words);

        edited.set(100, "other");
        assertThat(ShingleSimilarity.alike(words, edited)).isTrue();
        edited.set(200, "other");
        assertThat(ShingleSimilarity.alike(words, edited)).isFalse();
        assertThat(ShingleSimilarity.alike(List.of("two words"), List.of("two others")))
                .isFalse();
    }
}
