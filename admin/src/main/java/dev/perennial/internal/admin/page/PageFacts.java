package dev.perennial.internal.admin.page;

import dev.perennial.internal.admin.site.LearnedRule;
import dev.perennial.internal.admin.status.RefusalAdvice;
import dev.perennial.internal.core.format.JsonOutput;
import dev.perennial.internal.proto.Fetch;
import dev.perennial.internal.proto.Held;
import dev.perennial.internal.proto.KnownUrl;
import dev.perennial.internal.proto.LatestVisit;
import dev.perennial.internal.proto.PageHiccup;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.Presence;
import dev.perennial.internal.proto.RobotsState;
import dev.perennial.internal.proto.SiteStatus;
import dev.perennial.internal.proto.Standing;
import dev.perennial.internal.store.views.UrlIndex;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** What the store holds about one URL, and what follows from it. */
record PageFacts(SiteStatus site, Optional<KnownUrl> known, Optional<LatestVisit> latest) {
    record Verdict(PageView.State state, String explanation) {}

    /** The page as its scheduler holds it. */
    Optional<PageState> current() {
        Optional<PageState> visited = latest.map(LatestVisit::getPage);
        return known.map(row -> UrlIndex.current(row, visited)
                        .orElseGet(() -> PageState.newBuilder()
                                .setDepth(row.getDepth())
                                .setRole(row.getRole())
                                .build()))
                .or(() -> visited);
    }

    /** 0 if none is planned. */
    long nextVisitMs() {
        return isReplanned()
                ? known.map(KnownUrl::getFiledVisitMs)
                        .filter(ms -> ms != 0)
                        .or(() -> current().map(PageState::getDueMs))
                        .orElse(0L)
                : latest.map(LatestVisit::getNextVisitMs).orElse(0L);
    }

    private boolean isReplanned() {
        return !current().equals(latest.map(LatestVisit::getPage));
    }

    /** The rule that holds it back. The site's row may not show that yet. */
    Optional<LearnedRule> rule() {
        int id = known.map(row -> row.getHeld().getRule()).orElse(0);
        return site.getRulesList().stream()
                .filter(rule -> rule.getId() == id)
                .findFirst()
                .map(LearnedRule::of);
    }

    Verdict verdict(Supplier<Optional<String>> refusal, Supplier<Optional<String>> outOfScope) {
        if (known.isEmpty() && latest.isEmpty()) {
            return refusal.get()
                    .map(reason -> new Verdict(
                            PageView.State.REFUSED,
                            "The crawl does not know this URL, and would refuse a link to it: " + reason + "."))
                    .orElseGet(() -> new Verdict(PageView.State.UNKNOWN, unknown(outOfScope)));
        }
        // The site's row may be a few seconds older than the URL's, so only an earlier era counts.
        if (site.getRemoved()
                || known.filter(row -> row.getSiteEra() < site.getEra()).isPresent()) {
            return new Verdict(PageView.State.REMOVED, "Its site was removed from the crawl. A seed brings it back.");
        }
        if (known.filter(KnownUrl::getRemoved).isPresent()) {
            return new Verdict(PageView.State.REMOVED, "It was removed from the crawl. A seed brings it back.");
        }
        if (known.filter(KnownUrl::hasHeld).isPresent()) {
            return setAside(known.get().getHeld());
        }
        Standing.Place place = known.map(row -> row.getStanding().getPlace()).orElse(Standing.Place.PLACE_SCHEDULED);
        if (place == Standing.Place.PLACE_OUTSIDE) {
            return new Verdict(
                    PageView.State.OUTSIDE,
                    "--max-pages is reached. It comes in when it outranks the weakest kept page, or as a seed.");
        }
        if (place == Standing.Place.PLACE_WAITING && latest.isPresent()) {
            return new Verdict(
                    PageView.State.WAITING,
                    "It is among the kept pages again, and waits for its turn." + siteProblem());
        }
        if (latest.isEmpty()) {
            return new Verdict(PageView.State.WAITING, "It waits for its first fetch." + queue() + siteProblem());
        }
        return visited(latest.get());
    }

    private Verdict setAside(Held held) {
        if (held.getReason() == Held.Reason.REASON_RULE) {
            return new Verdict(
                    PageView.State.HELD,
                    rule().map(rule -> "It is held back, as one of " + rule.held() + ". " + rule.claim() + ": "
                                            + rule.evidence() + ".")
                                    .orElse("It is held back, as URLs like it have brought nothing new.")
                            + " A sample of them is fetched now and then.");
        }
        String reason = switch (held.getReason()) {
            case REASON_REDIRECT -> "It redirects to " + held.getOriginal() + ", which is visited in its place.";
            case REASON_CANONICAL ->
                "It names " + held.getOriginal()
                        + " as canonical and adds nothing to it, so that is visited in its place.";
            case REASON_CATCH_ALL -> "It shows what its site shows for a made-up URL.";
            default -> "It shows the same as " + held.getOriginal() + ", which is visited in its place.";
        };
        return new Verdict(PageView.State.ALIAS, reason + " It is checked again now and then.");
    }

    private Verdict visited(LatestVisit visit) {
        Fetch fetch = visit.getFetch();
        String plan = plan(visit) + siteProblem();
        PageState page = visit.getPage();
        PageHiccup hiccup = page.getHiccup();
        if (page.hasHiccup() && page.getPresence() == Presence.PRESENCE_GONE) {
            return new Verdict(PageView.State.GONE, "It is gone: " + hiccup.getReason() + ". " + plan);
        } else if (page.hasHiccup() && hiccup.getReason().equals(fetch.getDetail())) {
            return new Verdict(
                    PageView.State.FAILING,
                    (hiccup.getReported()
                                    ? "For some time " + hiccup.getReason()
                                    : "The last visit is yet to be confirmed: " + hiccup.getReason())
                            + ". " + plan);
        } else if (page.getNoise().getWithheld() && page.getFailures() == 0) {
            return new Verdict(PageView.State.LIVE, plan);
        }
        return switch (fetch.getStatus()) {
            case VISIT_STATUS_CONTENT, VISIT_STATUS_IDENTICAL, VISIT_STATUS_NOT_MODIFIED ->
                new Verdict(PageView.State.LIVE, unreadable(fetch) + plan);
            case VISIT_STATUS_GONE ->
                new Verdict(PageView.State.GONE, "It answered " + fetch.getHttpStatus() + ". " + plan);
            case VISIT_STATUS_REDIRECT ->
                new Verdict(PageView.State.MOVED, "It redirects to " + fetch.getRedirectUrl() + ". " + plan);
            case VISIT_STATUS_ROBOTS_DENIED -> new Verdict(PageView.State.FORBIDDEN, "robots.txt forbids it. " + plan);
            case VISIT_STATUS_ADDRESS_REFUSED ->
                new Verdict(
                        PageView.State.FORBIDDEN, "Its address is private, and --allow-net does not cover it. " + plan);
            default -> new Verdict(PageView.State.FAILING, "The last visit failed: " + failure(fetch) + ". " + plan);
        };
    }

    private String plan(LatestVisit visit) {
        if (!isReplanned()) {
            return visit.getReason();
        }
        return known.map(KnownUrl::getFiledReason)
                .filter(reason -> !reason.isEmpty())
                .orElse("It was planned anew, because it was edited during a visit or a visit went unanswered.");
    }

    private static String unreadable(Fetch fetch) {
        return fetch.getDetail().isEmpty() ? "" : "It is compared by its bytes, as " + fetch.getDetail() + ". ";
    }

    private static String failure(Fetch fetch) {
        if (!fetch.getDetail().isEmpty()) {
            return fetch.getDetail();
        }
        return fetch.getHttpStatus() > 0
                ? "HTTP " + fetch.getHttpStatus()
                : JsonOutput.nameOf(fetch.getStatus()).replace('_', ' ');
    }

    private String unknown(Supplier<Optional<String>> outOfScope) {
        if (site.getRemoved()) {
            return "The crawl does not know this URL, and its site was removed.";
        }
        if (site.getPages() == 0) {
            return "The crawl knows no page of this site. It is out of scope, or nothing links to it.";
        }
        return outOfScope
                .get()
                .orElseGet(
                        () -> "The crawl does not know this URL. No fetched page links to it, or the link was refused."
                                + refusalsOfSite());
    }

    /** These rules depend on the linking page, so the URL alone cannot tell. */
    private String refusalsOfSite() {
        return RefusalAdvice.of(site.getRefusedMap()).stream()
                .map(advice -> " On its site, " + advice)
                .collect(Collectors.joining());
    }

    private String queue() {
        return site.getUnfetched() > 1 ? " So do " + (site.getUnfetched() - 1) + " more on its site." : "";
    }

    private String siteProblem() {
        if (site.getPaused()) {
            return " Its site is paused.";
        }
        if (site.getRobots() == RobotsState.ROBOTS_STATE_UNREACHABLE) {
            return " Its site waits until robots.txt can be read: " + site.getLastError() + ".";
        }
        return "";
    }
}
