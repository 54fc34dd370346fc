package dev.perennial.internal.bus;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import com.google.protobuf.ByteString;
import dev.perennial.internal.core.url.HostNames;
import dev.perennial.internal.core.url.PageUrls;
import dev.perennial.internal.proto.Link;
import dev.perennial.internal.proto.Links;
import dev.perennial.internal.proto.SchedulerMessage;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A message to send. Those with one key go to one partition, in order. */
public record MessageEnvelope<T>(Topic<T> topic, String key, T message) {
    /** Addresses a message to the scheduler that owns a host. */
    public static MessageEnvelope<SchedulerMessage> toOwnerOf(String host, SchedulerMessage message) {
        return new MessageEnvelope<>(Topic.INBOX, HostNames.registrableDomain(host), message);
    }

    /** Addresses links to the schedulers that own their hosts, in one message a host. */
    public static List<MessageEnvelope<SchedulerMessage>> toOwnersOf(List<Link> links) {
        return byHost(links).stream()
                .map(message -> toOwnerOf(message.getLinks().getHost(), message))
                .toList();
    }

    /** One inbox message for each host of these canonical links, in the order of their first appearance. */
    public static List<SchedulerMessage> byHost(List<Link> links) {
        Map<String, Links.Builder> byHost = new LinkedHashMap<>();
        for (Link link : links) {
            byHost.computeIfAbsent(
                            PageUrls.hostOf(link.getUrl()),
                            host -> Links.newBuilder().setHost(host))
                    .addLinks(link);
        }
        return byHost.values().stream()
                .map(ofHost -> SchedulerMessage.newBuilder().setLinks(ofHost).build())
                .toList();
    }

    public ByteString encoded() {
        return topic.encode(message);
    }

    /** The hash is part of the stored format: it decides which partition holds a site's state. */
    public int partition(int partitions) {
        return Math.floorMod(Hashing.murmur3_32_fixed().hashString(key, UTF_8).asInt(), partitions);
    }
}
