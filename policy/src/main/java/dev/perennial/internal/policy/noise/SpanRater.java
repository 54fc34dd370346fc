package dev.perennial.internal.policy.noise;

import com.google.common.base.Strings;
import dev.perennial.internal.policy.noise.TextToken.Kind;
import dev.perennial.internal.proto.BlockKind;
import dev.perennial.internal.proto.TextEdit;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Rates a span that changed by what it is: an age, a clock, a token, a counter or an advert. */
final class SpanRater {
    private static final int CAPTION_WORDS = 10;
    private static final int LABEL_WORDS = 4;
    private static final int MAX_AGE_TOKENS = 5;
    private static final Pattern RANDOM_NUMBER = Pattern.compile("\\d{9,}|0\\.\\d{6,}");
    private static final Pattern LAST_WORD = Pattern.compile("(\\p{L}{1,12})\\P{L}*$");

    private final BlockEdit block;
    private final TextEdit edit;
    private final FetchTimes times;
    private final boolean margin;
    private final boolean prose;
    private final boolean data;

    SpanRater(BlockEdit block, FetchTimes times) {
        this.block = block;
        this.times = times;
        edit = block.facts();
        margin = block.inMargin();
        prose = block.isProse();
        data = block.isData();
    }

    /** Empty if the span is none of those, and so is left to be judged by its block. */
    Optional<RatedDifference> rate(ChangedSpan span) {
        NoiseLikelihood likelihood = likelihood(span, block.contextOf(span));
        if (likelihood.compareTo(NoiseLikelihood.STRONG) < 0 && isMarked(span) && !span.has(Kind.PRICE)) {
            likelihood = NoiseLikelihood.STRONG;
        }
        // Rows of the same shape share a key. In prose, and where doubt is greater, the word before tells places apart.
        boolean named = prose || (likelihood != NoiseLikelihood.STRONG && !span.keepsKind(Kind.MOMENT));
        int key = named ? keyByWordBefore(span) : 31 * edit.getPath() + 1;
        return likelihood == NoiseLikelihood.NONE
                ? Optional.empty()
                : Optional.of(new RatedDifference(key, likelihood, span.oldText(), span.newText(), false));
    }

    int keyByWordBefore(ChangedSpan span) {
        Matcher word = LAST_WORD.matcher(span.isAlone() ? edit.getLabel() : span.textBefore());
        return 31 * edit.getPath() + (word.find() ? word.group(1).hashCode() : 1);
    }

    private NoiseLikelihood likelihood(ChangedSpan span, String context) {
        if (isAge(span)) {
            return prose && CalendarPhrases.isAgeInYears(span.oldText())
                    ? NoiseLikelihood.NONE
                    : NoiseLikelihood.CERTAIN;
        }
        if (span.keepsKind(Kind.MOMENT)) {
            return moment(span);
        }
        if (span.swaps(Kind.PRICE) || (edit.getKind() == BlockKind.BLOCK_KIND_PRICE && !span.swaps(Kind.CODE))) {
            return NoiseLikelihood.NONE;
        }
        if (span.swaps(Kind.CODE)) {
            return code(span);
        }
        if (span.keepsKind(Kind.NUMBER)) {
            return number(span, context);
        }
        return isAdvert(span) ? NoiseLikelihood.STRONG : NoiseLikelihood.NONE;
    }

    private static boolean isAge(ChangedSpan span) {
        return span.keepsKind(Kind.AGE)
                || (span.swaps(Kind.AGE) && span.swaps(Kind.MOMENT))
                || isAgeInWords(span.before(), span.after(), span.newText())
                || isAgeInWords(span.after(), span.before(), span.oldText());
    }

    /** An age gave way to one without a number, such as "yesterday" or "vor einer Stunde". */
    private static boolean isAgeInWords(List<TextToken> age, List<TextToken> words, String text) {
        return age.size() == 1
                && age.get(0).kind() == Kind.AGE
                && !words.isEmpty()
                && words.size() <= MAX_AGE_TOKENS
                && (CalendarPhrases.isNamedAge(text)
                        || (words.size() > 1
                                && (age.get(0).text().startsWith(words.get(0).text() + " ")
                                        || age.get(0)
                                                .text()
                                                .endsWith(" "
                                                        + words.get(words.size() - 1)
                                                                .text()))));
    }

    private NoiseLikelihood moment(ChangedSpan span) {
        boolean seconds = FetchTimes.hasSeconds(span.newText());
        boolean planned = FetchTimes.isRound(span.oldText()) && FetchTimes.isRound(span.newText());
        boolean onTime = times.showFetchTimes(span.oldText(), span.newText());
        boolean today = times.showFetchDays(span.oldText(), span.newText());
        if (onTime && !planned) {
            return NoiseLikelihood.PROVEN;
        }
        if ((today && !(prose || data)) || (seconds && margin)) {
            return NoiseLikelihood.CERTAIN;
        }
        if (seconds || margin || (today && !data)) {
            return NoiseLikelihood.STRONG;
        }
        boolean caption = block.diff().words() <= CAPTION_WORDS && !edit.getLongest();
        return !onTime && (data || (prose && planned && !caption)) ? NoiseLikelihood.NONE : NoiseLikelihood.SOME;
    }

    /** In the page's main text, a code that begins like the last is a serial number. */
    private NoiseLikelihood code(ChangedSpan span) {
        if (prose && edit.getLongest()) {
            boolean serial =
                    2 * Strings.commonPrefix(span.oldText(), span.newText()).length()
                            >= span.newText().length();
            return serial ? NoiseLikelihood.NONE : NoiseLikelihood.SOME;
        }
        return margin ? NoiseLikelihood.CERTAIN : NoiseLikelihood.STRONG;
    }

    private NoiseLikelihood number(ChangedSpan span, String context) {
        if (WordingCue.OWN_COUNTER.in(context)) {
            return NoiseLikelihood.CERTAIN;
        }
        if (times.showEpochTimes(span.oldText(), span.newText())) {
            return NoiseLikelihood.PROVEN;
        }
        if (WordingCue.COUNTER.in(context) || (!prose && WordingCue.TALLY.in(context))) {
            return prose || (data && span.isAlone()) ? NoiseLikelihood.STRONG : NoiseLikelihood.CERTAIN;
        }
        if (WordingCue.FACT.in(context)) {
            return NoiseLikelihood.NONE;
        }
        if (prose) {
            return block.isRemark() && WordingCue.AUDIENCE.in(context) ? NoiseLikelihood.STRONG : NoiseLikelihood.NONE;
        }
        if (WordingCue.AUDIENCE.in(context)
                || (block.diff().words() <= LABEL_WORDS
                        && RANDOM_NUMBER.matcher(span.newText()).matches())) {
            return data ? NoiseLikelihood.SOME : NoiseLikelihood.STRONG;
        }
        return NoiseLikelihood.NONE;
    }

    private boolean isAdvert(ChangedSpan span) {
        boolean otherLink = !edit.getOutboundBefore().isEmpty()
                && !edit.getOutboundAfter().isEmpty()
                && edit.getOutboundBefore().contains(span.oldText())
                && edit.getOutboundAfter().contains(span.newText());
        return WordingCue.SPONSOR.in(span.textBefore()) || (prose && span.isPhrase() && otherLink);
    }

    private boolean isMarked(ChangedSpan span) {
        return edit.getMarkedBefore().contains(span.oldText())
                && edit.getMarkedAfter().contains(span.newText());
    }
}
