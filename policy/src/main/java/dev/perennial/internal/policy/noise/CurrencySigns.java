package dev.perennial.internal.policy.noise;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.ibm.icu.util.Currency;
import com.ibm.icu.util.ULocale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The currency signs that are letters, such as Kč and Ft, from the Unicode CLDR. */
final class CurrencySigns {
    private CurrencySigns() {}

    /** Alternatives for a regular expression. */
    static String pattern() {
        return Splitter.on(' ')
                .splitToStream(CalendarPhrases.LANGUAGES)
                .map(language -> ULocale.addLikelySubtags(new ULocale(language)))
                .flatMap(CurrencySigns::signsIn)
                .map(sign -> CharMatcher.is('.').trimTrailingFrom(sign))
                .filter(sign -> sign.length() > 1 && sign.chars().allMatch(Character::isLetter))
                .distinct()
                .collect(Collectors.joining("|"));
    }

    private static Stream<String> signsIn(ULocale locale) {
        Currency currency = Currency.getInstance(locale);
        return Stream.of(
                currency.getCurrencyCode(),
                currency.getSymbol(locale),
                currency.getName(locale, Currency.NARROW_SYMBOL_NAME, null));
    }
}
