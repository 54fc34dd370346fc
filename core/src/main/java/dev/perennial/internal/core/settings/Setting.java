package dev.perennial.internal.core.settings;

import dev.perennial.internal.core.InputException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * One option, which is at once a flag, a key of the configuration file and an environment variable.
 *
 * @param name the flag without its dashes
 * @param label what the value looks like in help; empty for a switch
 * @param defaults the values that apply when none is given
 * @param reader turns the given values into the setting, or throws {@link InputException}
 */
public record Setting<T>(
        SettingLevel level,
        String name,
        String label,
        String description,
        boolean repeatable,
        List<String> defaults,
        Function<List<String>, T> reader) {

    public static <T> Setting<T> of(
            SettingLevel level,
            String name,
            String label,
            String fallback,
            Function<String, T> parser,
            String description) {
        return new Setting<>(
                level, name, label, description, false, List.of(fallback), given -> parser.apply(last(given)));
    }

    public static <T> Setting<Optional<T>> optional(
            SettingLevel level, String name, String label, Function<String, T> parser, String description) {
        return new Setting<>(
                level,
                name,
                label,
                description,
                false,
                List.of(),
                given -> given.isEmpty() ? Optional.empty() : Optional.of(parser.apply(last(given))));
    }

    public static <T> Setting<List<T>> repeated(
            SettingLevel level, String name, String label, Function<String, T> parser, String description) {
        return new Setting<>(
                level,
                name,
                label,
                description,
                true,
                List.of(),
                given -> given.stream().map(parser).toList());
    }

    public static Setting<Boolean> toggle(SettingLevel level, String name, boolean fallback, String description) {
        return of(level, name, "", String.valueOf(fallback), ValueParsers::bool, description);
    }

    private static String last(List<String> given) {
        return given.get(given.size() - 1);
    }
}
