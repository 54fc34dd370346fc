package dev.perennial.internal.policy.shape;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import dev.perennial.internal.core.url.UrlParameters;
import dev.perennial.internal.proto.SiteRules;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;

/**
 * A URL with its variable parts as stars, such as {@code /index.php?action=edit&title=*}. A part is variable if it
 * has a digit, or if the site has had many different words in its place.
 *
 * @param path the pattern without the query
 * @param family the pattern of its script or first directory, with anything after it
 *
 */
public record UrlShape(UrlParameters url, String pattern, String path, String family) {
    private static final int MAX_WORDS = 12;
    private static final int MAX_POSITIONS = 64;
    private static final int TOKEN_CHARS = 20;
    private static final int MAX_PARTS = 10;
    private static final int MAX_WORD_CHARS = 40;
    private static final int MAX_EXTENSION_CHARS = 6;
    private static final Splitter SEGMENTS = Splitter.on('/').limit(MAX_PARTS);
    private static final CharMatcher DIGIT = CharMatcher.inRange('0', '9');
    private static final CharMatcher HEX = DIGIT.or(CharMatcher.inRange('a', 'f'));
    private static final Pattern YEAR = Pattern.compile("(?<!\\d)(19|2[01])\\d\\d(\\d\\d|\\d{4})?(?!\\d)");

    /** Also notes the URL's words in the site's positions. */
    public static UrlShape of(String canonicalUrl, SiteRules.Builder site) {
        UrlParameters url = UrlParameters.of(canonicalUrl);
        List<String> segments = SEGMENTS.splitToList(url.path().substring(1));
        StringBuilder pattern = new StringBuilder();
        int firstEnd = 0;
        for (int i = 0; i < segments.size(); i++) {
            String segment = segments.get(i);
            int dot = i == segments.size() - 1 ? segment.lastIndexOf('.') : -1;
            boolean extension =
                    dot > 0 && segment.length() - dot <= MAX_EXTENSION_CHARS && DIGIT.indexIn(segment, dot) < 0;
            appendPart(
                    pattern.append('/'),
                    extension ? segment.substring(0, dot) : segment,
                    MAX_PARTS * segments.size() + i,
                    site);
            pattern.append(extension ? segment.substring(dot) : "");
            firstEnd = i == 0 ? pattern.length() : firstEnd;
        }
        String path = pattern.toString();
        if (url.parameters().isEmpty()) {
            return new UrlShape(url, path, path, path.substring(0, segments.size() > 1 ? firstEnd : 0) + "/...");
        }
        char separator = '?';
        for (UrlParameters.Parameter one : url.parameters().stream()
                .sorted(Comparator.comparing(UrlParameters.Parameter::name))
                .limit(MAX_PARTS)
                .toList()) {
            String name = one.name().length() > MAX_WORD_CHARS ? "*" : DIGIT.collapseFrom(one.name(), '*');
            pattern.append(separator).append(name).append(name.isEmpty() ? "" : "=");
            appendPart(pattern, one.value(), 31 * path.hashCode() + name.hashCode(), site);
            separator = '&';
        }
        return new UrlShape(url, pattern.toString(), path, path + "?...");
    }

    public int parameters() {
        return url.parameters().size();
    }

    /** Whether a parameter holds a hash or the like. */
    boolean hasToken() {
        return url.parameters().stream()
                .anyMatch(one -> one.value().length() >= TOKEN_CHARS && HEX.matchesAllOf(one.value()));
    }

    /** Whether it holds a year. */
    boolean isDated() {
        return YEAR.matcher(url.path()).find()
                || url.parameters().stream()
                        .anyMatch(one -> YEAR.matcher(one.value()).find());
    }

    /** A name space, as in Talk:Harbour, has a position of its own. */
    private static void appendPart(StringBuilder pattern, String written, int position, SiteRules.Builder site) {
        String part =
                written.indexOf('%') < 0 ? written : written.replace("%3A", ":").replace("%2F", "/");
        int split = Math.max(part.lastIndexOf(':'), part.lastIndexOf('/')) + 1;
        if (split > 0) {
            pattern.append(wordOrStar(part.substring(0, split - 1), ~position, site))
                    .append(part.charAt(split - 1));
        }
        pattern.append(wordOrStar(part.substring(split), position, site));
    }

    private static String wordOrStar(String word, int key, SiteRules.Builder site) {
        if (word.isEmpty()) {
            return word;
        }
        if (word.length() > MAX_WORD_CHARS || DIGIT.matchesAnyOf(word)) {
            return "*";
        }
        int hash = (word.hashCode() * 0x9e3779b1) >>> 18;
        for (int i = 0; i < site.getPositionsCount(); i++) {
            SiteRules.Position position = site.getPositions(i);
            if (position.getKey() != key) {
                continue;
            }
            if (position.getVariable()) {
                return "*";
            }
            if (position.getWordsList().contains(hash)) {
                return word;
            }
            boolean full = position.getWordsCount() == MAX_WORDS;
            site.setPositions(
                    i,
                    (full
                                    ? position.toBuilder().clearWords().setVariable(true)
                                    : position.toBuilder().addWords(hash))
                            .build());
            return full ? "*" : word;
        }
        if (site.getPositionsCount() == MAX_POSITIONS) {
            return "*";
        }
        site.addPositions(
                SiteRules.Position.newBuilder().setKey(key).addWords(hash).build());
        return word;
    }
}
