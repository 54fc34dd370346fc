package dev.perennial.internal.core.query;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import dev.perennial.internal.proto.QueryTerms;

/** The number by which a term is stored, which stays the same from one file of queries to the next. */
public final class TermIds {
    private TermIds() {}

    public static int of(QueryTerms.Term term) {
        return Hashing.murmur3_32_fixed().hashString(term.getText(), UTF_8).asInt();
    }
}
