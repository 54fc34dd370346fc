package dev.perennial.internal.capture;

import static java.util.Objects.requireNonNull;

import dev.perennial.internal.bus.MessageSender;
import dev.perennial.internal.bus.OperatorMessages;
import dev.perennial.internal.proto.HoldRequest;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;

/** Sends a capture's requests to the schedulers, as holds on their hosts, and collects the replies. */
final class SchedulerClient {
    /** How long a killed capture keeps a running crawl from its site. */
    private static final long HOLD_MS = 20_000;

    private static final long RENEW_MS = 2_000;

    private final MessageSender sender;
    private final CrawlStateReader crawl;
    private final long id;
    private final long delayMs;
    private final Map<String, HeldHost> hosts = new HashMap<>();
    private final Set<String> held = new LinkedHashSet<>();
    private final Set<String> kept = new HashSet<>();
    private final Set<String> unsent = new LinkedHashSet<>();
    private long ticket;
    private long renewedMs;

    /** Tickets count up from the id, so that no other capture's visit is taken for an answer. */
    SchedulerClient(MessageSender sender, CrawlStateReader crawl, long id) {
        this.sender = sender;
        this.crawl = crawl;
        this.id = id;
        ticket = id;
        delayMs = crawl.collection().delayGiven() ? crawl.collection().delay().toMillis() : 0;
    }

    /** A reply is read from its page's latest visit, so a page must have no other request open. */
    void ask(CaptureRequest request, long now) {
        String host = request.target().host();
        hosts.computeIfAbsent(host, unused -> new HeldHost(host, id, crawl)).add(++ticket, request, now);
        held.add(host);
        unsent.add(host);
        if (request.target().kind == CaptureTarget.Kind.PLANNED) {
            kept.add(host);
        }
    }

    /** Adds to the list as it goes, so that no answer is lost if the store fails. */
    void collect(List<CaptureReply> replies, long now) {
        for (String name : held) {
            HeldHost host = requireNonNull(hosts.get(name));
            if (!host.isIdle() && (host.collect(replies, now) || (host.isIdle() && !kept.contains(name)))) {
                unsent.add(name);
            }
        }
    }

    /** Tells the schedulers what has changed. Hosts that only serve requisites are let go as soon as they are done. */
    void send(long now) {
        if (now - renewedMs >= RENEW_MS) {
            unsent.addAll(held);
            renewedMs = now;
        }
        Predicate<String> done =
                name -> !kept.contains(name) && requireNonNull(hosts.get(name)).isIdle();
        sendHolds(unsent, name -> done.test(name) ? 0 : now + HOLD_MS);
        held.removeIf(done);
        unsent.clear();
    }

    void releaseAll() {
        sendHolds(held, name -> 0L);
    }

    void restartTimeouts(long now) {
        hosts.values().forEach(host -> host.restartTimeouts(now));
    }

    Optional<String> hostFailure(String host) {
        return Optional.ofNullable(hosts.get(host)).flatMap(HeldHost::hostFailure);
    }

    private void sendHolds(Set<String> names, Function<String, Long> until) {
        if (!names.isEmpty()) {
            sender.sendAll(names.stream()
                    .map(name -> OperatorMessages.hold(HoldRequest.newBuilder()
                            .setHost(name)
                            .setId(id)
                            .setUntilMs(until.apply(name))
                            .setDelayMs(delayMs)
                            .addAllWanted(requireNonNull(hosts.get(name)).wanted())
                            .build()))
                    .toList());
        }
    }
}
