package dev.perennial.internal.policy.longevity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.perennial.internal.policy.estimate.RootFinder;
import dev.perennial.internal.proto.ChangeModel;
import dev.perennial.internal.proto.Divergence;
import dev.perennial.internal.proto.Profiles;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LongevityPolicyTest {
    @Test
    void divergenceOfFragmentsAndSketches() {
        MinHashSketch before = MinHashSketch.ofFragments(MinHashSketch.shingles("a b c d e", 2));
        MinHashSketch after = MinHashSketch.ofFragments(MinHashSketch.shingles("a b c x e", 2));

        assertThat(before.divergence(after, MinHashSketch.SIZE)).isCloseTo(2 / 3.0, within(1e-9));
        assertThat(new MinHashSketch(List.of(1, 3, 5, 8)).divergence(new MinHashSketch(List.of(1, 2, 5, 9)), 4))
                .isEqualTo(0.5);
        assertThat(MinHashSketch.NONE.divergence(MinHashSketch.NONE, 4)).isZero();
        assertThat(MinHashSketch.ofText(List.of("short", " ")).hashes()).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({
        "1, 0.576443, 1.583984, 2.666667, 5.220596, 1000",
        "10, 0.174549, 0.677843, 12.892929, 9.842987, 18.030956"
    })
    void churnAndScrollCurves(int items, double divergence, double utility, double limit, double at1, double at3) {
        RegionCurve curve = new RegionCurve(0.5, 0.25, items);

        assertThat(curve.changed(8)).isCloseTo(divergence, within(1e-6));
        assertThat(curve.utility(8)).isCloseTo(utility, within(1e-6));
        assertThat(curve.utility(1e4)).isCloseTo(limit, within(1e-6));
        assertThat(RootFinder.solve(curve::utility, 1, 0.1, 1000, 1, 1e-9)).isCloseTo(at1, within(1e-6));
        assertThat(RootFinder.solve(curve::utility, 3, 0.1, 1000, 1, 1e-9)).isCloseTo(at3, within(1e-6));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 10})
    void fittingTellsChurnFromScroll(int items) {
        RegionCurve truth = new RegionCurve(0.5, 0.25, items);
        RegionCurve fitted = RegionCurve.fit(Stream.of(2, 4, 8, 16, 32, 64)
                .map(age -> point(age, truth.changed(age)))
                .toList());

        assertThat(fitted.items()).isEqualTo(items);
        assertThat(fitted.utility(12) / truth.utility(12)).isCloseTo(1, within(0.2));
    }

    @ParameterizedTest
    @CsvSource({"2, 26", "1, 8", "0.4, 4"})
    void boundsDoubleKeepOrHalveThePeriod(double threshold, double period) {
        List<Divergence> profile = List.of(point(2, 0.2), point(5, 0.2), point(13, 0.3));
        ChangeModel model = ChangeModel.newBuilder()
                .setProfiles(Profiles.newBuilder().addAllSinceBase(profile))
                .build();

        assertThat(UtilityBounds.of(profile).least()).isCloseTo(0.5, within(1e-6));
        assertThat(UtilityBounds.of(profile).most()).isCloseTo(1.7, within(1e-6));
        assertThat(new LongevityPolicy(LongevityPolicy.Method.BOUNDS, 100).period(model, threshold))
                .hasValue(period);
    }

    @Test
    void boundsBackOffFromAStaticPageButNotFromFastChurn() {
        assertThat(visits(2, time -> new MinHashSketch(List.of(1, 2, 3)))).containsExactly(1, 3, 9, 27, 47, 67);
        assertThat(visits(0.4, time -> new MinHashSketch(List.of(1, 2, 3 + time))))
                .containsExactly(1, 2, 3, 4, 5, 6);
    }

    private static List<Integer> visits(double threshold, IntFunction<MinHashSketch> page) {
        LongevityPolicy policy = new LongevityPolicy(LongevityPolicy.Method.BOUNDS, 10);
        Profiles profiles = policy.observe(Profiles.getDefaultInstance(), page.apply(0), 0, 0, threshold);
        List<Integer> times = new ArrayList<>();
        int last = 0;
        while (times.size() < 6) {
            ChangeModel model = ChangeModel.newBuilder().setProfiles(profiles).build();
            int time = last + (int) Math.min(policy.period(model, threshold).orElse(1), policy.longest(threshold));
            profiles = policy.observe(profiles, page.apply(time), last * 1000L, time * 1000L, threshold);
            times.add(time);
            last = time;
        }
        return times;
    }

    private static Divergence point(double age, double value) {
        return Divergence.newBuilder()
                .setAgeS((float) age)
                .setValue((float) value)
                .setWeight(1)
                .build();
    }
}
