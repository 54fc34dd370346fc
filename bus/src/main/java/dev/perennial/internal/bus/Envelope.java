package dev.perennial.internal.bus;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import com.google.protobuf.ByteString;
import dev.perennial.internal.core.url.Hosts;
import dev.perennial.internal.proto.SchedulerMessage;

/** A message to send. Those with one key go to one partition, in order. */
public record Envelope<T>(Topic<T> topic, String key, T message) {
    /** Addresses a message to the scheduler that owns a host. */
    public static Envelope<SchedulerMessage> toOwnerOf(String host, SchedulerMessage message) {
        return new Envelope<>(Topic.INBOX, Hosts.registrableDomain(host), message);
    }

    ByteString encoded() {
        return topic.encode(message);
    }

    /** The hash is part of the stored format: it decides which partition holds a site's state. */
    public int partition(int partitions) {
        return Math.floorMod(Hashing.murmur3_32_fixed().hashString(key, UTF_8).asInt(), partitions);
    }
}
