package dev.perennial.internal.bus;

import java.util.List;

/** Where a service puts the messages that it makes. */
public interface MessageSender {
    /**
     * Returns once the bus has acknowledged them all.
     *
     * @throws dev.perennial.internal.core.UnavailableException if it has not; any of them may still arrive
     */
    void sendAll(List<? extends MessageEnvelope<?>> envelopes);
}
