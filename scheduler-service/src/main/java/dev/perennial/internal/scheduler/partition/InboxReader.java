package dev.perennial.internal.scheduler.partition;

import dev.perennial.internal.bus.DeadLetters;
import dev.perennial.internal.bus.Delivery;
import dev.perennial.internal.bus.Envelope;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.text.Printable;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.policy.Price;
import dev.perennial.internal.proto.Link;
import dev.perennial.internal.proto.Links;
import dev.perennial.internal.proto.SchedulerMessage;
import dev.perennial.internal.scheduler.hold.Holds;
import dev.perennial.internal.scheduler.lease.Releases;
import dev.perennial.internal.scheduler.lease.RobotsAnswers;
import dev.perennial.internal.scheduler.ledger.PendingEffects;
import dev.perennial.internal.scheduler.page.Admission;
import dev.perennial.internal.scheduler.page.Outcomes;
import dev.perennial.internal.scheduler.rank.Ranking;
import dev.perennial.internal.scheduler.site.Census;
import dev.perennial.internal.scheduler.site.Site;
import dev.perennial.internal.scheduler.site.Sites;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Gives each inbox message to the part that deals with it. Runs of links are taken together, to batch their reads. */
final class InboxReader {
    private final PendingEffects effects;
    private final Sites sites;
    private final Census census;
    private final Admission admission;
    private final Outcomes outcomes;
    private final Releases releases;
    private final RobotsAnswers robots;
    private final Holds holds;
    private final Ranking ranking;
    private final CommandHandler commands;
    private final Reporter reporter;
    private final Placement placement;
    private final Map<String, List<Admission.Offer>> offers = new LinkedHashMap<>();

    InboxReader(
            PendingEffects effects,
            Sites sites,
            Census census,
            Admission admission,
            Outcomes outcomes,
            Releases releases,
            RobotsAnswers robots,
            Holds holds,
            Ranking ranking,
            CommandHandler commands,
            Reporter reporter,
            Placement placement) {
        this.effects = effects;
        this.sites = sites;
        this.census = census;
        this.admission = admission;
        this.outcomes = outcomes;
        this.releases = releases;
        this.robots = robots;
        this.holds = holds;
        this.ranking = ranking;
        this.commands = commands;
        this.reporter = reporter;
        this.placement = placement;
    }

    void read(List<Delivery<SchedulerMessage>> deliveries, Price price, long now) {
        for (Delivery<SchedulerMessage> delivery : deliveries) {
            SchedulerMessage message = delivery.message();
            List<Admission.Offer> links;
            try {
                Addressee.of(message).ifPresent(host -> requireOurs(host, message));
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
                    admit(price, now);
                }
                handle(message, price, now);
            }
        }
        admit(price, now);
    }

    void reject(Delivery<SchedulerMessage> delivery, String reason) {
        effects.reject(DeadLetters.of(Topic.INBOX, delivery, reason).message());
    }

    private void requireOurs(String host, SchedulerMessage message) {
        int owner = Envelope.toOwnerOf(host, message).partition(placement.partitions());
        if (owner != placement.partition()) {
            throw new InputException(Printable.of(host, 200) + " belongs to partition " + owner);
        }
    }

    private static List<Admission.Offer> offersOf(Links links) {
        List<Admission.Offer> parsed = new ArrayList<>(links.getLinksCount());
        for (Link link : links.getLinksList()) {
            WebUrl url = Addressee.canonical(link.getUrl());
            if (!url.host().equals(links.getHost())) {
                throw new InputException(
                        Printable.of(link.getUrl(), 200) + " is not on " + Printable.of(links.getHost(), 200));
            }
            parsed.add(new Admission.Offer(link, url));
        }
        return parsed;
    }

    private void collect(Links links, List<Admission.Offer> parsed) {
        if (!parsed.isEmpty()) {
            offers.computeIfAbsent(links.getHost(), unused -> new ArrayList<>()).addAll(parsed);
        }
        census.totals().setUrlsExchanged(census.totals().getUrlsExchanged() + links.getFromOtherSites());
        if (links.getRefusedCount() > 0) {
            Site site = sites.find(links.getHost()).orElse(null);
            links.getRefusedMap().forEach((reason, count) -> census.refuse(site, reason, count));
        }
    }

    private void admit(Price price, long now) {
        if (!offers.isEmpty()) {
            admission.offer(offers, price, now);
            offers.clear();
        }
    }

    private void handle(SchedulerMessage message, Price price, long now) {
        switch (message.getBodyCase()) {
            case RELEASED -> releases.release(message.getReleased(), now);
            case OUTCOME ->
                outcomes.accept(message.getOutcome(), price, now)
                        .ifPresent(before ->
                                reporter.visited(before, message.getOutcome().getStatus(), now));
            case HOLD -> holds.take(message.getHold(), price, now);
            case PAGE_LINKS -> ranking.read(message.getPageLinks());
            case CREDITS -> ranking.receive(message.getCredits());
            case ROBOTS_JOB -> robots.errand(message.getRobotsJob());
            case ROBOTS_RESULT -> robots.answered(message.getRobotsResult(), now);
            default -> commands.obey(message.getCommand(), price, now);
        }
    }
}
