package dev.perennial.internal.fetcher.http;

import static java.util.Objects.requireNonNull;

import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.fetcher.lease.FetchReply;
import dev.perennial.internal.fetcher.lease.FetchRequest;
import io.netty.channel.ConnectTimeoutException;
import io.vertx.core.Future;
import java.net.ProtocolException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One request from the DNS look-up to the last byte, under one timer. Used on one event loop. */
public final class HttpTransfer implements HttpConnection.Listener {
    private final HttpFetcher fetcher;
    private final FetchRequest request;
    private final BodyMemory.Account memory;
    private final Consumer<FetchReply> whenDone;
    private final ResponseReader reader;

    private @Nullable HttpConnection connection;
    private boolean reused;
    private long timer;
    private boolean done;

    // Time spent waiting for memory is not the server's, and does not count towards the timeout.
    private boolean paused;
    private long pausedAtMs;
    private long pausedMs;

    HttpTransfer(HttpFetcher fetcher, FetchRequest request, BodyMemory.Account memory, Consumer<FetchReply> whenDone) {
        this.fetcher = fetcher;
        this.request = request;
        this.memory = memory;
        this.whenDone = whenDone;
        this.reader = new ResponseReader(request::bodyLimit);
    }

    /** Ends the request now, unless it has ended. */
    public void abort() {
        finish(new FetchReply.Abandoned(connection != null));
    }

    void begin(@Nullable HttpConnection kept) {
        setTimer();
        reused = kept != null;
        if (kept != null) {
            send(kept);
        } else {
            // Within compose, a name that a library throws at is a failure like any other.
            Future.succeededFuture()
                    .compose(ignored -> fetcher.dialer().open(request))
                    .onSuccess(this::send)
                    .onFailure(this::fail);
        }
    }

    void lookUp() {
        setTimer();
        Future.succeededFuture()
                .compose(ignored -> fetcher.dialer().addressesOf(request.url(), request.privateAllowed()))
                .onSuccess(addresses -> finish(new FetchReply.Resolved(addresses)))
                .onFailure(this::fail);
    }

    @Override
    public ResponseReader reader() {
        return reader;
    }

    @Override
    public void progressed(boolean complete) {
        if (complete) {
            answer();
        } else if (!paused && !memory.reserve(reader.bytesHeld(), this::resumeLater)) {
            paused = true;
            pausedAtMs = fetcher.clock().millis();
            requireNonNull(connection).setReading(false);
        }
    }

    @Override
    public void closed(@Nullable Throwable cause) {
        if (cause != null) {
            if (reader.endIfWhole()) {
                answer();
            } else {
                fail(cause);
            }
            return;
        }
        try {
            reader.endOfInput();
            answer();
        } catch (ProtocolException e) {
            fail(e);
        }
    }

    private void send(HttpConnection opened) {
        if (done) {
            opened.close();
        } else if (fetcher.clock().millis() > request.sendByMs()) {
            fetcher.keep(request, opened);
            finish(new FetchReply.Abandoned(false));
        } else {
            connection = opened;
            opened.send(request, this);
        }
    }

    private void answer() {
        HttpConnection used = requireNonNull(connection);
        HttpResponse response = reader.response(used.peer().protocols());
        if (used.isForwarded() && response.status() == 407) {
            // As an answer of the site, this would mean that it has no robots.txt.
            finish(new FetchReply.Failed("the proxy asks for other credentials (HTTP 407)"));
        } else if (reused && response.status() == 408) {
            // Some servers send this when they close an idle connection.
            finish(new FetchReply.Stale());
        } else {
            if (reader.isReusable() && used.isOpen()) {
                connection = null;
                used.setReading(true);
                fetcher.keep(request, used);
            }
            finish(new FetchReply.Answered(response, used.peer().address()));
        }
    }

    private void fail(Throwable cause) {
        if (cause instanceof AddressResolver.RefusedException) {
            finish(new FetchReply.Refused(requireNonNull(cause.getMessage())));
        } else if (cause instanceof ConnectTimeoutException) {
            finish(new FetchReply.TimedOut());
        } else if (cause instanceof ConnectionDialer.TurnUsedException) {
            finish(new FetchReply.Stale());
        } else if (shouldFallBack(cause)) {
            fetcher.dialer().avoidHttp2(request.url());
            finish(new FetchReply.Stale());
        } else {
            finish(
                    reused && !reader.hasStatus()
                            ? new FetchReply.Stale()
                            : new FetchReply.Failed(FailureMessages.describe(cause)));
        }
    }

    /** A new connection that gives no response at all may do better with HTTP/1.1 too. */
    private boolean shouldFallBack(Throwable cause) {
        return cause instanceof Http2Connection.FallBackException
                || (connection instanceof Http2Connection
                        && cause instanceof ProtocolException
                        && !reused
                        && !reader.hasStatus());
    }

    private void resumeLater() {
        fetcher.context().runOnContext(ignored -> {
            if (!done) {
                paused = false;
                pausedMs += fetcher.clock().millis() - pausedAtMs;
                requireNonNull(connection).setReading(true);
                fetcher.context().owner().cancelTimer(timer);
                setTimer();
            }
        });
    }

    private long timeoutAtMs() {
        return paused ? Long.MAX_VALUE : request.timeoutAtMs() + pausedMs;
    }

    private void setTimer() {
        long wait =
                Math.min(timeoutAtMs(), request.deadlineMs()) - fetcher.clock().millis();
        timer = fetcher.context().owner().setTimer(Math.max(1, wait), id -> timeIsUp());
    }

    private void timeIsUp() {
        if (fetcher.clock().millis() < Math.min(timeoutAtMs(), request.deadlineMs())) {
            setTimer();
        } else if ((paused || pausedMs > 0) && timeoutAtMs() > request.deadlineMs()) {
            abort();
        } else if (reader.endIfWhole()) {
            answer();
        } else {
            finish(new FetchReply.TimedOut());
        }
    }

    private void finish(FetchReply reply) {
        if (!done) {
            done = true;
            fetcher.context().owner().cancelTimer(timer);
            if (connection != null) {
                connection.close();
            }
            whenDone.accept(reply);
        }
    }
}
