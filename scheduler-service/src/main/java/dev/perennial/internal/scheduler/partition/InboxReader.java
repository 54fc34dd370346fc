package dev.perennial.internal.scheduler.partition;

import dev.perennial.internal.bus.DeadLetters;
import dev.perennial.internal.bus.Delivery;
import dev.perennial.internal.bus.Envelope;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.text.Printable;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.policy.Price;
import dev.perennial.internal.proto.Command;
import dev.perennial.internal.proto.Link;
import dev.perennial.internal.proto.Links;
import dev.perennial.internal.proto.SchedulerMessage;
import dev.perennial.internal.scheduler.page.Admission;
import dev.perennial.internal.scheduler.site.Site;
import dev.perennial.internal.store.views.Statuses;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Gives each inbox message to the part that deals with it. Runs of links are taken together, to batch their reads. */
final class InboxReader {
    private final Parts parts;
    private final Statuses statuses;
    private final Reporter reporter;
    private final Placement placement;
    private final Map<String, List<Admission.Offer>> offers = new LinkedHashMap<>();
    private int budgetChanges;

    InboxReader(Parts parts, Statuses statuses, Reporter reporter, Placement placement) {
        this.parts = parts;
        this.statuses = statuses;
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
        parts.effects.reject(DeadLetters.of(Topic.INBOX, delivery, reason).message());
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
        parts.census.totals().setUrlsExchanged(parts.census.totals().getUrlsExchanged() + links.getFromOtherSites());
        if (links.getRefusedCount() > 0) {
            Site site = parts.sites.find(links.getHost()).orElse(null);
            links.getRefusedMap().forEach((reason, count) -> parts.census.refuse(site, reason, count));
        }
    }

    private void admit(Price price, long now) {
        if (!offers.isEmpty()) {
            parts.admission.offer(offers, price, now);
            offers.clear();
        }
    }

    private void handle(SchedulerMessage message, Price price, long now) {
        switch (message.getBodyCase()) {
            case RELEASED -> parts.releases.release(message.getReleased(), now);
            case OUTCOME ->
                parts.outcomes
                        .accept(message.getOutcome(), price, now)
                        .ifPresent(before ->
                                reporter.visited(before, message.getOutcome().getStatus(), now));
            case HOLD -> parts.holds.take(message.getHold(), price, now);
            case PAGE_LINKS -> parts.ranking.read(message.getPageLinks());
            case CREDITS -> parts.ranking.receive(message.getCredits());
            case ROBOTS_JOB -> parts.robots.errand(message.getRobotsJob());
            case ROBOTS_RESULT -> parts.robots.answered(message.getRobotsResult(), now);
            default -> obey(message.getCommand(), price, now);
        }
    }

    private void obey(Command command, Price price, long now) {
        switch (command.getAction()) {
            case ACTION_SET_BUDGET ->
                statuses.setControls(
                        statuses.controls().toBuilder()
                                .setBudgetPerSecond(command.getBudgetPerSecond())
                                .build(),
                        // Two changes in one step must not get the same version.
                        Instant.ofEpochMilli(now).plusNanos(1_000L * (budgetChanges++ % 1_000)));
            // These hold for a site that is discovered later, too.
            case ACTION_PAUSE_SITE -> parts.sites.get(command.getHost()).state().setPaused(true);
            case ACTION_REMOVE_SITE -> parts.edits.removeSite(parts.sites.get(command.getHost()));
            default -> parts.sites.find(command.getHost()).ifPresent(site -> obey(site, command, price, now));
        }
    }

    private void obey(Site site, Command command, Price price, long now) {
        switch (command.getAction()) {
            case ACTION_REFETCH_PAGE -> parts.edits.refetch(site, command.getUrl(), now);
            case ACTION_REWEIGH_PAGE ->
                parts.edits.amend(
                        site,
                        command.getUrl(),
                        page -> page.toBuilder().setWeight(command.getWeight()).build(),
                        price,
                        now);
            case ACTION_REMOVE_PAGE -> parts.edits.remove(site, command.getUrl());
            default -> {
                site.state().setPaused(false).setRemoved(false);
                parts.pacing.forgive(site);
                parts.origins.forgive(site);
            }
        }
    }
}
