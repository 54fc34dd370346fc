package dev.perennial.internal.core.seed;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The parts of a seed, and what people call them in the header of a table. */
enum SeedField {
    URL(
            "urls?|uris?|seeds?|links?|(web)?(sites?|pages?|address)|homepage|hosts?|hostname|domains?|(seed|start|site|page|source|target|base|website|homepage)url"),
    WEIGHT("weight"),
    INTERVAL("interval");

    private final Pattern headings;

    SeedField(String headings) {
        this.headings = Pattern.compile(headings);
    }

    static Optional<SeedField> ofKey(String key) {
        return Stream.of(values())
                .filter(field -> field.name().equalsIgnoreCase(key.strip()))
                .findFirst();
    }

    /** This field's column, or -1. The field's own name beats any other. */
    int columnIn(List<String> header) {
        int found = -1;
        for (int i = header.size() - 1; i >= 0; i--) {
            String heading = header.get(i).toLowerCase(Locale.ROOT).replaceAll("[\\s_#-]", "");
            if (name().equalsIgnoreCase(heading)) {
                return i;
            }
            if (heading.chars().allMatch(Character::isLetter)
                    && headings.matcher(heading).matches()) {
                found = heading.endsWith("url") || found < 0 ? i : found;
            }
        }
        return found;
    }
}
