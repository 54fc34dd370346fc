package dev.perennial.internal.content.document;

import dev.perennial.internal.core.url.UrlParameters;
import dev.perennial.internal.core.url.WebUrl;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/** Hashes a document's text in one pass, as a whole and sentence by sentence. Times of day and long tokens are left out. */
public final class FingerprintBuilder {
    private static final long MULTIPLIER = 0x9e3779b97f4a7c15L;
    private static final int MAX_SENTENCES = 512;
    private static final int NUMBER_WEIGHT = 20;
    private static final int IMAGE_WEIGHT = 50;
    private static final int IDEOGRAPH_WEIGHT = 3;
    private static final int FIRST_IDEOGRAPH = 0x2e80;
    private static final int WORD_BITS = 11;
    private static final int TOKEN_CHARS = 16;
    /** In a shorter sentence, such as a calendar's cell, a number below 100 says nothing. */
    private static final int PROSE_LETTERS = 20;

    private final List<Fingerprint.Sentence> sentences = new ArrayList<>();
    private final boolean[] urlWords = new boolean[1 << WORD_BITS];
    private final BitSet numbersSeen = new BitSet();
    private boolean readingUrl;
    /** The text being added, and a space. */
    private char[] chars = new char[256];

    private long text;
    private int letters;

    // The sentence being gathered.
    private long exact;
    private long frame;
    private int sentenceLetters;
    private int ownLetters;
    private int smallNumbers;
    private int largeNumbers;

    /** To be called first. A page that only repeats words of its URL says nothing new. */
    public void noteUrl(WebUrl url) {
        readingUrl = true;
        add(url.pathAndQuery().replace("%20", " "), false);
        readingUrl = false;
        text = 1;
    }

    public void add(String words, boolean linked) {
        int length = words.length();
        if (chars.length <= length) {
            chars = new char[2 * length + 1];
        }
        words.getChars(0, length, chars, 0);
        chars[length] = ' ';
        int at = addPlainWords(0, length, linked);
        while (at < length) {
            char c = chars[at];
            if (c <= ' ') {
                at = addPlainWords(at + 1, length, linked);
            } else if (!isWordChar(c)) {
                text = text * MULTIPLIER + c;
                at++;
                if (c == '。' || ((c == '.' || c == '!' || c == '?') && (at == length || words.charAt(at) <= ' '))) {
                    endSentence();
                }
            } else if (c >= FIRST_IDEOGRAPH) {
                text = text * MULTIPLIER + c;
                word(c, IDEOGRAPH_WEIGHT, false, linked);
                at++;
            } else {
                at = readWord(words, at, linked);
            }
        }
    }

    /** Adds to the hash of the whole only. */
    public void addData(String data) {
        text = text * MULTIPLIER + data.hashCode();
    }

    public void addImage(String source) {
        if (source.isEmpty()) {
            return;
        }
        UrlParameters url = UrlParameters.of(source);
        if (url.parameters().isEmpty()) {
            addData(source);
            addSentence(new Fingerprint.Sentence(source.hashCode(), source.hashCode(), 0, IMAGE_WEIGHT, 0));
        } else {
            // A script may draw one for any URL, so it is no content. A long value may be the time.
            addData(url.base());
            url.parameters().stream()
                    .map(UrlParameters.Parameter::value)
                    .filter(value -> value.length() < 10 || !UrlParameters.isOpaque(value))
                    .forEach(this::addData);
        }
    }

    public void endSentence() {
        if (exact == 0) {
            return;
        }
        int numbers = NUMBER_WEIGHT * (largeNumbers + (sentenceLetters >= PROSE_LETTERS ? smallNumbers : 0));
        if (ownLetters + numbers > 0) {
            addSentence(new Fingerprint.Sentence(
                    Long.hashCode(exact), Long.hashCode(frame), sentenceLetters, ownLetters + numbers, numbers));
        }
        letters += sentenceLetters;
        exact = 0;
        frame = 0;
        sentenceLetters = 0;
        ownLetters = 0;
        smallNumbers = 0;
        largeNumbers = 0;
    }

    Fingerprint build(long linksHash, Optional<WebUrl> canonical) {
        endSentence();
        return new Fingerprint(text, linksHash, letters, sentences, canonical);
    }

    /**
     * Does what {@link #readWord} does for a run of words in lower-case ASCII, which most text is, with the sums in local
     * variables. Returns where the run ends.
     */
    private int addPlainWords(int start, int length, boolean linked) {
        if (readingUrl || linked) {
            return start;
        }
        char[] source = chars;
        long whole = text;
        long sentence = exact;
        long ownWords = frame;
        int all = 0;
        int own = 0;
        int from = start;
        while (from < length) {
            int hash = 0;
            int at = from;
            char c;
            for (; (char) ((c = source[at]) - 'a') < 26; at++) {
                hash = 31 * hash + c;
            }
            if (c > ' ') {
                break;
            }
            if (at > from) {
                whole = whole * MULTIPLIER + hash;
                sentence = (sentence + hash) * MULTIPLIER;
                all += at - from;
                if (!urlWords[bitOf(hash)]) {
                    ownWords = (ownWords + hash) * MULTIPLIER;
                    own += at - from;
                }
            }
            from = at + 1;
        }
        text = whole;
        exact = sentence;
        frame = ownWords;
        sentenceLetters += all;
        ownLetters += own;
        return from;
    }

    private static int bitOf(int hash) {
        return (int) ((hash * MULTIPLIER) >>> (Long.SIZE - WORD_BITS));
    }

    private int readWord(String words, int start, boolean linked) {
        if (isTimeOfDay(words, start)) {
            return words.indexOf(':', start) + ":00:00".length();
        }
        int hash = 0;
        int cased = 0;
        boolean digits = false;
        int at = start;
        for (; at < words.length(); at++) {
            char c = words.charAt(at);
            if (c < 'a' || c > 'z') {
                if (c >= FIRST_IDEOGRAPH || !isWordChar(c)) {
                    break;
                }
                digits |= c <= '9';
                cased++;
            }
            hash = 31 * hash + (c | 0x20);
        }
        if (!digits || at - start < TOKEN_CHARS) {
            text = (text + cased) * MULTIPLIER + hash;
            word(hash, at - start, digits, linked);
        }
        return at;
    }

    private void word(int hash, int length, boolean number, boolean linked) {
        int bit = bitOf(hash);
        if (readingUrl) {
            urlWords[bit] = true;
            return;
        }
        exact = (exact + hash) * MULTIPLIER;
        if (linked) {
            return;
        }
        sentenceLetters += length;
        if (urlWords[bit]) {
            return;
        }
        if (!number) {
            frame = (frame + hash) * MULTIPLIER;
            ownLetters += length;
        } else if (!numbersSeen.get(bit)) {
            numbersSeen.set(bit);
            smallNumbers += length <= 2 ? 1 : 0;
            largeNumbers += length <= 2 ? 0 : 1;
        }
    }

    private void addSentence(Fingerprint.Sentence sentence) {
        if (sentences.size() < MAX_SENTENCES) {
            sentences.add(sentence);
        }
    }

    private static boolean isWordChar(char c) {
        return c < 0x80 ? isDigit(c) || ((c | 0x20) >= 'a' && (c | 0x20) <= 'z') : Character.isLetterOrDigit(c);
    }

    private static boolean isDigit(char c) {
        return c >= '0' && c <= '9';
    }

    /** With seconds, which a timetable does not give. */
    private static boolean isTimeOfDay(String words, int at) {
        if (!isDigit(words.charAt(at)) || at + "0:00:00".length() > words.length()) {
            return false;
        }
        int colon = isDigit(words.charAt(at + 1)) ? at + 2 : at + 1;
        return isColonAndTwoDigits(words, colon) && isColonAndTwoDigits(words, colon + 3);
    }

    private static boolean isColonAndTwoDigits(String words, int at) {
        return at + 2 < words.length()
                && words.charAt(at) == ':'
                && isDigit(words.charAt(at + 1))
                && isDigit(words.charAt(at + 2));
    }
}
