package dev.perennial.internal.content.search;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.text.Normalizer;
import java.util.function.Supplier;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.LowerCaseFilter;
import org.apache.lucene.analysis.StopFilter;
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
        String normal = Normalizer.normalize(text, Normalizer.Form.NFKC);
        try (TokenStream tokens = tokenStream("", normal)) {
            CharTermAttribute term = tokens.addAttribute(CharTermAttribute.class);
            OffsetAttribute offsets = tokens.addAttribute(OffsetAttribute.class);
            Supplier<String> word = () -> normal.substring(offsets.startOffset(), offsets.endOffset());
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
        TokenStream folded = new ASCIIFoldingFilter(new LowerCaseFilter(new EnglishPossessiveFilter(words)));
        return new TokenStreamComponents(
                words, new PorterStemFilter(new StopFilter(folded, EnglishAnalyzer.ENGLISH_STOP_WORDS_SET)));
    }
}
