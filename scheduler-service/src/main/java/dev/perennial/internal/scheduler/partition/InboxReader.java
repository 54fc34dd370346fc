package dev.perennial.internal.scheduler.partition;

import dev.perennial.internal.bus.DeadLetters;
import dev.perennial.internal.bus.MessageDelivery;
import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.text.PrintableText;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.policy.CollectionPrices;
import dev.perennial.internal.proto.Link;
import dev.perennial.internal.proto.Links;
import dev.perennial.internal.proto.SchedulerMessage;
import dev.perennial.internal.scheduler.checkpoint.PendingEffects;
import dev.perennial.internal.scheduler.collection.PartitionCollections;
import dev.perennial.internal.scheduler.hold.HostHolds;
import dev.perennial.internal.scheduler.lease.LeaseReleaser;
import dev.perennial.internal.scheduler.lease.RobotsResultHandler;
import dev.perennial.internal.scheduler.page.LinkAdmission;
import dev.perennial.internal.scheduler.page.OutcomeHandler;
import dev.perennial.internal.scheduler.rank.ScorePropagator;
import dev.perennial.internal.scheduler.site.LoadedSite;
import dev.perennial.internal.scheduler.site.PartitionTotals;
import dev.perennial.internal.scheduler.site.SiteCache;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Gives each inbox message to the part that deals with it. Runs of links are taken together, to batch their reads. */
final class InboxReader {
    private final PendingEffects effects;
    private final SiteCache sites;
    private final PartitionTotals partitionTotals;
    private final LinkAdmission admission;
    private final OutcomeHandler outcomeHandler;
    private final LeaseReleaser leaseReleaser;
    private final RobotsResultHandler robots;
    private final HostHolds holds;
    private final ScorePropagator scorePropagator;
    private final CommandHandler commands;
    private final StatusReporter reporter;
    private final PartitionCollections collections;
    private final PartitionPlacement placement;
    private final Map<String, List<LinkAdmission.Offer>> offers = new LinkedHashMap<>();

    InboxReader(
            PendingEffects effects,
            SiteCache sites,
            PartitionTotals partitionTotals,
            LinkAdmission admission,
            OutcomeHandler outcomeHandler,
            LeaseReleaser leaseReleaser,
            RobotsResultHandler robots,
            HostHolds holds,
            ScorePropagator scorePropagator,
            CommandHandler commands,
            StatusReporter reporter,
            PartitionCollections collections,
            PartitionPlacement placement) {
        this.collections = collections;
        this.effects = effects;
        this.sites = sites;
        this.partitionTotals = partitionTotals;
        this.admission = admission;
        this.outcomeHandler = outcomeHandler;
        this.leaseReleaser = leaseReleaser;
        this.robots = robots;
        this.holds = holds;
        this.scorePropagator = scorePropagator;
        this.commands = commands;
        this.reporter = reporter;
        this.placement = placement;
    }

    void read(List<MessageDelivery<SchedulerMessage>> deliveries, CollectionPrices prices, long now) {
        for (MessageDelivery<SchedulerMessage> delivery : deliveries) {
            SchedulerMessage message = delivery.message();
            List<LinkAdmission.Offer> links;
            try {
                InboxMessageValidator.validate(message).ifPresent(host -> requireOurs(host, message));
                links = offersOf(message.getLinks());
            } catch (InputException e) {
                reject(delivery, String.valueOf(e.getMessage()));
                continue;
            }
            if (message.hasLinks()) {
                collect(message.getLinks(), links);
            } else {
                if (message.hasCommand() || message.hasHold()) {
                    // A command must find the pages that were sent before it.
                    admit(prices, now);
                }
                handle(message, prices, now);
            }
        }
        admit(prices, now);
    }

    void reject(MessageDelivery<SchedulerMessage> delivery, String reason) {
        effects.addDeadLetter(DeadLetters.of(Topic.INBOX, delivery, reason).message());
    }

    private void requireOurs(String host, SchedulerMessage message) {
        int owner = MessageEnvelope.toOwnerOf(host, message).partition(placement.partitions());
        if (owner != placement.partition()) {
            throw new InputException(PrintableText.of(host, 200) + " belongs to partition " + owner);
        }
    }

    private List<LinkAdmission.Offer> offersOf(Links links) {
        List<LinkAdmission.Offer> parsed = new ArrayList<>(links.getLinksCount());
        for (Link link : links.getLinksList()) {
            WebUrl url = InboxMessageValidator.requireCanonical(link.getUrl());
            if (!url.host().equals(links.getHost())) {
                throw new InputException(
                        PrintableText.of(link.getUrl(), 200) + " is not on " + PrintableText.of(links.getHost(), 200));
            }
            if (!collections.get().has(link.getCollection())) {
                throw new InputException("the link is for a collection that this crawl has never had");
            }
            parsed.add(new LinkAdmission.Offer(link, url));
        }
        return parsed;
    }

    private void collect(Links links, List<LinkAdmission.Offer> parsed) {
        if (!parsed.isEmpty()) {
            offers.computeIfAbsent(links.getHost(), unused -> new ArrayList<>()).addAll(parsed);
        }
        partitionTotals
                .totals()
                .setUrlsExchanged(partitionTotals.totals().getUrlsExchanged() + links.getFromOtherSites());
        if (links.getRefusedCount() > 0) {
            LoadedSite site = sites.find(links.getHost()).orElse(null);
            links.getRefusedMap()
                    .forEach((reason, count) -> partitionTotals.refuse(site, links.getRefusedBy(), reason, count));
        }
    }

    private void admit(CollectionPrices prices, long now) {
        if (!offers.isEmpty()) {
            admission.offer(offers, prices, now);
            offers.clear();
        }
    }

    private void handle(SchedulerMessage message, CollectionPrices prices, long now) {
        switch (message.getBodyCase()) {
            case RELEASED -> leaseReleaser.release(message.getReleased(), now);
            case OUTCOME ->
                outcomeHandler
                        .accept(message.getOutcome(), prices, now)
                        .ifPresent(before ->
                                reporter.visited(before, message.getOutcome().getStatus(), now));
            case HOLD -> holds.handle(message.getHold(), prices, now);
            case PAGE_LINKS -> scorePropagator.read(message.getPageLinks());
            case CREDITS -> scorePropagator.receive(message.getCredits());
            case ROBOTS_JOB -> robots.acceptDelegatedJob(message.getRobotsJob());
            case ROBOTS_RESULT -> robots.acceptDelegatedResult(message.getRobotsResult(), now);
            default -> commands.execute(message.getCommand(), prices, now);
        }
    }
}
