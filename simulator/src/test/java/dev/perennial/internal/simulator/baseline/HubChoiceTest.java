package dev.perennial.internal.simulator.baseline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.perennial.internal.policy.discovery.HubPage;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The worked examples of Dasgupta et al. (2007). Pages below 100 are old. */
class HubChoiceTest {
    private static final int A = 1;
    private static final int B = 2;
    private static final int C = 3;
    private static final int D = 4;
    private static final FullRecrawl MIRRORED = recrawl(Map.of(
            A, newPages(1, 2, 3, 4, 5, 6), B, newPages(1, 2, 3, 4, 5), C, newPages(7, 8, 9), D, newPages(6, 10)));

    @Test
    void aPageLeadsToWhatItsNewPagesLinkTo() {
        FullRecrawl recrawl = recrawl(
                Map.of(1, newPages(4, 5), 2, List.of(1), 3, newPages(5), 104, newPages(6, 7), 108, newPages(9)));

        assertThat(recrawl.hubPages()).extracting(HubPage::id).containsExactly(1, 3);
        assertThat(recrawl.coverage(List.of(1))).isEqualTo(1);
        assertThat(recrawl.overhead(List.of(1))).isEqualTo(0.25);
    }

    @ParameterizedTest
    @EnumSource(names = {"COV", "CLIQ_1"})
    void overlappingHubsAreNotBothChosen(HubChoice method) {
        List<Integer> chosen = method.choose(List.of(MIRRORED), 2);

        assertThat(chosen).containsExactly(A, C);
        assertThat(MIRRORED.coverage(chosen)).isEqualTo(0.9);
        assertThat(MIRRORED.overhead(chosen)).isEqualTo(2.0 / 9);
    }

    @Test
    void yieldAloneChoosesTheMirrorAndMeetsItsBoundExactly() {
        List<Integer> chosen = HubChoice.OD_1.choose(List.of(MIRRORED), 2);

        assertThat(chosen).containsExactly(A, B);
        assertThat(MIRRORED.overhead(chosen)).isEqualTo(1.0 / 3);
        assertThat(MIRRORED.coverage(chosen)).isEqualTo(0.6).isCloseTo(0.9 * 0.6 / (0.6 + 0.3), within(1e-12));
    }

    @Test
    void theWholeCoverTakesThreePages() {
        List<Integer> cover = HubChoice.COV.choose(List.of(MIRRORED), 10);

        assertThat(cover).containsExactly(A, C, D);
        assertThat(MIRRORED.overhead(cover)).isEqualTo(0.3);
    }

    @Test
    void theWindowRemembersWhatTheLatestRecrawlDoesNot() {
        // A's yields are 0.5, 0 and 0.1, for a mean of 0.2, and B's mean is 0.1.
        List<FullRecrawl> history = List.of(
                recrawl(Map.of(A, newPages(1), C, newPages(2))),
                recrawl(Map.of(C, newPages(1))),
                recrawl(Map.of(A, newPages(1), B, newPages(2, 3, 4), C, newPages(5, 6, 7, 8, 9, 10))));

        assertThat(history.get(2).hubPages().get(0).expected()).isEqualTo(0.1);
        assertThat(HubChoice.OD_1.choose(history, 2)).containsExactly(C, B);
        assertThat(HubChoice.OD_WIN.choose(history, 2)).containsExactly(C, A);
        assertThat(HubChoice.CLIQ_WIN.choose(history, 9)).containsExactly(C, B, A);
    }

    private static FullRecrawl recrawl(Map<Integer, List<Integer>> links) {
        return FullRecrawl.of(links, page -> page >= 100);
    }

    private static List<Integer> newPages(int... numbers) {
        return IntStream.of(numbers).mapToObj(number -> 100 + number).toList();
    }
}
