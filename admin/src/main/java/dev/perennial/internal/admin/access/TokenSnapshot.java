package dev.perennial.internal.admin.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import dev.perennial.internal.admin.audit.Author;
import dev.perennial.internal.proto.StoredToken;
import java.security.MessageDigest;
import java.util.List;
import java.util.Optional;

/** The named tokens at one moment. */
public final class TokenSnapshot {
    private final boolean everAdded;
    private final List<StoredToken> tokens;

    TokenSnapshot(boolean everAdded, List<StoredToken> tokens) {
        this.everAdded = everAdded;
        this.tokens = tokens;
    }

    /** Stays true when the last token is revoked. */
    public boolean everAdded() {
        return everAdded;
    }

    /** Compares with every token in constant time. */
    public Optional<Caller> holderOf(String secret) {
        byte[] hash = hash(secret);
        StoredToken found = null;
        for (StoredToken token : tokens) {
            if (MessageDigest.isEqual(hash, token.getSha256().toByteArray())) {
                found = token;
            }
        }
        return Optional.ofNullable(found)
                .map(TokenView::of)
                .flatMap(token -> Optional.ofNullable(token.role())
                        .map(role -> new Caller(token.name(), Author.Via.TOKEN, role, token.collection())));
    }

    /** A secret is 256 random bits, so a salt or a slow hash would add nothing. */
    static byte[] hash(String secret) {
        return Hashing.sha256().hashString(secret, UTF_8).asBytes();
    }
}
