package dev.perennial.internal.content.text;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.collect.Multisets;
import com.google.common.collect.Sets;
import dev.perennial.internal.content.document.ParsedDocument;
import dev.perennial.internal.content.document.TextBlock;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.BlockKind;
import dev.perennial.internal.proto.Hiccup;
import java.util.Collections;
import java.util.Locale;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Tells whether a new version looks like a passing fault of the server. Its shape decides, and wording only names the fault. */
public final class HiccupSigns {
    /** Error pages are short. */
    private static final int MAX_WORDS = 150;

    private static final int MIN_LOST_WORDS = 8;
    private static final int MAX_REPLACED_WORDS = 60;
    private static final double MAX_KEPT_SHARE = 0.3;
    private static final double MIN_PROBE_LIKENESS = 0.8;
    private static final Pattern WORD = Pattern.compile("\\p{IsIdeographic}|[\\p{L}\\p{N}]+");
    private static final Pattern NOT_FOUND = wording(
            "\\b404\\b|not (be )?found|(can.?t|cannot|could ?n.?t|could not) (be )?f(ou|i)nd|does ?n.?t exist|does not exist|no such page|no longer exists"
                    + "|nicht gefunden|introuvable|non trouvée|no encontrad[ao]|não encontrad[ao]|non trovat[ao]|niet gevonden|nie znaleziono|не найдена|見つかりません|页面不存在|찾을 수 없");
    private static final Pattern ERROR = wording(
            "\\b(50[0-4]|429)\\b|\\b(error|exception|erreur|errore|erro|fehler|ошибка)\\b|エラー|错误|went wrong|temporarily unavailable|service unavailable|bad gateway|timed? ?out|try again|too many requests"
                    + "|maintenance|wartung|mantenimiento|access denied|just a moment|checking your browser|captcha|(are you|you are|you.re) (a |not a )?(human|robot|bot)|enable (javascript|cookies)|unusual traffic");

    private HiccupSigns() {}

    /** {@code redirected} says that the new version came from another address than the last. */
    public static Hiccup of(ParsedDocument before, ParsedDocument after, boolean redirected) {
        if (!after.watchedBy().isEmpty()) {
            return !before.watchedBy().isEmpty() && losesWatchedText(before, after)
                    ? Hiccup.HICCUP_TEXT_LOST
                    : Hiccup.HICCUP_NONE;
        }
        Hiccup hiccup = byText(before, after, redirected);
        return hiccup == Hiccup.HICCUP_NONE && !before.watchedBy().isEmpty() ? Hiccup.HICCUP_WATCH_LOST : hiccup;
    }

    /** Whether a page says what its site says at a made-up address. Each may quote its own address. */
    public static boolean isSameAnswer(ParsedDocument page, WebUrl pageUrl, ParsedDocument probe, WebUrl probeUrl) {
        Set<String> quoted = wordsOf(pageUrl + " " + probeUrl).collect(Collectors.toSet());
        Set<String> first = Sets.difference(wordsOf(ownText(page)).collect(Collectors.toSet()), quoted);
        Set<String> second = Sets.difference(wordsOf(ownText(probe)).collect(Collectors.toSet()), quoted);
        return !first.isEmpty()
                && Sets.intersection(first, second).size()
                        >= MIN_PROBE_LIKENESS * Sets.union(first, second).size();
    }

    /** Wording is not looked at: a watched part may well be there to tell of errors. */
    private static boolean losesWatchedText(ParsedDocument before, ParsedDocument after) {
        int words = ownWords(after);
        return words == 0
                ? ownWords(before) > 0
                : hasShrunk(ownWords(before), words) && !keepsMuch(before, after, true);
    }

    private static Hiccup byText(ParsedDocument before, ParsedDocument after, boolean redirected) {
        int words = ownWords(after);
        int wordsBefore = before.hasText() ? ownWords(before) : Integer.MAX_VALUE;
        if (words == 0
                && wordsBefore > 0
                && (after.blocks().isEmpty() || after.title().equals(before.title()))) {
            return Hiccup.HICCUP_EMPTY;
        }
        boolean shrunk = hasShrunk(wordsBefore, words);
        boolean otherLayout = wordsBefore > 0 && Collections.disjoint(paths(before), paths(after));
        if (words > MAX_WORDS && !redirected && !otherLayout && wordsBefore / 4 < words) {
            return Hiccup.HICCUP_NONE;
        } else if (keepsMuch(before, after, shrunk)) {
            return shrunk && hasList(before) && !hasList(after) ? Hiccup.HICCUP_TEXT_LOST : Hiccup.HICCUP_NONE;
        }
        boolean sameTitle = after.title().equals(before.title());
        Hiccup named = words <= MAX_WORDS ? byWording(ownText(before), ownText(after), shrunk) : Hiccup.HICCUP_NONE;
        if (named != Hiccup.HICCUP_NONE) {
            // A notice that was reworded in its place may speak of maintenance, or of something that was not found.
            boolean notice = sameTitle
                    && !after.title().isEmpty()
                    && !shrunk
                    && !redirected
                    && paths(after).equals(paths(before));
            return notice ? Hiccup.HICCUP_TEXT_REPLACED : named;
        } else if (shrunk || redirected) {
            return Hiccup.HICCUP_TEXT_LOST;
        }
        return otherLayout || (words <= MAX_REPLACED_WORDS && !sameTitle)
                ? Hiccup.HICCUP_TEXT_REPLACED
                : Hiccup.HICCUP_NONE;
    }

    private static Hiccup byWording(String old, String now, boolean shrunk) {
        if (NOT_FOUND.matcher(now).find() && !NOT_FOUND.matcher(old).find()) {
            return Hiccup.HICCUP_NOT_FOUND_PAGE;
        }
        return ERROR.matcher(now).find() && (shrunk || !ERROR.matcher(old).find())
                ? Hiccup.HICCUP_ERROR_PAGE
                : Hiccup.HICCUP_NONE;
    }

    private static boolean hasShrunk(int wordsBefore, int words) {
        return wordsBefore - words >= Math.max(MIN_LOST_WORDS, words);
    }

    private static boolean hasList(ParsedDocument document) {
        return ownBlocks(document)
                .anyMatch(block ->
                        block.kind() == BlockKind.BLOCK_KIND_ITEM || block.kind() == BlockKind.BLOCK_KIND_CELL);
    }

    private static Set<Integer> paths(ParsedDocument document) {
        return ownBlocks(document).map(TextBlock::path).collect(Collectors.toSet());
    }

    private static int ownWords(ParsedDocument document) {
        return ownBlocks(document).mapToInt(TextBlock::words).sum();
    }

    /** An edit keeps much of the old text, and a list that got shorter says hardly anything new. */
    private static boolean keepsMuch(ParsedDocument before, ParsedDocument after, boolean shrunk) {
        Multiset<String> old = ownBlocks(before)
                .flatMap(block -> wordsOf(block.text()))
                .collect(Collectors.toCollection(HashMultiset::create));
        Multiset<String> now = ownBlocks(after)
                .flatMap(block -> wordsOf(block.text()))
                .collect(Collectors.toCollection(HashMultiset::create));
        int kept = Multisets.intersection(old, now).size();
        return before.hasText()
                && ((!shrunk && kept >= MAX_KEPT_SHARE * old.size()) || (kept == now.size() && kept >= MIN_LOST_WORDS));
    }

    private static Stream<TextBlock> ownBlocks(ParsedDocument document) {
        return document.blocks().stream().filter(block -> !block.isFurniture() && !block.isTitle());
    }

    private static String ownText(ParsedDocument document) {
        return document.title() + "\n"
                + ownBlocks(document).map(TextBlock::text).collect(Collectors.joining("\n"));
    }

    private static Stream<String> wordsOf(String text) {
        return WORD.matcher(text.toLowerCase(Locale.ROOT)).results().map(MatchResult::group);
    }

    private static Pattern wording(String regex) {
        return Pattern.compile(regex, Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CHARACTER_CLASS);
    }
}
