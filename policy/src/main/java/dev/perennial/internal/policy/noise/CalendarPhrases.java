package dev.perennial.internal.policy.noise;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.ibm.icu.text.DateFormatSymbols;
import com.ibm.icu.text.DisplayContext;
import com.ibm.icu.text.RelativeDateTimeFormatter;
import com.ibm.icu.text.RelativeDateTimeFormatter.AbsoluteUnit;
import com.ibm.icu.text.RelativeDateTimeFormatter.Direction;
import com.ibm.icu.text.RelativeDateTimeFormatter.RelativeUnit;
import com.ibm.icu.util.ULocale;
import dev.perennial.internal.policy.noise.TextToken.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Joins the tokens of ages and dates in the web's common languages, whose words it takes from the Unicode CLDR. */
final class CalendarPhrases {
    static final String LANGUAGES =
            "en de fr es pt it nl pl cs sk ro hu sv da nb fi el tr ru uk bg he ar fa hi th vi id ja ko zh zh_Hant";
    private static final List<RelativeUnit> UNITS = List.of(
            RelativeUnit.SECONDS,
            RelativeUnit.MINUTES,
            RelativeUnit.HOURS,
            RelativeUnit.DAYS,
            RelativeUnit.WEEKS,
            RelativeUnit.MONTHS,
            RelativeUnit.YEARS);
    /** One of each plural form. */
    private static final List<Integer> COUNTS = List.of(1, 2, 3, 5, 11);

    private static final int MAX_AGE_TOKENS = 4;
    private static final Set<String> DATE_FILLERS = Set.of(".", ",", "de");
    private static final Pattern NUMBER = Pattern.compile("\\d+");
    private static final Pattern YEAR = Pattern.compile("\\d{4}");
    private static final CalendarPhrases ALL = new CalendarPhrases();

    private final Map<String, RelativeUnit> ages = new HashMap<>();
    private final Set<String> namedAges = new HashSet<>();
    private final Set<String> months = new HashSet<>();
    private final Set<String> shortMonths = new HashSet<>();
    private final Set<String> weekdays = new HashSet<>();

    private CalendarPhrases() {
        for (String language : Splitter.on(' ').split(LANGUAGES)) {
            ULocale locale = new ULocale(language + "@numbers=latn;calendar=gregorian");
            for (RelativeDateTimeFormatter.Style style :
                    List.of(RelativeDateTimeFormatter.Style.LONG, RelativeDateTimeFormatter.Style.SHORT)) {
                RelativeDateTimeFormatter format =
                        RelativeDateTimeFormatter.getInstance(locale, null, style, DisplayContext.CAPITALIZATION_NONE);
                UNITS.forEach(unit ->
                        COUNTS.forEach(count -> ages.put(keyOf(format.format(count, Direction.LAST, unit)), unit)));
                Stream.of(
                                format.format(Direction.PLAIN, AbsoluteUnit.NOW),
                                format.format(Direction.THIS, AbsoluteUnit.DAY),
                                format.format(Direction.LAST, AbsoluteUnit.DAY),
                                format.format(Direction.LAST, AbsoluteUnit.WEEK),
                                format.format(Direction.LAST, AbsoluteUnit.MONTH),
                                format.format(Direction.LAST, AbsoluteUnit.YEAR))
                        .filter(Objects::nonNull)
                        .forEach(name -> namedAges.add(keyOf(name)));
            }
            DateFormatSymbols names = new DateFormatSymbols(locale);
            Arrays.stream(names.getMonths()).forEach(month -> months.add(keyOf(month)));
            Arrays.stream(names.getShortMonths())
                    .forEach(month -> shortMonths.add(keyOf(month).replace(".", "")));
            Arrays.stream(names.getWeekdays()).forEach(day -> weekdays.add(keyOf(day)));
        }
        // Some languages write a short age as a negative number, and number their months.
        ages.keySet().removeIf(key -> !key.contains("#") || key.startsWith("-") || key.startsWith("−"));
        months.removeIf(month -> month.contains("#"));
    }

    /** Such as "yesterday", with or without a time of day. */
    static boolean isNamedAge(String text) {
        return ALL.namedAges.contains(keyOf(text.replaceFirst(",?( \\p{L}{1,3})? \\d\\d?:\\d\\d.{0,6}$", "")));
    }

    static boolean isAgeInYears(String age) {
        return ALL.ages.get(keyOf(age)) == RelativeUnit.YEARS || age.contains("year");
    }

    static List<TextToken> join(List<TextToken> tokens, String text) {
        List<TextToken> joined = new ArrayList<>(tokens.size());
        int done = 0;
        for (int i = 0; i < tokens.size(); i++) {
            if (i >= done && tokens.get(i).kind() == Kind.NUMBER && tokens.size() > 1) {
                Phrase phrase = ALL.phraseAround(tokens, i, done);
                if (phrase != null) {
                    joined.addAll(tokens.subList(done, phrase.from()));
                    joined.add(new TextToken(
                            phrase.kind(),
                            textOf(tokens, phrase.from(), phrase.to(), text),
                            tokens.get(phrase.from()).start()));
                    done = phrase.to();
                }
            }
        }
        joined.addAll(tokens.subList(done, tokens.size()));
        return joined;
    }

    private record Phrase(Kind kind, int from, int to) {}

    private @Nullable Phrase phraseAround(List<TextToken> tokens, int number, int least) {
        int month = skipFiller(tokens, number + 1, 1);
        int year = skipFiller(tokens, month + 1, 1);
        boolean hasYear =
                year < tokens.size() && YEAR.matcher(tokens.get(year).text()).matches();
        // Short names are common words too.
        if (month < tokens.size()
                && tokens.get(number).text().length() <= 2
                && (months.contains(lowerCase(tokens.get(month)))
                        || (hasYear && shortMonths.contains(lowerCase(tokens.get(month)))))) {
            int weekday = skipFiller(tokens, number - 1, -1);
            return new Phrase(
                    Kind.MOMENT,
                    weekday >= least && weekdays.contains(lowerCase(tokens.get(weekday))) ? weekday : number,
                    hasYear ? year + 1 : month + 1);
        }
        String before = "#";
        Phrase longest = null;
        for (int from = number; from >= Math.max(least, number - MAX_AGE_TOKENS); from--) {
            before = from == number ? before : lowerCase(tokens.get(from)) + before;
            String key = before;
            for (int to = number + 1; to < Math.min(tokens.size(), number + 1 + MAX_AGE_TOKENS); to++) {
                key += lowerCase(tokens.get(to));
                longest = ages.containsKey(key) ? new Phrase(Kind.AGE, from, to + 1) : longest;
            }
        }
        return longest;
    }

    private static int skipFiller(List<TextToken> tokens, int index, int step) {
        return index >= 0
                        && index < tokens.size()
                        && DATE_FILLERS.contains(tokens.get(index).text())
                ? index + step
                : index;
    }

    private static String textOf(List<TextToken> tokens, int from, int to, String text) {
        return text.substring(tokens.get(from).start(), tokens.get(to - 1).end());
    }

    private static String lowerCase(TextToken token) {
        return token.text().toLowerCase(Locale.ROOT);
    }

    private static String keyOf(String phrase) {
        return CharMatcher.whitespace()
                .removeFrom(NUMBER.matcher(phrase).replaceAll("#"))
                .toLowerCase(Locale.ROOT);
    }
}
