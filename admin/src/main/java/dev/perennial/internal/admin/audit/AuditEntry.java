package dev.perennial.internal.admin.audit;

import dev.perennial.internal.proto.AuditRecord;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One recorded change. Its texts are as they were given, so whatever shows them must escape them.
 *
 * @param id counts from 1, without gaps
 */
public record AuditEntry(
        long id,
        Instant time,
        String author,
        String via,
        String action,
        String target,
        @Nullable String detail) {

    static AuditEntry of(long id, AuditRecord stored) {
        return new AuditEntry(
                id,
                Instant.ofEpochMilli(stored.getTimeMs()),
                stored.getAuthor(),
                stored.getVia(),
                stored.getAction(),
                stored.getTarget(),
                stored.getDetail().isEmpty() ? null : stored.getDetail());
    }
}
