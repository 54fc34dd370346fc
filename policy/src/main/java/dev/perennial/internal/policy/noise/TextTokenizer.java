package dev.perennial.internal.policy.noise;

import dev.perennial.internal.policy.noise.TextToken.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits text into tokens. English dates and ages have more forms than {@link CalendarPhrases} knows, so they are read here. No pattern nests unbounded repeats, so the time is linear in the length. */
final class TextTokenizer {
    private static final String END = "(?![\\p{IsLatin}\\d])";
    private static final String UNIT =
            "(?:seconds?|secs?|minutes?|mins?|hours?|hrs?|days?|weeks?|months?|years?" + "|mo|[smhdwy])";
    private static final String AGE = "(?:(?:about|over|almost|less than) )?(?:\\d{1,9}|an?|one|a few|few) ?" + UNIT
            + "(?:,?(?: and)? \\d{1,2} ?" + UNIT + "){0,3} ago"
            + "|just now|(?:a )?moments? ago";

    private static final String MONTH =
            "(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?"
                    + "|sep(?:t(?:ember)?)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)" + END + "\\.?";
    private static final String WEEKDAY = "(?:(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?[.,]? )?";
    private static final String DAY = "\\d{1,2}(?:st|nd|rd|th|\\.)?";
    private static final String YEAR = "(?:,?(?: de)? \\d{4})?";
    private static final String DATE = WEEKDAY + "(?:\\d{4}[-/.]\\d\\d?[-/.]\\d\\d?|\\d\\d?[-/.]\\d\\d?[-/.]\\d{4}"
            + "|\\d\\d?/\\d\\d?/\\d\\d|\\d{4}[年년] ?\\d\\d?[月월] ?\\d\\d?[日일]"
            + "|" + DAY + "(?: of| de)? " + MONTH + YEAR + "|" + MONTH + " \\d{1,2}(?:st|nd|rd|th)?" + YEAR + ")";
    private static final String CLOCK =
            "\\d\\d?:\\d\\d(?::\\d\\d(?:[.,]\\d{1,9})?)?(?: ?[ap]\\.?m" + END + ")?(?:z|[+-]\\d\\d:?\\d\\d(?!:))?";
    private static final String MOMENT = DATE + "(?:(?:t|,? (?:at )?)" + CLOCK + ")?|" + CLOCK;

    private static final String AMOUNT = "\\p{Nd}{1,20}(?:[.,']\\p{Nd}{1,20}){0,6}";
    private static final String CURRENCY =
            "(?:\\p{Sc}|(?-i:USD|EUR|GBP|CHF|JPY|CNY|CAD|AUD|INR|SEK|NOK|DKK|PLN|BRL|" + CurrencySigns.pattern() + "))";
    private static final String PRICE = CURRENCY + " ?" + AMOUNT + "|" + AMOUNT + " ?(?:" + CURRENCY
            + "|dollars?|euros?|pounds?|cents?|yen|kr|zł|руб|[円元원])";
    private static final String NUMBER = "\\d{1,3}d|" + AMOUNT + "(?:st|nd|rd|th|[µnm]?s|[kmh])?";

    /** Long enough to be a UUID or base64, whose signs must not split it. */
    private static final String RUN = "(?=[\\d+/-]{0,24}+[a-z])[\\w+/-]{16,512}+={0,2}";

    private static final String UNSPACED = "\\p{IsHan}\\p{IsHiragana}\\p{IsKatakana}";
    private static final String WORD = "[" + UNSPACED + "]|[\\p{L}\\p{M}\\p{N}_&&[^" + UNSPACED + "]]++";

    /** The groups are in the order of the kinds. */
    private static final Pattern TOKEN = Pattern.compile(
            "(%2$s)|(%3$s)%1$s|(%4$s)%1$s|(%5$s)%1$s|(%6$s)%1$s|(%7$s)|(\\S)"
                    .formatted(END, RUN, AGE, MOMENT, PRICE, NUMBER, WORD),
            Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE);

    private static final Pattern CODE = Pattern.compile("(?i:(?=.*\\d)(?=.*[a-f])[\\da-f]{6,})"
            + "|(?=.{6})[\\w+/=-]*?(?:\\d[a-zA-Z]{1,20}\\d|[a-zA-Z]\\d{1,20}[a-zA-Z]|\\d{5})[\\w+/=-]*"
            + "|[\\w+/=-]*?(?:[a-z][A-Z][\\w+/]{0,3}){4}[\\w+/=-]*|\\w*?[b-df-hj-np-tv-xz]{7}\\w*");
    private static final int MAX_CODE_CHARS = 514;
    private static final List<Kind> KINDS = List.of(Kind.values());

    private TextTokenizer() {}

    static List<TextToken> of(String text) {
        List<TextToken> tokens = new ArrayList<>();
        Matcher match = TOKEN.matcher(text);
        while (match.find()) {
            int group = 1;
            while (match.start(group) < 0) {
                group++;
            }
            Kind kind = KINDS.get(group - 1);
            String word = match.group();
            if (kind == Kind.WORD || kind == Kind.CODE) {
                boolean code = word.length() >= 6
                        && word.length() <= MAX_CODE_CHARS
                        && CODE.matcher(word).matches();
                kind = code ? Kind.CODE : Kind.WORD;
            }
            tokens.add(new TextToken(kind, word, match.start()));
        }
        return CalendarPhrases.join(tokens, text);
    }

    /** Ideographs and kana come one to a token, and two of them count as a word. */
    static int words(List<TextToken> tokens) {
        int halves = 0;
        for (TextToken token : tokens) {
            if (token.kind() != Kind.MARK) {
                halves += token.text().length() == 1 && token.text().charAt(0) >= 0x3040 ? 1 : 2;
            }
        }
        return halves / 2;
    }
}
