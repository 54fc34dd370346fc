package dev.perennial.internal.policy.noise;

import dev.perennial.internal.proto.NoiseEvidence;
import dev.perennial.internal.proto.SiteNoise;
import dev.perennial.internal.proto.SiteNoise.Place;
import java.util.LinkedHashMap;
import java.util.Map;

/** Counts how many pages of a site have found noise in the same place, so that the next page learns it sooner. */
public final class SiteNoiseCounts {
    private static final int MAX_PLACES = 100;
    private static final int MAX_PAGES = 100;
    private static final int ENOUGH_PAGES = 3;

    private SiteNoiseCounts() {}

    public static SiteNoise learn(SiteNoise site, NoiseEvidence evidence) {
        if (evidence.getLearnedCount() == 0 && evidence.getUnlearnedCount() == 0) {
            return site;
        }
        Map<Integer, Integer> pages = new LinkedHashMap<>();
        evidence.getLearnedList().forEach(key -> pages.put(key, 1));
        site.getPlacesList().forEach(place -> pages.merge(place.getKey(), place.getPages(), Integer::sum));
        // Missing a change is worse than one event too many, so a page that disagrees weighs more.
        evidence.getUnlearnedList().forEach(key -> pages.computeIfPresent(key, (unused, count) -> count / 2));
        SiteNoise.Builder learned = SiteNoise.newBuilder();
        // Established and tentative places have room of their own, so that neither crowds the other out.
        int established = 0;
        int tentative = 0;
        for (Map.Entry<Integer, Integer> place : pages.entrySet()) {
            int count = Math.min(place.getValue(), MAX_PAGES);
            if (count > 0 && (count >= ENOUGH_PAGES ? established++ : tentative++) < MAX_PLACES / 2) {
                learned.addPlaces(Place.newBuilder().setKey(place.getKey()).setPages(count));
            }
        }
        return learned.build();
    }

    static boolean knows(SiteNoise site, int key) {
        return site.getPlacesList().stream()
                .anyMatch(place -> place.getKey() == key && place.getPages() >= ENOUGH_PAGES);
    }
}
