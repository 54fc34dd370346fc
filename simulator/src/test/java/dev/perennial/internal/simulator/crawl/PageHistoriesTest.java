package dev.perennial.internal.simulator.crawl;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import com.google.common.io.Resources;
import dev.perennial.internal.content.ContentSettings;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Crawls each {@link PageTemplate} of {@code page-histories.txt}. What is expected is one of:
 *
 * <ul>
 *   <li>{@code edit N}: the edit is a main event of one or two blocks, and there are at most N other events
 *   <li>{@code few N}: at most N events
 *   <li>{@code every}: each new text is a main event
 *   <li>{@code says WORD}: the only event is a change that quotes the word
 *   <li>{@code furniture}: the only event is not main
 *   <li>the list of events
 * </ul>
 */
class PageHistoriesTest {
    private static final int FETCHES = 28;
    private static final int HICCUP = 6;

    static List<Arguments> cases() throws IOException {
        Map<String, String> parts = new HashMap<>();
        List<Arguments> cases = new ArrayList<>();
        for (String written : Resources.readLines(Resources.getResource("page-histories.txt"), UTF_8)) {
            String line = written;
            for (Map.Entry<String, String> part : parts.entrySet()) {
                line = line.replace(part.getKey(), part.getValue());
            }
            if (line.startsWith("$")) {
                String[] definition = line.split(" = ", 2);
                parts.put(definition[0], definition[1]);
            } else if (!line.isEmpty() && !line.startsWith("#")) {
                String[] fields = line.split(" \\| ", -1);
                cases.add(Arguments.of(fields[0], fields[1], fields[2], fields.length > 3 ? fields[3] : ""));
            }
        }
        return cases;
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("cases")
    void givesTheEventsThatAReaderWants(String name, String expected, String text, String settings) {
        PageTemplate page = new PageTemplate(text);
        List<ScriptedPages.Seen> events = crawl(
                page,
                Splitter.on("; ")
                        .omitEmptyStrings()
                        .withKeyValueSeparator(Splitter.on('=').limit(2))
                        .split(settings));
        String[] words = expected.split(" ", 2);
        var all = assertThat(events).as(name);
        switch (words[0]) {
            case "edit" -> {
                all.filteredOn(seen -> seen.fetch() == PageTemplate.EDIT)
                        .singleElement()
                        .satisfies(seen -> {
                            assertThat(seen.event().getSecondary())
                                    .as("secondary")
                                    .isFalse();
                            assertThat(seen.event().getAddedList()).hasSizeLessThanOrEqualTo(2);
                        });
                all.hasSizeLessThanOrEqualTo(1 + Integer.parseInt(words[1]));
            }
            case "few" -> all.hasSizeLessThanOrEqualTo(Integer.parseInt(words[1]));
            case "every" ->
                all.filteredOn(seen -> !seen.event().getSecondary())
                        .extracting(ScriptedPages.Seen::fetch)
                        .isEqualTo(IntStream.rangeClosed(2, FETCHES)
                                .filter(fetch -> !page.at(fetch).equals(page.at(fetch - 1)))
                                .boxed()
                                .toList());
            case "says" ->
                all.singleElement()
                        .extracting(seen ->
                                seen.event().getAddedList() + " " + seen.event().getRemovedList())
                        .asString()
                        .contains(words[1]);
            case "furniture" -> all.singleElement().matches(seen -> seen.event().getSecondary());
            default -> all.hasToString(expected);
        }
    }

    private static List<ScriptedPages.Seen> crawl(PageTemplate page, Map<String, String> given) {
        PageTemplate hiccup = new PageTemplate(given.getOrDefault("hiccup", page.text()));
        return new ScriptedPages(settings -> settings.with(
                                ContentSettings.WATCH,
                                Stream.ofNullable(given.get("watch")).toArray(String[]::new))
                        .with(
                                ContentSettings.WHEN,
                                Stream.ofNullable(given.get("when")).toArray(String[]::new)))
                .serve("/p", fetch -> (fetch == HICCUP ? hiccup : page).response(fetch))
                .after("/p", FETCHES);
    }
}
