package dev.perennial.internal.parser.noise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.policy.noise.ChangeJudgement;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class NoiseSamplesTest {
    private static final String SAMPLES = "dev.perennial.internal.parser.noise.SamplePages";
    private static final int VISITS = 12;

    @ParameterizedTest
    @MethodSource(SAMPLES + "#noise")
    void noiseGivesNoEventAfterThreeFetches(String snippet) {
        for (String layout : SamplePages.LAYOUTS) {
            assertThat(events(layout, snippet)).as("%s in %s", snippet, layout).allMatch(fetch -> fetch <= 3);
        }
    }

    @ParameterizedTest
    @MethodSource(SAMPLES + "#changes")
    void aRealChangeGivesAnEventEvenAtEveryVisit(String snippet) {
        for (String layout : SamplePages.LAYOUTS) {
            assertThat(events(layout, snippet)).as("%s in %s", snippet, layout).hasSize(VISITS);
        }
    }

    @Property(tries = 150, seed = "20260309")
    void amidAnyNoiseExactlyTheEditsOfTheStoryAreReported(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<String> noise = SamplePages.noise();
        String layout = SamplePages.LAYOUTS.get(random.nextInt(SamplePages.LAYOUTS.size()));
        String snippets = random.ints(0, noise.size())
                .distinct()
                .limit(3)
                .mapToObj(noise::get)
                .collect(Collectors.joining("<div>More from the Gazette</div>"));
        String[] story = SamplePages.STORY.split(" ", -1);
        double editChance = random.nextBoolean() ? 1 : 0.3;
        WatchedPage page = new WatchedPage();

        for (int fetch = 1; fetch <= VISITS; fetch++) {
            String before = String.join(" ", story);
            if (random.nextDouble() < editChance) {
                int index = random.nextInt(story.length - 1);
                story[index] = random.nextBoolean() ? story[index] + "s" : String.valueOf(100 + fetch);
            }
            String after = String.join(" ", story);
            ChangeJudgement judgement =
                    page.visit(layout.formatted(after, SamplePages.fill(snippets, fetch, page.nextVisit(), random)));

            if (fetch > 3) {
                assertThat(judgement.changed())
                        .as("%s: %s", snippets, judgement)
                        .isEqualTo(!after.equals(before));
                assertThat(judgement.added()).as(snippets).isEqualTo(after.equals(before) ? List.of() : List.of(after));
            } else if (fetch > 1 && !after.equals(before)) {
                assertThat(judgement.added()).contains(after);
            }
        }
    }

    private static List<Integer> events(String layout, String snippet) {
        WatchedPage page = new WatchedPage();
        RandomGenerator random = new SplittableRandom(7);
        List<Integer> events = new ArrayList<>();
        for (int fetch = 1; fetch <= VISITS; fetch++) {
            String html =
                    layout.formatted(SamplePages.STORY, SamplePages.fill(snippet, fetch, page.nextVisit(), random));
            if (page.visit(html).changed()) {
                events.add(fetch);
            }
        }
        return events;
    }
}
