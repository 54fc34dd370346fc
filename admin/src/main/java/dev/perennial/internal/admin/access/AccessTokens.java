package dev.perennial.internal.admin.access;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import dev.perennial.internal.admin.audit.AuditLog;
import dev.perennial.internal.admin.audit.Author;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.NotFoundException;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.core.format.JsonOutput;
import dev.perennial.internal.proto.StoredToken;
import dev.perennial.internal.proto.StoredTokens;
import dev.perennial.internal.store.control.ControlStore;
import java.security.SecureRandom;
import java.time.InstantSource;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Adds, lists and revokes named tokens. They are all in one record, so that a console learns of any change by one read. */
public final class AccessTokens {
    /** The only place where a secret is ever shown. */
    public record Issued(TokenView token, String secret) {
        @Override
        public String toString() {
            return "Issued[" + token + "]";
        }
    }

    public record Listing(List<TokenView> tokens) {}

    private static final String GROUP = "access";
    private static final String RECORD = "tokens";
    /** Lets a secret scanner recognise one. */
    private static final String SECRET_PREFIX = "perennial_";

    private static final int SECRET_BYTES = 32;
    private static final int MAX_TOKENS = 1_000;

    private final ControlStore store;
    private final AuditLog audit;
    private final InstantSource clock;

    public AccessTokens(ControlStore store, AuditLog audit, InstantSource clock) {
        this.store = store;
        this.audit = audit;
        this.clock = clock;
    }

    public Issued add(Author author, TokenRequest request) {
        byte[] random = new byte[SECRET_BYTES];
        new SecureRandom().nextBytes(random);
        String secret = SECRET_PREFIX + HexFormat.of().formatHex(random);
        StoredToken token = StoredToken.newBuilder()
                .setName(request.name())
                .setRole(storedRole(request.role()))
                .setCollection(Objects.requireNonNullElse(request.collection(), ""))
                .setSha256(ByteString.copyFrom(TokenSnapshot.hash(secret)))
                .setCreatedMs(clock.millis())
                .setCreatedBy(author.name())
                .build();
        String grant = JsonOutput.nameOf(request.role())
                + (request.collection() == null ? "" : " of the collection " + request.collection());
        change(() -> audit.record(author, "token add", request.name(), grant), tokens -> {
            if (indexOf(request.name(), tokens) >= 0) {
                throw new InputException("there is already a token named " + request.name() + "; revoke it first");
            }
            if (tokens.getTokensCount() >= MAX_TOKENS) {
                throw new InputException("there are already " + MAX_TOKENS + " tokens; revoke one first");
            }
            tokens.addTokens(token);
        });
        return new Issued(TokenView.of(token), secret);
    }

    public void revoke(Author author, String name) {
        TokenRequest.checkName(name);
        change(() -> audit.record(author, "token revoke", name, ""), tokens -> {
            int index = indexOf(name, tokens);
            if (index < 0) {
                throw new NotFoundException("there is no token named " + name);
            }
            tokens.removeTokens(index);
        });
    }

    /** In the order of their names. */
    public Listing list() {
        return new Listing(parse(store.get(GROUP, RECORD)).getTokensList().stream()
                .map(TokenView::of)
                .sorted(Comparator.comparing(TokenView::name))
                .toList());
    }

    public TokenSnapshot snapshot() {
        Optional<ByteString> stored = store.get(GROUP, RECORD);
        return new TokenSnapshot(stored.isPresent(), parse(stored).getTokensList());
    }

    /** An edit that throws is neither recorded nor stored. */
    private void change(Runnable record, Consumer<StoredTokens.Builder> edit) {
        for (boolean first = true; ; first = false) {
            Optional<ByteString> stored = store.get(GROUP, RECORD);
            StoredTokens.Builder tokens = parse(stored).toBuilder();
            edit.accept(tokens);
            if (first) {
                record.run();
            }
            ByteString edited =
                    tokens.setVersion(tokens.getVersion() + 1).build().toByteString();
            if (store.compareAndSet(GROUP, RECORD, stored.orElse(null), edited)) {
                return;
            }
        }
    }

    private static int indexOf(String name, StoredTokens.Builder tokens) {
        return IntStream.range(0, tokens.getTokensCount())
                .filter(index -> tokens.getTokens(index).getName().equals(name))
                .findFirst()
                .orElse(-1);
    }

    private static StoredToken.Role storedRole(AccessRole role) {
        return switch (role) {
            case READER -> StoredToken.Role.ROLE_READER;
            case EDITOR -> StoredToken.Role.ROLE_EDITOR;
            case ADMIN -> StoredToken.Role.ROLE_ADMIN;
        };
    }

    private static StoredTokens parse(Optional<ByteString> stored) {
        try {
            return StoredTokens.parseFrom(stored.orElse(ByteString.EMPTY));
        } catch (InvalidProtocolBufferException e) {
            throw new UnavailableException("the stored tokens are damaged and cannot be read", e);
        }
    }
}
