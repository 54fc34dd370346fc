package dev.perennial.internal.content.search;

import com.google.common.base.CharMatcher;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.text.Normalizer;
import java.util.function.Supplier;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.LowerCaseFilter;
import org.apache.lucene.analysis.StopFilter;
import org.apache.lucene.analysis.TokenFilter;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.Tokenizer;
import org.apache.lucene.analysis.en.EnglishAnalyzer;
import org.apache.lucene.analysis.en.EnglishPossessiveFilter;
import org.apache.lucene.analysis.en.PorterStemFilter;
import org.apache.lucene.analysis.miscellaneous.ASCIIFoldingFilter;
import org.apache.lucene.analysis.standard.StandardTokenizer;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.analysis.tokenattributes.OffsetAttribute;

/**
 * Turns queries and pages alike into terms: Lucene's English analysis, with accents folded. Words of other languages
 * still match themselves, since both sides are stemmed in the same way. Safe for use by several threads.
 */
final class TermAnalyzer extends Analyzer {
    /** Both arguments are valid only during the call. */
    interface Sink {
        void term(CharTermAttribute term, Supplier<String> word);
    }

    static final TermAnalyzer SHARED = new TermAnalyzer();

    private TermAnalyzer() {}

    void analyse(String text, Sink sink) {

        try (TokenStream tokens = tokenStream("", text)) {
            CharTermAttribute term = tokens.addAttribute(CharTermAttribute.class);
            OffsetAttribute offsets = tokens.addAttribute(OffsetAttribute.class);
            Supplier<String> word = () -> text.substring(offsets.startOffset(), offsets.endOffset());
            tokens.reset();
            while (tokens.incrementToken()) {
                sink.term(term, word);
            }
            tokens.end();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    protected TokenStreamComponents createComponents(String field) {
        Tokenizer words = new StandardTokenizer();
        TokenStream folded =
                new ASCIIFoldingFilter(new LowerCaseFilter(new EnglishPossessiveFilter(new Normalized(words))));
        return new TokenStreamComponents(
                words, new PorterStemFilter(new StopFilter(folded, EnglishAnalyzer.ENGLISH_STOP_WORDS_SET)));
    }

    /** Unicode's NFKC, a word at a time: on a whole text it can take quadratic time and 18 times the space. */
    private static final class Normalized extends TokenFilter {
        private final CharTermAttribute term = addAttribute(CharTermAttribute.class);

        Normalized(TokenStream input) {
            super(input);
        }

        @Override
        public boolean incrementToken() throws IOException {
            if (!input.incrementToken()) {
                return false;
            }
            if (!CharMatcher.ascii().matchesAllOf(term)) {
                String normal = Normalizer.normalize(term.toString(), Normalizer.Form.NFKC);
                term.setEmpty().append(normal);
            }
            return true;
        }
    }
}
