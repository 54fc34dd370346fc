package dev.perennial.internal.admin.control;

import com.google.protobuf.ByteString;
import dev.perennial.internal.admin.audit.AuditLog;
import dev.perennial.internal.admin.audit.Author;
import dev.perennial.internal.admin.collection.CollectionAdmin;
import dev.perennial.internal.admin.collection.CollectionChange;
import dev.perennial.internal.admin.page.PageQueries;
import dev.perennial.internal.admin.page.PageView;
import dev.perennial.internal.admin.page.VersionQueries;
import dev.perennial.internal.admin.selection.CollectionSelection;
import dev.perennial.internal.admin.site.LearnedRule;
import dev.perennial.internal.admin.site.SiteQueries;
import dev.perennial.internal.admin.site.SiteView;
import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.bus.MessageSender;
import dev.perennial.internal.bus.OperatorMessages;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.NotFoundException;
import dev.perennial.internal.core.collection.CollectionSource;
import dev.perennial.internal.core.collection.CrawlCollection;
import dev.perennial.internal.core.format.Timestamps;
import dev.perennial.internal.core.seed.SeedCodec;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.ValueParsers;
import dev.perennial.internal.core.text.PrintableText;
import dev.perennial.internal.core.url.UrlCanonicalizer;
import dev.perennial.internal.proto.ChangeKind;
import dev.perennial.internal.proto.Link;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;

/** The operator's actions. Each is checked, recorded, then sent to the schedulers, who carry it out when they next run. */
public final class CrawlControl {
    /** Says what will happen, for people */
    public record Receipt(String message) {}

    public record Seeded(int accepted, List<Rejected> rejected) {}

    public record Rejected(String seed, String error) {}

    private final MessageSender sender;
    private final SiteQueries sites;
    private final PageQueries pages;
    private final VersionQueries versions;
    private final CollectionSelection selection;
    private final CollectionAdmin collections;
    private final AuditLog audit;

    public CrawlControl(
            MessageSender sender,
            SiteQueries sites,
            PageQueries pages,
            VersionQueries versions,
            CollectionSelection selection,
            CollectionAdmin collections,
            AuditLog audit) {
        this.sender = sender;
        this.sites = sites;
        this.pages = pages;
        this.versions = versions;
        this.selection = selection;
        this.collections = collections;
        this.audit = audit;
    }

    /** Takes what the seeds topic takes. A bad seed does not hold back the good ones. */
    public Seeded seed(Author author, List<String> seeds) {
        List<MessageEnvelope<ByteString>> accepted = new ArrayList<>();
        List<Rejected> rejected = new ArrayList<>();
        for (String text : seeds) {
            try {
                ByteString message = ByteString.copyFromUtf8(text);
                Link seed = SeedCodec.parseMessage(message, UrlCanonicalizer.KEEPING_PARAMETERS);
                accepted.add(new MessageEnvelope<>(
                        Topic.SEEDS, seed.getUrl(), SeedCodec.toMessage(seed, collectionOf(message))));
            } catch (InputException | NotFoundException e) {
                rejected.add(new Rejected(text, String.valueOf(e.getMessage())));
            }
        }
        AuditedSeeds.record(
                audit, author, accepted.stream().map(MessageEnvelope::key).toList(), "");
        sender.sendAll(accepted);
        return new Seeded(accepted.size(), rejected);
    }

    /** Sends seeds that have been read and checked already, and returns their number. */
    public long seedAll(Author author, SeedSource seeds) {
        return SeedSender.toTopic(new AuditedSeeds(seeds, audit, author), selection.name(), sender);
    }

    public Receipt refetch(Author author, String url) {
        PageView page = scheduled(url);
        audit.record(author, "refetch", page.url(), "");
        return send(
                OperatorMessages.refetch(page.site(), page.url()),
                page.url() + " will be fetched as soon as its site allows.");
    }

    public Receipt reweigh(Author author, String url, String weight) {
        float value = SeedCodec.parse(url, weight, "", UrlCanonicalizer.KEEPING_PARAMETERS)
                .getWeight();
        if (value == 0) {
            throw new InputException("the weight is missing");
        }
        PageView page = scheduled(url);
        audit.record(author, "reweigh", page.url(), weight.strip());
        return send(
                OperatorMessages.reweigh(page.site(), page.url(), value),
                page.url() + " will have weight " + weight.strip() + ".");
    }

    /** Takes the page's last change up to a moment, or ever, for noise. Its event stays in the feed. */
    public Receipt markNoise(Author author, String url, Optional<Instant> moment) {
        PageView page = scheduled(url);
        VersionQueries.Version change = versions.lastChange(versions.at(url, moment));
        String time = Timestamps.text(change.time());
        if (change.visit().getChange() != ChangeKind.CHANGE_KIND_CHANGED) {
            throw new NotFoundException(page.url() + " has no change up to " + time);
        }
        if (change.visit().getPlacesCount() == 0) {
            throw new InputException(
                    "the change of " + time + " names no place in the text of " + page.url() + "; use --ignore");
        }
        audit.record(author, "noise", page.url(), time);
        return send(
                OperatorMessages.markNoise(
                        page.site(), page.url(), change.visit().getPlacesList()),
                "Changes like that of " + time + " will be noise on " + page.url() + ".");
    }

    public Receipt forgetNoise(Author author, String url) {
        PageView page = scheduled(url);
        audit.record(author, "noise", page.url(), "forget");
        return send(
                OperatorMessages.markNoise(page.site(), page.url(), List.of()),
                "What was called noise on " + page.url() + " will count again.");
    }

    public Receipt removePage(Author author, String url) {
        PageView page = scheduled(url);
        audit.record(author, "remove", page.url(), "");
        return send(
                OperatorMessages.removePage(page.site(), page.url()),
                page.url() + " will no longer be visited. Its archive is kept.");
    }

    /** Lifts the rule that holds a URL back, or makes an alias a page of its own. */
    public Receipt overrulePage(Author author, String url) {
        PageView page = pages.explain(url);
        if (!page.state().isSetAside()) {
            throw new NotFoundException(page.url() + " is neither held back nor an alias");
        }
        audit.record(author, "overrule", page.url(), "");
        return send(
                OperatorMessages.overrule(page.site(), page.url(), 0),
                page.url()
                        + (page.state() == PageView.State.HELD
                                ? " will be fetched, and so will the other URLs that its rule holds back."
                                : " will be a page of its own."));
    }

    /** Lifts one of a site's rules, or all that it has learned and will learn. */
    public Receipt overruleSite(Author author, String site, Optional<String> ruleId) {
        SiteView view = sites.get(site);
        Optional<LearnedRule> rule = ruleId.map(id -> view.learned().rules().stream()
                .filter(one -> one.id().equalsIgnoreCase(id.strip()))
                .findFirst()
                .orElseThrow(() -> new NotFoundException(view.host() + " has no rule " + PrintableText.of(id, 40))));
        audit.record(
                author, "overrule", view.host(), rule.map(LearnedRule::pattern).orElse(""));
        return send(
                OperatorMessages.overrule(
                        view.host(),
                        "",
                        rule.map(one -> HexFormat.fromHexDigits(one.id())).orElse(0)),
                rule.map(one -> "The URLs that rule " + one.id() + " holds back will be fetched.")
                        .orElse("Nothing on " + view.host() + " will be held back or taken for an alias any more."));
    }

    public Receipt pause(Author author, String site) {
        String host = sites.get(site).host();
        audit.record(author, "pause", host, "");
        return send(OperatorMessages.pause(host), host + " will be paused.");
    }

    public Receipt resume(Author author, String site) {
        String host = sites.get(site).host();
        audit.record(author, "resume", host, "");
        return send(OperatorMessages.resume(host), host + " will be resumed.");
    }

    public Receipt removeSite(Author author, String site) {
        String host = sites.get(site).host();
        audit.record(author, "remove-site", host, "");
        return send(OperatorMessages.removeSite(host), host + " will no longer be crawled. Its archive is kept.");
    }

    /** Takes a rate such as {@code 50/s}, or {@code none}. */
    public Receipt setBudget(Author author, String rate) {
        boolean lifted = rate.strip().equalsIgnoreCase("none");
        CrawlCollection collection = selection.orDefault();
        if (collection.id() != CrawlCollection.DEFAULT_ID) {
            collections.set(
                    collection.name(),
                    CollectionChange.ofSetting(CrawlSettings.BUDGET, lifted ? List.of() : List.of(rate.strip())),
                    author,
                    false);
            return new Receipt(
                    "The budget of " + collection.name() + " will be " + (lifted ? "lifted" : rate.strip()) + ".");
        }
        if (lifted) {
            audit.record(author, "budget", "crawl", "none");
            return send(OperatorMessages.setBudget(0), "The budget will be lifted.");
        }
        double perSecond = ValueParsers.rate(rate);
        audit.record(author, "budget", "crawl", rate.strip());
        return send(OperatorMessages.setBudget(perSecond), "The budget will be " + rate.strip() + ".");
    }

    private Optional<String> collectionOf(ByteString seed) {
        Optional<String> named = SeedCodec.collectionOf(seed);
        if (named.isEmpty()) {
            return selection.name();
        }
        if (selection.name().isPresent() && !named.equals(selection.name())) {
            throw new InputException(
                    "it names another collection than " + selection.name().get());
        }
        CollectionSource all = selection.collections();
        return Optional.of(all.current()
                .find(named.get())
                .orElseGet(() -> all.latest().require(named.get()))
                .name());
    }

    private PageView scheduled(String url) {
        PageView page = pages.explain(url);
        if (!page.state().isScheduled() && !page.state().isSetAside()) {
            throw new NotFoundException(page.url() + " is not in the crawl; add it as a seed");
        }
        return page;
    }

    private Receipt send(MessageEnvelope<?> command, String message) {
        sender.sendAll(List.of(command));
        return new Receipt(message);
    }
}
