package dev.perennial.internal.simulator.ordering;

import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/**
 * Makes sites whose links follow popularity. Each site is a random tree, so that every page can be reached. Each page
 * adds links to pages drawn by Zipf's law, a tenth of them on other sites; popularity has nothing to do with depth.
 * Some branches are on a topic, and a third of the links to their pages say so.
 */
public final class LinkedSitesGenerator {
    public static final String TOPIC = "orchid";

    private static final int RANDOM_LINKS = 8;
    private static final double OFF_SITE = 0.1;
    private static final double TOPIC_BEGINS = 0.02;
    private static final double TOPIC_GOES_ON = 0.8;
    private static final double ANCHOR_MENTIONS_TOPIC = 1 / 3.0;

    private final RandomGenerator random;
    private final int sites;
    private final int size;
    private final int[] parents;
    private final int[] byPopularity;
    private final boolean[] onTopic;

    private LinkedSitesGenerator(int sites, int size, long seed) {
        this.sites = sites;
        this.size = size;
        random = new SplittableRandom(seed);
        parents = new int[sites * size];
        byPopularity = new int[sites * size];
        onTopic = new boolean[sites * size];
        for (int page = 0; page < parents.length; page++) {
            int home = page - page % size;
            parents[page] = page == home ? -1 : home + random.nextInt(page - home);
            onTopic[page] =
                    page != home && random.nextDouble() < (onTopic[parents[page]] ? TOPIC_GOES_ON : TOPIC_BEGINS);
            int place = home + random.nextInt(page - home + 1);
            byPopularity[page] = byPopularity[place];
            byPopularity[place] = page;
        }
    }

    public static StaticWeb generate(int sites, int pagesPerSite, long seed) {
        return new LinkedSitesGenerator(sites, pagesPerSite, seed).write();
    }

    private StaticWeb write() {
        List<List<Integer>> links = new ArrayList<>();
        for (int page = 0; page < parents.length; page++) {
            links.add(new ArrayList<>());
            if (parents[page] >= 0) {
                links.get(parents[page]).add(page);
                links.get(page).add(parents[page]);
            }
            for (int i = 0; i < RANDOM_LINKS; i++) {
                int site = random.nextDouble() < OFF_SITE ? zipf(sites) : page / size;
                links.get(page).add(byPopularity[site * size + zipf(size)]);
            }
        }
        Map<String, ByteString> pages = new LinkedHashMap<>();
        for (int page = 0; page < parents.length; page++) {
            StringBuilder html = new StringBuilder("<title>" + (onTopic[page] ? TOPIC : "page") + "</title><p>");
            for (int target : links.get(page)) {
                boolean mentionsTopic = onTopic[target] && random.nextDouble() < ANCHOR_MENTIONS_TOPIC;
                html.append("<a href=")
                        .append(urlOf(target))
                        .append(">")
                        .append(mentionsTopic ? TOPIC : "more")
                        .append("</a> ");
            }
            pages.put(urlOf(page), ByteString.copyFromUtf8(html.toString()));
        }
        return new StaticWeb(pages);
    }

    private int zipf(int count) {
        return Math.min(count, (int) Math.pow(count + 1, random.nextDouble())) - 1;
    }

    private String urlOf(int page) {
        return "http://site" + page / size + ".test/p" + page % size;
    }
}
