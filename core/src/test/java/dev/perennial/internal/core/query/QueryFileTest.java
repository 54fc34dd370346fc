package dev.perennial.internal.core.query;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.perennial.internal.core.InputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class QueryFileTest {
    private static final List<SearchQuery> CLEAN =
            List.of(new SearchQuery("café menu", 1200), new SearchQuery("iphone 15", 7));

    @ParameterizedTest
    @ValueSource(
            strings = {
                "café menu,1200\niphone 15,7",
                "café menu\t1200\r\niphone 15\t7\r\n",
                "café menu;1200\riphone 15;7\r",
                "café menu | 1200\niphone 15 | 7",
                "\"café menu\",\"1,200\"\n\"iphone 15\", 7.0",
                "query,frequency\ncafé menu,1.2E+03\n\n,\niphone 15,7",
                "Count;Search Term\n1 200;café menu\n7,0;iphone 15",
                "Suchbegriff;Anzahl\ncafé menu;1.200,00\niphone 15;7",
                "query,Anzahl\ncafé menu,1200\niphone 15,7",
                "sep=;\nReport for May\n\nquery;frequency;\ncafé menu;1200;\niphone 15;7;",
                "Top queries,Clicks,Impressions,CTR,Position\ncafé menu,3,1200,0.25%,4.1\niphone 15,0,7,0%,9",
                "café menu,1200\niphone 15,7\nTotal,1207",
                "# exported in May\n1200,café menu\n7,iphone 15",
                ",café menu,1200,\n,iphone 15,7,",
                "query,count,note\ncafé menu,1200,\"two\nlines\"\nquery,count,note\niphone 15,7",
                "   1200 café menu\n      7 iphone 15\n"
            })
    void readsATableHoweverItIsLaidOut(String text) throws IOException {
        assertThat(read(text)).isEqualTo(CLEAN);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
    void readsEveryUnicodeEncodingWithOrWithoutABom(String encoding) throws IOException {
        for (String bom : List.of("", "\uFEFF")) {
            String text = bom + "query\tfrequency\r\ncafé menu\t1200\r\niphone 15\t7\r\n";
            assertThat(read(new ByteArrayInputStream(text.getBytes(Charset.forName(encoding)))))
                    .isEqualTo(CLEAN);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "Query\n"})
    void takesEachLineOfAListForOneSearch(String header) throws IOException {
        List<String> lines = List.of("search", "paris, 2024", "27\" monitor", "#metoo", "iphone 15", "1984");
        assertThat(read(header + String.join("\n", lines)))
                .isEqualTo(lines.stream().map(line -> new SearchQuery(line, 1)).toList());
    }

    @Test
    void keepsCommasQuotesAndNumbersThatBelongToAQuery() throws IOException {
        assertThat(
                        read(
                                "paris, france,10\n\"a, b\",0.5\n\"exact phrase\" more,2\ntotal,3\n1984,3\nno frequency\nempty,"))
                .containsExactly(
                        new SearchQuery("paris, france", 10),
                        new SearchQuery("a, b", 0.5),
                        new SearchQuery("\"exact phrase\" more", 2),
                        new SearchQuery("total", 3),
                        new SearchQuery("1984", 3),
                        new SearchQuery("no frequency", 1),
                        new SearchQuery("empty", 1));
    }

    @Test
    void takesOnlyTheQueriesOfASearchLog() throws IOException {
        assertThat(read("AnonID\tQuery\tQueryTime\tItemRank\n142\ttides\t2006-03-01 07:17:12\t1\n"))
                .containsExactly(new SearchQuery("tides", 1));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', textBlock = """
            a,1/b,many          @ q.csv, line 2: the frequency 'many' is not a number
            a,1//b,-3           @ line 3: the frequency '-3' is not a number
            a,1/b,1e99          @ line 2: the frequency '1e99' is not a number
            a,1/b,NaN           @ line 2: the frequency 'NaN' is not a number
            a;1/b;1.234         @ line 2: the frequency '1.234' may be a fraction or thousands
            a,1/b,1,234         @ line 2: there are more than two columns
            a,1/,5              @ line 2: there is a frequency but no query
            a,1/"b,5/c,6        @ line 2: a quotation mark is not closed
            query,count/"a,1/b,2 @ line 2: a quotation mark is not closed
            query,count/a,b,2   @ line 2: there are more columns than in the header
            query,x,y/a,1,2     @ name it 'frequency'
            frequency/12/5      @ it holds only numbers
            tides 12/moon 5     @ may be its frequency or a part of its query
            {"query": "tides"}  @ looks like JSON
            """)
    void namesTheLineAndTheCause(String text, String message) {
        assertThatThrownBy(() -> read(text.replace('/', '\n')))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void refusesALegacyEncodingRatherThanGuess() {
        byte[] bytes = "tides,1\ncafé,2".getBytes(StandardCharsets.ISO_8859_1);
        assertThatThrownBy(() -> read(new ByteArrayInputStream(bytes))).hasMessageContaining("line 2: it is not UTF-8");
    }

    @Test
    void refusesWhatIsPastALimitWithoutReadingOn() {
        assertThatThrownBy(() -> read("x".repeat(QueryFile.MAX_QUERY_CHARS + 1)))
                .hasMessageContaining("line 1: the query is longer than 1000");
        assertThatThrownBy(() -> read(endless('x'))).hasMessageContaining("line 1: it is longer than");
        assertThatThrownBy(() -> read(endless('\n'))).hasMessageContaining("more than a million lines");
    }

    private static InputStream endless(char c) {
        return new InputStream() {
            @Override
            public int read() {
                return c;
            }

            @Override
            public int read(byte[] bytes, int offset, int length) {
                Arrays.fill(bytes, offset, offset + length, (byte) c);
                return length;
            }
        };
    }

    private static List<SearchQuery> read(String text) throws IOException {
        return read(new ByteArrayInputStream(text.getBytes(UTF_8)));
    }

    private static List<SearchQuery> read(InputStream in) throws IOException {
        List<SearchQuery> queries = new ArrayList<>();
        QueryFile.read(in, "q.csv", queries::add);
        return queries;
    }
}
