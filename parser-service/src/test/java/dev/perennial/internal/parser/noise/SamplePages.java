package dev.perennial.internal.parser.noise;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.Resources;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.random.RandomGenerator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Test pages made of a layout, a story and the snippets listed in noise.txt and changes.txt. All are model-written. */
final class SamplePages {
    static final String STORY = "The harbour board met on Tuesday and approved 14 new berths for the fishing fleet, "
            + "ending a dispute that had lasted since the storm took the old pier away.";

    private static final String MORE =
            "Work is to begin in spring, and the contractor expects the channel to stay open "
                    + "throughout, apart from a few nights when the largest piles are driven.";

    /** Each takes the story, then a snippet. */
    static final List<String> LAYOUTS = List.of(
            "<title>Harbour</title><h1>New berths</h1><p>%s</p><p>" + MORE + "</p>%s",
            "<div>Coast Gazette</div><div>%s</div><div>" + MORE + "</div>%s<div>Contact us</div>",
            "<nav><a href=/>Home</a></nav><main><article><h1>New berths</h1><p>%s</p></article>%s</main>"
                    + "<footer>Coast Gazette</footer>",
            "<div class=top>%2$s</div><div class='content with-sidebar'><h2>New berths</h2><p>%1$s</p></div>");

    private static final List<String> ADVERTS = List.of(
            "Cheap flights to Lisbon this winter",
            "The mattress that everyone is talking about",
            "Your teeth deserve Glimmer",
            "Learn Spanish in ten minutes a day",
            "Nimbus: cloud hosting without tears",
            "Hungry? Luigi delivers until midnight",
            "Insurance made simple, by Acorn Mutual");
    private static final List<String> BRANDS =
            List.of("Acme", "Globex Power", "Initech", "Umbrella Soap", "Hooli", "Vandelay Imports");
    private static final List<String> WORDS =
            List.of("north", "south", "eastern", "western", "outer", "inner", "oldest", "newest");
    private static final List<String> SUBJECTS = List.of(
            "Council", "Ferry crew", "Lighthouse trust", "School choir", "Lifeboat team", "Market traders", "Mayor");
    private static final List<String> DEEDS =
            List.of("wins county prize", "calls for inquiry", "marks centenary", "opens new hall", "faces shortfall");
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{(\\w+)(?::([^}]*))?}");

    private SamplePages() {}

    static List<String> noise() {
        return lines("noise.txt");
    }

    static List<String> changes() {
        return lines("changes.txt");
    }

    /** Fills in a snippet for one visit. */
    static String fill(String snippet, int visit, Instant now, RandomGenerator random) {
        return PLACEHOLDER
                .matcher(snippet)
                .replaceAll(
                        match -> Matcher.quoteReplacement(value(match.group(1), match.group(2), visit, now, random)));
    }

    private static String value(String name, String argument, int visit, Instant now, RandomGenerator random) {
        int step = visit + (argument != null && argument.matches("\\d+") ? Integer.parseInt(argument) : 0);
        byte[] bytes = new byte[18];
        random.nextBytes(bytes);
        return switch (name) {
            case "now" ->
                DateTimeFormatter.ofPattern(argument, Locale.ENGLISH).format(now.atOffset(ZoneOffset.ofHours(2)));
            case "epoch" -> String.valueOf(now.getEpochSecond());
            case "n" -> String.valueOf(step);
            case "grouped" -> String.format(Locale.ENGLISH, "%,d", 990 + 7 * step);
            case "swing" -> String.valueOf(20 + (step % 2 == 0 ? step : -step));
            case "age" ->
                List.of("just now", "a minute ago", "2 minutes ago", "59 min ago", "an hour ago", "3h ago")
                        .get(step % 6);
            case "hex" -> HexFormat.of().formatHex(bytes).substring(0, Integer.parseInt(argument));
            case "uuid" -> new UUID(random.nextLong(), random.nextLong()).toString();
            case "base64" -> Base64.getEncoder().encodeToString(bytes);
            case "advert" -> ADVERTS.get(step % ADVERTS.size());
            case "brand" -> BRANDS.get(step % BRANDS.size());
            case "word" -> WORDS.get(step % WORDS.size());
            case "headline" -> SUBJECTS.get(step % SUBJECTS.size()) + " " + DEEDS.get(step % DEEDS.size());
            case "either" -> argument.split("\\|", -1)[visit % 2];
            default -> throw new IllegalArgumentException(name);
        };
    }

    private static List<String> lines(String resource) {
        try {
            return Resources.readLines(Resources.getResource(resource), UTF_8).stream()
                    .filter(line -> !line.isBlank() && !line.startsWith("#"))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
