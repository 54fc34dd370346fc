package dev.perennial.internal.console.read;

import com.google.protobuf.ByteString;
import dev.perennial.internal.bus.Commands;
import dev.perennial.internal.bus.Envelope;
import dev.perennial.internal.bus.Outlet;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.seed.Seeds;
import dev.perennial.internal.core.settings.Values;
import dev.perennial.internal.core.url.Canonicalizer;
import dev.perennial.internal.core.url.UrlConfig;
import dev.perennial.internal.proto.Link;
import java.util.ArrayList;
import java.util.List;

/** The operator's actions. Each is checked, then sent to the schedulers, who carry it out when they next run. */
public final class Operator {
    /** Says what will happen, for people */
    public record Receipt(String message) {}

    public record Seeded(int accepted, List<Rejected> rejected) {}

    public record Rejected(String seed, String error) {}

    private final Outlet outlet;
    private final Sites sites;
    private final Pages pages;
    private final Canonicalizer canonicalizer;

    Operator(Outlet outlet, Sites sites, Pages pages, UrlConfig urls) {
        this.outlet = outlet;
        this.sites = sites;
        this.pages = pages;
        this.canonicalizer = new Canonicalizer(urls);
    }

    /** Takes what the seeds topic takes. A bad seed does not hold back the good ones. */
    public Seeded seed(List<String> seeds) {
        List<Envelope<ByteString>> accepted = new ArrayList<>();
        List<Rejected> rejected = new ArrayList<>();
        for (String text : seeds) {
            try {
                Link seed = Seeds.parseMessage(ByteString.copyFromUtf8(text), canonicalizer);
                accepted.add(new Envelope<>(Topic.SEEDS, seed.getUrl(), Seeds.toMessage(seed)));
            } catch (InputException e) {
                rejected.add(new Rejected(text, String.valueOf(e.getMessage())));
            }
        }
        outlet.sendAll(accepted);
        return new Seeded(accepted.size(), rejected);
    }

    public Receipt refetch(String url) {
        Page page = scheduled(url);
        return send(
                Commands.refetch(page.site(), page.url()), page.url() + " will be fetched as soon as its site allows.");
    }

    public Receipt reweigh(String url, String weight) {
        float value = Seeds.parse(url, weight, "", canonicalizer).getWeight();
        if (value == 0) {
            throw new InputException("the weight is missing");
        }
        Page page = scheduled(url);
        return send(
                Commands.reweigh(page.site(), page.url(), value),
                page.url() + " will have weight " + weight.strip() + ".");
    }

    public Receipt removePage(String url) {
        Page page = scheduled(url);
        return send(
                Commands.removePage(page.site(), page.url()),
                page.url() + " will no longer be visited. Its archive is kept.");
    }

    public Receipt pause(String site) {
        String host = sites.get(site).host();
        return send(Commands.pause(host), host + " will be paused.");
    }

    public Receipt resume(String site) {
        String host = sites.get(site).host();
        return send(Commands.resume(host), host + " will be resumed.");
    }

    public Receipt removeSite(String site) {
        String host = sites.get(site).host();
        return send(Commands.removeSite(host), host + " will no longer be crawled. Its archive is kept.");
    }

    /** Takes a rate such as {@code 50/s}, or {@code none}. */
    public Receipt setBudget(String rate) {
        if (rate.strip().equalsIgnoreCase("none")) {
            return send(Commands.setBudget(0), "The budget will be lifted.");
        }
        return send(Commands.setBudget(Values.rate(rate)), "The budget will be " + rate.strip() + ".");
    }

    private Page scheduled(String url) {
        Page page = pages.explain(url);
        if (!page.state().isScheduled()) {
            throw new NotFoundException(page.url() + " is not in the crawl; add it as a seed");
        }
        return page;
    }

    private Receipt send(Envelope<?> command, String message) {
        outlet.sendAll(List.of(command));
        return new Receipt(message);
    }
}
