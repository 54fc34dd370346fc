package dev.perennial.internal.console.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.perennial.internal.admin.access.AccessTokens;
import dev.perennial.internal.admin.access.Caller;
import dev.perennial.internal.admin.access.TokenSnapshot;
import dev.perennial.internal.core.UnavailableException;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.WorkerExecutor;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds who sent a request. It trusts what it read of the named tokens for a second, and reads again before it refuses
 * one. If they cannot be read, only the console's own token is accepted.
 */
final class Authenticator {
    private static final Logger LOG = LoggerFactory.getLogger(Authenticator.class);
    private static final long MAX_AGE_NANOS = TimeUnit.SECONDS.toNanos(1);

    /** @param snapshot empty if the read failed */
    private record Reading(long startedNanos, Optional<TokenSnapshot> snapshot) {}

    private final AccessTokens tokens;
    private final Optional<byte[]> httpToken;
    /** A thread of its own, so that strangers cannot occupy the workers, nor cause more than one read at a time. */
    private final WorkerExecutor reader;

    // Used by that thread.
    private @Nullable Reading last;
    private boolean tokenRequired;

    Authenticator(Vertx vertx, AccessTokens tokens, Optional<String> httpToken, boolean onLoopback) {
        this.tokens = tokens;
        this.httpToken = httpToken.map(text -> text.getBytes(UTF_8));
        reader = vertx.createSharedWorkerExecutor("console-tokens", 1);
        tokenRequired = httpToken.isPresent() || !onLoopback;
    }

    /** Empty if the request lacks a valid token. Fails with an {@link UnavailableException} if that cannot be known. */
    Future<Optional<Caller>> identify(ApiCall call) {
        String secret = secretOf(call);
        if (httpToken.isPresent() && MessageDigest.isEqual(secret.getBytes(UTF_8), httpToken.get())) {
            return Future.succeededFuture(Optional.of(Caller.HTTP_TOKEN));
        }
        long arrived = System.nanoTime();
        return reader.executeBlocking(() -> identify(secret, arrived), false);
    }

    /** Makes a change of this console's own hold from the next request on. */
    void forgetTokens() {
        reader.executeBlocking(() -> last = null, false);
    }

    private Optional<Caller> identify(String secret, long arrived) {
        Optional<Caller> holder = readSince(arrived - MAX_AGE_NANOS).holderOf(secret);
        if (holder.isEmpty() && !secret.isEmpty()) {
            holder = readSince(arrived).holderOf(secret);
        }
        return tokenRequired ? holder : Optional.of(Caller.ANONYMOUS);
    }

    /** Requests that waited for the same read share its result, so an outage does not cost each a timeout. */
    private TokenSnapshot readSince(long oldestNanos) {
        if (last == null || last.startedNanos() - oldestNanos < 0) {
            last = read();
        }
        return requireNonNull(last)
                .snapshot()
                .orElseThrow(() -> new UnavailableException("the store does not answer, so tokens cannot be checked"));
    }

    private Reading read() {
        long started = System.nanoTime();
        try {
            TokenSnapshot snapshot = tokens.snapshot();
            // Never unset, since a store that has lost its records looks like one that never had any.
            tokenRequired |= snapshot.everAdded();
            return new Reading(started, Optional.of(snapshot));
        } catch (UnavailableException e) {
            // The cause names paths and servers, so it goes to the log and not to a caller who is still unknown.
            if (last == null || last.snapshot().isPresent()) {
                LOG.warn("The console cannot check tokens: {}", e.getMessage());
            }
            return new Reading(started, Optional.empty());
        }
    }

    private static String secretOf(ApiCall call) {
        String[] parts = call.header("Authorization").orElse("").split(" +", 2);
        if (parts.length == 2 && parts[0].equalsIgnoreCase("Bearer")) {
            return parts[1];
        }
        if (parts.length == 2 && parts[0].equalsIgnoreCase("Basic")) {
            try {
                String pair = new String(Base64.getDecoder().decode(parts[1]), UTF_8);
                return pair.substring(pair.indexOf(':') + 1);
            } catch (IllegalArgumentException e) {
                return "";
            }
        }
        return "";
    }
}
