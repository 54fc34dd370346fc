package dev.perennial.internal.admin.access;

import dev.perennial.internal.proto.StoredToken;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * All that may be shown of a token.
 *
 * @param role null if only a later release knows it; such a token grants nothing
 */
public record TokenView(
        String name, @Nullable AccessRole role, @Nullable String collection, Instant created, String createdBy) {

    static TokenView of(StoredToken token) {
        AccessRole role = switch (token.getRole()) {
            case ROLE_READER -> AccessRole.READER;
            case ROLE_EDITOR -> AccessRole.EDITOR;
            case ROLE_ADMIN -> AccessRole.ADMIN;
            case ROLE_UNSPECIFIED, UNRECOGNIZED -> null;
        };
        return new TokenView(
                token.getName(),
                role,
                token.getCollection().isEmpty() ? null : token.getCollection(),
                Instant.ofEpochMilli(token.getCreatedMs()),
                token.getCreatedBy());
    }
}
