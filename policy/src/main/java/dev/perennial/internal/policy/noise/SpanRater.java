package dev.perennial.internal.policy.noise;

import com.google.common.base.CharMatcher;
import com.google.common.primitives.Longs;
import dev.perennial.internal.policy.noise.TextToken.Kind;
import dev.perennial.internal.proto.BlockKind;
import dev.perennial.internal.proto.TextEdit;
import dev.perennial.internal.proto.Zone;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Rates the spans that changed within one block. The same span needs more against it in prose than elsewhere. */
final class SpanRater {
    private static final int CAPTION_WORDS = 4;
    private static final int LONG_SENTENCE_WORDS = 15;
    private static final int PARAGRAPH_WORDS = 25;
    private static final int MIN_SENTENCE_CHARS = 20;
    private static final CharMatcher DIGITS = CharMatcher.inRange('0', '9');
    private static final Pattern SENTENCE_END = Pattern.compile("[.!?。！？][\"'”’)]?$");
    private static final Pattern RECENT = Pattern.compile("(?i)^(?!.*(day|week|month|year|\\d ?(d|w|mo|y)\\b))");
    private static final Pattern AGE_IN_WORDS =
            Pattern.compile("(?i)(now|today|yesterday|last (week|month|year))(,?( at)? \\d.{3,9})?");
    private static final Pattern RANDOM_NUMBER = Pattern.compile("\\d{9,}|0\\.\\d{6,}");
    private static final Pattern LAST_WORD = Pattern.compile("(\\p{L}{1,12})\\P{L}*$");
    private static final CharMatcher SEPARATORS = CharMatcher.anyOf("|·•");

    private final TextEdit edit;
    private final FetchTimes times;
    private final int words;
    private final boolean margin;
    private final boolean prose;

    /** A short remark that is not the page's main text. */
    private final boolean aside;

    /** Part of a list or table. */
    private final boolean data;

    SpanRater(TextEdit edit, int words, FetchTimes times) {
        this.edit = edit;
        this.times = times;
        this.words = words;
        margin = inMargin(edit, words);
        boolean sentence = SENTENCE_END.matcher(edit.getAfter()).find();
        prose = !margin && words >= (sentence ? 5 : 12) && (sentence || SEPARATORS.matchesNoneOf(edit.getAfter()));
        aside = words < LONG_SENTENCE_WORDS && !edit.getLongest() && edit.getZone() != Zone.ZONE_ARTICLE;
        data = !margin
                && (edit.getKind() == BlockKind.BLOCK_KIND_CELL
                        || edit.getKind() == BlockKind.BLOCK_KIND_ITEM
                        || (edit.getLinked() && edit.getPeers() >= EditRater.LIST_PEERS));
    }

    /** Markup can mislead, so a full paragraph is prose wherever it stands. */
    static boolean inMargin(TextEdit edit, int words) {
        return edit.getZone() == Zone.ZONE_MARGIN && words < PARAGRAPH_WORDS;
    }

    RatedDifference rate(ChangedSpan span) {
        // A value that stands alone takes its meaning from the block before it.
        boolean alone = span.textBefore().isBlank() && span.textAfter().isBlank();
        String context = alone ? edit.getLabel().toLowerCase(Locale.ROOT) + " §" : span.context();
        NoiseLikelihood likelihood = noiseLikelihood(span, context);
        if (likelihood.compareTo(NoiseLikelihood.STRONG) < 0 && isMarked(span) && !span.has(Kind.PRICE)) {
            likelihood = NoiseLikelihood.STRONG;
        }
        if (likelihood == NoiseLikelihood.NONE && mayBeBoilerplate(span, context)) {
            int sentence = DIGITS.removeFrom(context).hashCode();
            return new RatedDifference(sentence, NoiseLikelihood.IF_SHARED, span.oldText(), span.newText());
        }
        // Rows of the same shape share a key. In prose, and where doubt is greater, the word before tells places apart.
        Matcher word = LAST_WORD.matcher(alone ? edit.getLabel() : span.textBefore());
        boolean named =
                (prose || (likelihood != NoiseLikelihood.STRONG && !span.keepsKind(Kind.MOMENT))) && word.find();
        int key = 31 * edit.getPath() + (named ? word.group(1).hashCode() : 1);
        return new RatedDifference(key, likelihood, span.oldText(), span.newText());
    }

    private boolean mayBeBoilerplate(ChangedSpan span, String context) {
        return (prose || (edit.getKind() == BlockKind.BLOCK_KIND_PARAGRAPH && words > CAPTION_WORDS))
                && edit.getZone() != Zone.ZONE_ARTICLE
                && !edit.getLongest()
                && !data
                && context.length() >= MIN_SENTENCE_CHARS
                && !WordingCue.FACT.in(context)
                && (span.keepsKind(Kind.NUMBER) ? looksCounted(span) : span.isPhrase());
    }

    private NoiseLikelihood noiseLikelihood(ChangedSpan span, String context) {
        if (isAge(span)) {
            return age(span, context);
        }
        if (span.keepsKind(Kind.MOMENT)) {
            return moment(span, context);
        }
        if (span.swaps(Kind.PRICE) || (edit.getKind() == BlockKind.BLOCK_KIND_PRICE && !span.swaps(Kind.CODE))) {
            return NoiseLikelihood.NONE;
        }
        boolean one = span.before().size() == 1 && span.after().size() == 1;
        boolean secret = one && span.newText().length() >= 4 && WordingCue.SECRET.in(context);
        if (secret || span.swaps(Kind.CODE)) {
            return margin || (secret && !prose) ? NoiseLikelihood.CERTAIN : NoiseLikelihood.STRONG;
        }
        if (span.keepsKind(Kind.NUMBER)) {
            return number(span, context);
        }
        if (isAdvert(span)) {
            return NoiseLikelihood.STRONG;
        }
        // As in "Tip of the day: ...".
        boolean slot = span.isPhrase()
                && span.textBefore().strip().endsWith(":")
                && span.textAfter().length() <= 1;
        return slot && aside && !data && !WordingCue.AVAILABILITY.in(span.oldText() + " " + span.newText())
                ? NoiseLikelihood.SOME
                : NoiseLikelihood.NONE;
    }

    private static boolean isAge(ChangedSpan span) {
        return span.keepsKind(Kind.AGE)
                || (span.swaps(Kind.AGE) && span.swaps(Kind.MOMENT))
                || (span.has(Kind.AGE)
                        && Math.min(span.before().size(), span.after().size()) == 1
                        && ((AGE_IN_WORDS.matcher(span.oldText()).matches()
                                        && span.after().size() == 1)
                                || (AGE_IN_WORDS.matcher(span.newText()).matches()
                                        && span.before().size() == 1)));
    }

    private NoiseLikelihood age(ChangedSpan span, String context) {
        if (!prose || RECENT.matcher(span.oldText()).find() || WordingCue.BYLINE.in(context)) {
            return NoiseLikelihood.CERTAIN;
        }
        return NoiseLikelihood.NONE;
    }

    private NoiseLikelihood moment(ChangedSpan span, String context) {
        boolean stamp = WordingCue.STAMP.in(context);
        boolean seconds = FetchTimes.hasSeconds(span.newText());
        boolean planned = FetchTimes.isRound(span.oldText()) && FetchTimes.isRound(span.newText());
        boolean onTime = times.showFetchTimes(span.oldText(), span.newText());
        if (onTime && !planned) {
            return NoiseLikelihood.PROVEN;
        }
        if ((times.showFetchDays(span.oldText(), span.newText()) && (stamp || !(prose || data)))
                || (stamp && !prose && !WordingCue.FACT.in(context))
                || (seconds && margin)) {
            return NoiseLikelihood.CERTAIN;
        }
        if (seconds || margin || (stamp && !planned)) {
            return NoiseLikelihood.STRONG;
        }
        return !onTime && (data || (prose && planned)) ? NoiseLikelihood.NONE : NoiseLikelihood.SOME;
    }

    private NoiseLikelihood number(ChangedSpan span, String context) {
        if (WordingCue.OWN_COUNTER.in(context)) {
            return NoiseLikelihood.CERTAIN;
        }
        if (WordingCue.COUNTER.in(context) || (!prose && WordingCue.TALLY.in(context))) {
            return prose
                            || (data
                                    && span.textBefore().isBlank()
                                    && span.textAfter().isBlank())
                    ? NoiseLikelihood.STRONG
                    : NoiseLikelihood.CERTAIN;
        }
        boolean audience = WordingCue.AUDIENCE.in(context) || WordingCue.TALLY.in(context);
        boolean fact = WordingCue.FACT.in(context);
        boolean random = RANDOM_NUMBER.matcher(span.newText()).matches();
        if (!fact
                && aside
                && !data
                && WordingCue.PITCH.in(context)
                && !edit.getAfter().contains("%")) {
            return NoiseLikelihood.SOME;
        }
        if (prose) {
            boolean counter = audience && (aside || WordingCue.ABOUT_THE_PAGE.in(context));
            return !fact && (counter || random) ? NoiseLikelihood.STRONG : NoiseLikelihood.NONE;
        }
        if (fact) {
            return NoiseLikelihood.NONE;
        }
        if (audience || random || margin) {
            return data && !random ? NoiseLikelihood.SOME : NoiseLikelihood.STRONG;
        }
        boolean minor = !edit.getLongest()
                && !data
                && (edit.getKind() == BlockKind.BLOCK_KIND_OTHER
                        || (edit.getKind() == BlockKind.BLOCK_KIND_PARAGRAPH && aside && words <= CAPTION_WORDS));
        return minor && looksCounted(span) ? NoiseLikelihood.SOME : NoiseLikelihood.NONE;
    }

    /** A whole number that rises, or a long one without separators. Measurements go up and down. */
    private static boolean looksCounted(ChangedSpan span) {
        Long before = wholeNumber(span.oldText());
        Long after = wholeNumber(span.newText());
        return before != null
                && after != null
                && (after > before || span.newText().matches("\\d{4,}"));
    }

    private static @Nullable Long wholeNumber(String text) {
        return Longs.tryParse(text.replaceAll("[.,'](?=\\d{3}(?!\\d))", ""));
    }

    private boolean isAdvert(ChangedSpan span) {
        if (!span.has(Kind.WORD) && !WordingCue.SPONSOR.in(span.textBefore())) {
            return false;
        }

        boolean otherLink = !edit.getOutboundBefore().isEmpty()
                && !edit.getOutboundAfter().isEmpty()
                && edit.getOutboundBefore().contains(span.oldText())
                && edit.getOutboundAfter().contains(span.newText());
        return WordingCue.SPONSOR.in(span.textBefore())
                || (prose
                        && span.isPhrase()
                        && (otherLink || (WordingCue.PITCH.in(span.oldText()) && WordingCue.PITCH.in(span.newText()))));
    }

    private boolean isMarked(ChangedSpan span) {
        return edit.getMarkedBefore().contains(span.oldText())
                && edit.getMarkedAfter().contains(span.newText());
    }
}
