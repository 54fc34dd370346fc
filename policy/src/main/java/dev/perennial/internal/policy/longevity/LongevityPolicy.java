package dev.perennial.internal.policy.longevity;

import dev.perennial.internal.policy.estimate.RootFinder;
import dev.perennial.internal.proto.ChangeModel;
import dev.perennial.internal.proto.Divergence;
import dev.perennial.internal.proto.Profiles;
import java.util.List;
import java.util.NavigableMap;
import java.util.OptionalDouble;
import java.util.TreeMap;

/** Times visits by how much of a page changes and how long the new text lasts (Olston and Pandey, 2008). */
public final class LongevityPolicy {
    /** How a period is drawn from a page's profiles. */
    public enum Method {
        CURVE,
        BOUNDS
    }

    /** What one change is taken to do to a page whose profiles say too little. */
    public static final double TYPICAL_DIVERGENCE = 0.5;

    /** A profile is begun again at this length. */
    private static final int MAX_POINTS = 12;

    /** Later visits soon outweigh earlier ones at the same age, which follows drift. */
    private static final double MAX_WEIGHT = 8;

    /** Below this many changes found there is no curve to fit. */
    private static final int MIN_CHANGES = 3;

    private final Method method;
    private final double risk;

    /** No wait is longer than {@code risk} times the threshold, so no more utility than that is lost in one. */
    public LongevityPolicy(Method method, double risk) {
        this.method = method;
        this.risk = risk;
    }

    /**
     * Adds a visit.
     *
     * @param sketch of the version that it showed; none if that is the last one again
     * @param threshold the one that the visit was planned with
     */
    public Profiles observe(Profiles before, MinHashSketch sketch, long lastMs, long timeMs, double threshold) {
        MinHashSketch last = new MinHashSketch(before.getLatestList());
        MinHashSketch current = sketch.hashes().isEmpty() ? last : sketch;
        Profiles.Builder next = before.toBuilder().clearLatest().addAllLatest(current.hashes());
        if (last.hashes().isEmpty() || timeMs <= lastMs) {
            return next.build();
        }
        List<Divergence> profile = before.getSinceBaseList();
        boolean spent = method == Method.BOUNDS && UtilityBounds.of(profile).least() >= threshold;
        if (profile.isEmpty() || profile.size() == MAX_POINTS || spent) {
            next.clearSinceBase().clearBase().addAllBase(last.hashes()).setBaseMs(lastMs);
        }
        Divergence sinceBase = point(new MinHashSketch(next.getBaseList()), current, timeMs - next.getBaseMs());
        next.addSinceBase(sinceBase);
        if (method == Method.CURVE) {
            List<Divergence> pooled = pool(before.getPooledList(), sinceBase);
            if (next.getSinceBaseCount() > 1) {
                pooled = pool(pooled, point(last, current, timeMs - lastMs));
            }
            RegionCurve curve = RegionCurve.fit(pooled);
            next.clearPooled()
                    .addAllPooled(pooled)
                    .setRegionShare((float) curve.share())
                    .setRegionRate((float) curve.rate())
                    .setRegionItems(curve.items());
        }
        return next.build();
    }

    /** The seconds to the next visit, before the risk cap. Empty while the profiles say too little. */
    public OptionalDouble period(ChangeModel model, double threshold) {
        Profiles profiles = model.getProfiles();
        List<Divergence> profile = profiles.getSinceBaseList();
        if (profile.isEmpty()) {
            return OptionalDouble.empty();
        }
        if (method == Method.BOUNDS) {
            return OptionalDouble.of(bounded(profile, threshold));
        }
        if (model.getChanges() < MIN_CHANGES || profiles.getRegionItems() == 0) {
            return OptionalDouble.empty();
        }
        RegionCurve curve =
                new RegionCurve(profiles.getRegionShare(), profiles.getRegionRate(), profiles.getRegionItems());
        // The learning phase: a curve is not trusted far beyond the time that it was fitted on.
        double most = Math.max(threshold, model.getWatchedS());
        return OptionalDouble.of(RootFinder.solve(curve::utility, threshold, threshold, most, 1 / curve.rate(), 0.01));
    }

    public double longest(double threshold) {
        return risk * threshold;
    }

    private static double bounded(List<Divergence> profile, double threshold) {
        int count = profile.size();
        double age = profile.get(count - 1).getAgeS();
        double lastPeriod = age - (count == 1 ? 0 : profile.get(count - 2).getAgeS());
        UtilityBounds bounds = UtilityBounds.of(profile);
        if (bounds.most() < threshold) {
            return 2 * age;
        }
        return bounds.least() >= threshold ? lastPeriod / 2 : lastPeriod;
    }

    private static Divergence point(MinHashSketch base, MinHashSketch current, long ageMs) {
        return Divergence.newBuilder()
                .setAgeS(ageMs / 1e3f)
                .setValue((float) base.divergence(current, MinHashSketch.SIZE))
                .setWeight(1)
                .build();
    }

    /** Averages points whose ages lie in one octave, and keeps the octaves nearest to the new point. */
    private static List<Divergence> pool(List<Divergence> pooled, Divergence point) {
        NavigableMap<Integer, Divergence> octaves = new TreeMap<>();
        pooled.forEach(old -> octaves.put(Math.getExponent(old.getAgeS()), old));
        int octave = Math.getExponent(point.getAgeS());
        octaves.merge(octave, point, (old, added) -> {
            float weight = (float) Math.min(MAX_WEIGHT, old.getWeight() + 1);
            return Divergence.newBuilder()
                    .setAgeS(old.getAgeS() + (added.getAgeS() - old.getAgeS()) / weight)
                    .setValue(old.getValue() + (added.getValue() - old.getValue()) / weight)
                    .setWeight(weight)
                    .build();
        });
        return List.copyOf(octaves.subMap(octave - 6, true, octave + 6, true).values());
    }
}
