package dev.perennial.internal.policy.search;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.proto.QueriesVersion;
import dev.perennial.internal.proto.QueryTerms;
import java.util.List;
import org.junit.jupiter.api.Test;

class QueryWorkloadTest {
    private static final List<QueryTerms.Term> TIDES = List.of(term("tide", 0.7f), term("moon", 0.3f));

    private final QueryTerms first = QueryWorkload.nextTerms(QueryTerms.getDefaultInstance(), TIDES);

    @Test
    void theSameQueriesChangeNothing() {
        assertThat(first.getVersion()).isEqualTo(version(1, 1, 0));
        assertThat(QueryWorkload.nextTerms(first, TIDES)).isSameAs(first);
        assertThat(QueryWorkload.nextTerms(QueryTerms.getDefaultInstance(), List.of())
                        .getVersion())
                .isEqualTo(version(0, 0, 0));
    }

    @Test
    void aNewerLogOfLikeSearchesKeepsWhatWasLearned() {
        assertThat(QueryWorkload.nextTerms(first, List.of(term("tide", 0.6f), term("storm", 0.4f)))
                        .getVersion())
                .isEqualTo(version(2, 1, 0));
    }

    @Test
    void otherQueriesOrNoneEndTheEra() {
        assertThat(QueryWorkload.nextTerms(first, List.of(term("moon", 1))).getVersion())
                .isEqualTo(version(2, 2, 1));
        QueryTerms off = QueryWorkload.nextTerms(first, List.of());
        assertThat(off.getVersion()).isEqualTo(version(2, 0, 1));
        assertThat(QueryWorkload.nextTerms(off, TIDES).getVersion()).isEqualTo(version(3, 3, 0));
    }

    private static QueriesVersion version(int revision, int era, int retired) {
        return QueriesVersion.newBuilder()
                .setRevision(revision)
                .setEra(era)
                .setRetiredEra(retired)
                .build();
    }

    private static QueryTerms.Term term(String text, float share) {
        return QueryTerms.Term.newBuilder().setText(text).setShare(share).build();
    }
}
