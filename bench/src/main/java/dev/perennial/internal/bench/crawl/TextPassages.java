package dev.perennial.internal.bench.crawl;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Passages of marked-up text, made once so that serving a page is only copying. A few words are common and most are
 * rare. The density of tags and the rate of compression are close to those of PostgreSQL's HTML manual.
 */
final class TextPassages {
    private static final int PASSAGES = 16_384;
    private static final int VOCABULARY = 6_000;
    private static final String[] ONSETS = "t s r n l d c m p b f g h w v st pr tr ch th".split(" ", -1);
    private static final String[] RHYMES = "e a i o u er on in an es at en or al ed is ion ing ent".split(" ", -1);
    private static final String[][] INLINE = {
        {"<em>", "</em>"},
        {"<code class=\"literal\">", "</code>"},
        {"<span class=\"term\">", "</span>"},
        {"<strong>", "</strong>"}
    };

    private final SplittableRandom random = new SplittableRandom(1);
    private final String[] words = new String[VOCABULARY];
    private final byte[][] blocks = new byte[PASSAGES][];
    private final byte[][] phrases = new byte[PASSAGES][];

    TextPassages() {
        for (int rank = 0; rank < VOCABULARY; rank++) {
            StringBuilder word = new StringBuilder();
            for (int rarity = rank + 1; rarity > 0; rarity /= 60) {
                word.append(ONSETS[random.nextInt(ONSETS.length)]).append(RHYMES[random.nextInt(RHYMES.length)]);
            }
            // Half the entries are set phrases.
            words[rank] = rank % 2 == 0 ? word.toString() : word + " " + words[random.nextInt(rank) / 2 * 2];
        }
        for (int i = 0; i < PASSAGES; i++) {
            blocks[i] = newBlock().getBytes(UTF_8);
            phrases[i] = (word() + " " + word()).getBytes(UTF_8);
        }
    }

    /** A paragraph, a list or a table. */
    byte[] block(RandomGenerator choice) {
        return blocks[choice.nextInt(PASSAGES)];
    }

    /** A few plain words. */
    byte[] phrase(RandomGenerator choice) {
        return phrases[choice.nextInt(PASSAGES)];
    }

    private String newBlock() {
        return switch (random.nextInt(12)) {
            case 0 ->
                "<div class=\"list\"><ul class=\"compact\">\n" + items("<li class=\"item\">", "</li>\n")
                        + "</ul></div>\n";
            case 1 ->
                "<table class=\"data\"><tbody>\n<tr>" + items("<td>", "</td>") + "</tr>\n<tr>" + items("<td>", "</td>")
                        + "</tr>\n</tbody></table>\n";
            case 2 ->
                "<div class=\"section\"><h2 class=\"title\">" + text(3) + "</h2>\n<p>" + text(30) + ".</p></div>\n";
            default ->
                "<p>\n    " + text(random.nextInt(10, 30)) + ",\n    " + text(random.nextInt(10, 30)) + ".\n</p>\n";
        };
    }

    private String items(String open, String close) {
        return Stream.generate(() -> open + text(random.nextInt(1, 6)) + close)
                .limit(4)
                .collect(Collectors.joining());
    }

    private String text(int length) {
        return Stream.generate(this::markedWord).limit(length).collect(Collectors.joining(" "));
    }

    private String markedWord() {
        String[] tags = INLINE[random.nextInt(INLINE.length)];
        return random.nextInt(24) == 0 ? tags[0] + word() + tags[1] : word();
    }

    private String word() {
        // Real pages keep returning to the words of their subject, which the power stands in for.
        double rarity = random.nextDouble();
        return words[(int) Math.pow(VOCABULARY, Math.pow(rarity, 2.6)) - 1];
    }
}
