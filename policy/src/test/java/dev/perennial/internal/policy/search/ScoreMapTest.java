package dev.perennial.internal.policy.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.UniqueElements;
import org.junit.jupiter.api.Test;

class ScoreMapTest {
    @Test
    void givesTheReferenceGains() {
        // Scores of 0.9, 0.6 and 0.3 in hundredths, for a term with a frequency of 10.
        ScoreMap map = mapOf(List.of(90, 60, 30));
        assertThat(10 * map.gain(90, 20) / 100).isCloseTo(2.746890, within(1e-6));
        assertThat(10 * map.gain(30, 100) / 100).isCloseTo(1.290860, within(1e-6));
    }

    @Test
    void sumsAttentionByTheCorrectedIntegral() {
        assertThat(IntStream.rangeClosed(10, 100).mapToDouble(RankAttention::at).sum())
                .isCloseTo(0.449160, within(1e-6));
        assertThat(RankAttention.sum(10, 100)).isCloseTo(0.449384, within(1e-6));
        assertThat(RankAttention.sum(1, 2)).isCloseTo(1.353553, within(1e-6));
        assertThat(RankAttention.sum(50, 50)).isCloseTo(RankAttention.at(50), withinPercentage(0.1));
        assertThat(RankAttention.sum(51, 50)).isZero();
    }

    @Property(seed = "7", tries = 300)
    void theGainIsWhatRankingAnewGives(
            @ForAll @Size(max = 7) @UniqueElements List<@IntRange(min = 1, max = 255) Integer> others,
            @ForAll @IntRange(max = 255) int listed,
            @ForAll @IntRange(max = 255) int actual) {
        others.remove(Integer.valueOf(listed));
        List<Integer> stored = new ArrayList<>(others);
        stored.add(listed);
        assertThat(mapOf(stored).gain(listed, actual))
                .isCloseTo(quality(others, actual, actual) - quality(others, listed, actual), within(1e-9));
    }

    @Test
    void aLongListIsCloseInAFewBytes() {
        Random random = new Random(1);
        List<Integer> others = IntStream.range(0, 20_000)
                .mapToObj(i -> (int) Math.min(255, 1 - 20 * Math.log(random.nextDouble())))
                .toList();
        for (int[] move : new int[][] {{0, 250}, {150, 0}, {60, 120}, {120, 60}, {0, 100}}) {
            List<Integer> stored = new ArrayList<>(others);
            stored.add(move[0]);
            double exact = quality(others, move[1], move[1]) - quality(others, move[0], move[1]);
            assertThat(mapOf(stored).gain(move[0], move[1])).isCloseTo(exact, withinPercentage(15));
        }
        int[] tenMillion = new int[256];
        Arrays.fill(tenMillion, 1, 201, 50_000);
        assertThat(ScoreMap.of(tenMillion).toProto(0).getKnots().size()).isEqualTo(43);
    }

    @Test
    void pagesThatTieShareTheirRanks() {
        assertThat(mapOf(List.of(50, 50)).attention(50)).isCloseTo(1.353553 / 2, within(1e-6));
    }

    @Test
    void aMapThatLacksThePageStillMeasuresItsFall() {
        assertThat(mapOf(List.of(200, 60, 50, 40)).gain(90, 20))
                .isPositive()
                .isLessThan(mapOf(List.of(200, 90, 60, 50, 40)).gain(90, 20));
        assertThat(ScoreMap.EMPTY.gain(0, 40)).isEqualTo(40);
    }

    /** The numerator of Q for one term, with the page listed by one score and worth another. */
    private static double quality(List<Integer> others, int listed, int actual) {
        List<Integer> sorted = others.stream().sorted(Comparator.reverseOrder()).toList();
        long ahead = sorted.stream().filter(score -> score > listed).count();
        double sum = listed == 0 ? 0 : RankAttention.at(ahead + 1.0) * actual;
        for (int i = 0; i < sorted.size(); i++) {
            sum += RankAttention.at(i + (i < ahead ? 1 : 2)) * sorted.get(i);
        }
        return sum;
    }

    private static ScoreMap mapOf(List<Integer> scores) {
        int[] histogram = new int[256];
        scores.stream().filter(score -> score > 0).forEach(score -> histogram[score]++);
        return ScoreMap.of(histogram);
    }
}
