package dev.perennial.internal.policy.noise;

import dev.perennial.internal.proto.NoiseEvidence;
import dev.perennial.internal.proto.SiteNoise;
import dev.perennial.internal.proto.SiteNoise.Place;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Counts how many pages of a site have the same noise, the same edit or trouble at once, so that the next page knows sooner. */
public final class SiteNoiseCounts {
    private static final int MAX_PLACES = 100;
    private static final int MAX_SHARED_EDITS = 16;
    private static final int MAX_PAGES = 100;
    private static final int ENOUGH_PAGES = 3;

    private SiteNoiseCounts() {}

    public static SiteNoise learn(SiteNoise site, NoiseEvidence evidence) {
        if (evidence.equals(NoiseEvidence.getDefaultInstance())) {
            return site;
        }
        SiteNoise.Builder next = site.toBuilder().clearPlaces().addAllPlaces(placesAfter(site, evidence));
        int edit = evidence.getOutlyingEdit();
        if (edit != 0) {
            next.clearSharedEdits()
                    .addSharedEdits(Place.newBuilder()
                            .setKey(edit)
                            .setPages(Math.min(MAX_PAGES, pagesWithEdit(site, edit) + 1)));
            site.getSharedEditsList().stream()
                    .filter(other -> other.getKey() != edit)
                    .limit(MAX_SHARED_EDITS - 1)
                    .forEach(next::addSharedEdits);
        }
        if (evidence.getSiteIsUp()) {
            next.clearTroubledPages();
        } else if (evidence.getTroubledPage() != 0
                && !isInTrouble(site)
                && !site.getTroubledPagesList().contains(evidence.getTroubledPage())) {
            next.addTroubledPages(evidence.getTroubledPage());
        }
        return next.build();
    }

    /** Whether several pages have been refused or shown errors, and none has answered well since. */
    static boolean isInTrouble(SiteNoise site) {
        return site.getTroubledPagesCount() >= ENOUGH_PAGES;
    }

    /** Whether this page makes enough that have had the edit. */
    static boolean isTemplateEdit(SiteNoise site, int edit) {
        return pagesWithEdit(site, edit) + 1 >= ENOUGH_PAGES;
    }

    private static int pagesWithEdit(SiteNoise site, int edit) {
        return site.getSharedEditsList().stream()
                .filter(place -> place.getKey() == edit)
                .mapToInt(Place::getPages)
                .sum();
    }

    private static List<Place> placesAfter(SiteNoise site, NoiseEvidence evidence) {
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
        return learned.getPlacesList();
    }

    static boolean knows(SiteNoise site, int key) {
        return site.getPlacesList().stream()
                .anyMatch(place -> place.getKey() == key && place.getPages() >= ENOUGH_PAGES);
    }
}
