package dev.perennial.internal.simulator.crawl;

import dev.perennial.internal.archive.warc.HttpResponse;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A page that differs from fetch to fetch. Each «mode a~b» in it is replaced, the innermost first. */
record PageTemplate(String text) {
    /** The fetch from which «edit a~b» gives b. */
    static final int EDIT = 20;

    private static final Pattern PART = Pattern.compile("«(\\w+) ?([^«»]*)»");
    private static final List<String> WORDS =
            List.of("gale pier crew tide nets ferry buoy quay hull mast fog dawn cargo pilot rope lock sail keel"
                    .split(" ", -1));

    String at(int fetch) {
        Random random = new Random(new SplittableRandom(fetch).nextLong());
        String page = text;
        while (page.contains("«")) {
            page = PART.matcher(page)
                    .replaceAll(part -> Matcher.quoteReplacement(
                            expand(part.group(1), Arrays.asList(part.group(2).split("~", -1)), fetch, random)));
        }
        return page.replace("\\n", "\n");
    }

    HttpResponse response(int fetch) {
        String page = at(fetch);
        String body = page.substring(page.indexOf(':') + 1);
        if (page.startsWith("text:") || page.startsWith("csv:")) {
            return ScriptedPages.typed(page.startsWith("csv:") ? "text/csv" : "text/plain; charset=utf-8", body);
        } else if (page.startsWith("feed:")) {
            return ScriptedPages.typed("application/rss+xml", "<rss><channel>" + body + "</channel></rss>");
        } else if (page.startsWith("{") || page.startsWith("[")) {
            return ScriptedPages.typed("application/json", page);
        }
        return page.startsWith("<?xml") ? ScriptedPages.typed("application/xml", page) : ScriptedPages.html(page);
    }

    private static String expand(String mode, List<String> choices, int fetch, Random random) {
        return switch (mode) {
            case "edit" -> choices.get(fetch < EDIT ? 0 : 1);
            case "cycle" -> choices.get((fetch - 1) % choices.size());
            case "slow" -> choices.get(fetch / 3 % choices.size());
            case "steps" -> choices.get(Math.min((fetch - 1) / 4, choices.size() - 1));
            case "pick" -> choices.get(random.nextInt(choices.size()));
            case "shuffle" -> {
                Collections.shuffle(choices, random);
                yield String.join("", choices);
            }
            case "grow" -> choices.get(0).repeat(fetch);

            case "count" -> String.valueOf(400 + 7 * fetch + random.nextInt(5));
            case "fall" -> String.valueOf(40 - fetch);
            case "random" -> String.valueOf(random.nextInt(1000));
            case "words" -> WORDS.get(random.nextInt(WORDS.size()));
            case "clock" -> "2026-03-01T10:%02d:%02dZ".formatted(fetch, random.nextInt(60));
            default -> throw new IllegalArgumentException(mode);
        };
    }
}
