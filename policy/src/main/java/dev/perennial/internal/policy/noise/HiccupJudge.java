package dev.perennial.internal.policy.noise;

import dev.perennial.internal.proto.Fetch;
import dev.perennial.internal.proto.Hiccup;
import dev.perennial.internal.proto.NoiseEvidence;
import dev.perennial.internal.proto.Observation;
import dev.perennial.internal.proto.PageHiccup;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.Presence;

/**
 * Decides what follows when a live page shows something that may be over in a moment. The visit then counts as failed,
 * which brings an early second fetch and keeps the last good version as the one to compare with.
 */
public final class HiccupJudge {
    /** While all of a site is in trouble, a page waits for so many visits. That is about half an hour by default. */
    private static final int MAX_VISITS_IN_SITE_TROUBLE = 6;

    public enum Verdict {
        /** Take the visit as it is. */
        NONE,
        /** No event yet, or no further one. */
        WAIT,
        /** An error page has lasted. It is reported, and the page goes on failing. */
        REPORT,
        GONE
    }

    /** The hiccup is the page's from now on, or with {@code NONE} that which has just been confirmed. */
    public record Decision(Verdict verdict, PageHiccup hiccup, NoiseEvidence evidence) {
        private static final Decision ORDINARY =
                new Decision(Verdict.NONE, PageHiccup.getDefaultInstance(), NoiseEvidence.getDefaultInstance());
    }

    private HiccupJudge() {}

    public static Decision judge(Observation visit) {
        PageState page = visit.getPage();
        PageHiccup earlier = page.getHiccup();
        Hiccup kind = kindOf(visit);
        PageHiccup.Builder hiccup = earlier.toBuilder()
                .setKind(kind)
                .setVisits(earlier.getVisits() + 1)
                .setReason(reasonFor(kind, visit.getFetch()));
        if (kind == Hiccup.HICCUP_NONE || page.getTicket() != 0) {
            return Decision.ORDINARY;
        }
        if (page.getPresence() != Presence.PRESENCE_LIVE) {
            boolean stillGone = page.getPresence() == Presence.PRESENCE_GONE && (meansGone(kind) || isFault(kind));
            return stillGone
                    ? new Decision(Verdict.GONE, hiccup.build(), NoiseEvidence.getDefaultInstance())
                    : Decision.ORDINARY;
        }
        // A real 404 is left out: sites do drop many pages at once.
        boolean trouble = isFault(kind) || kind == Hiccup.HICCUP_REFUSED || kind == Hiccup.HICCUP_NOT_FOUND_PAGE;
        int needed = trouble && SiteNoiseCounts.isInTrouble(visit.getSite().getNoise())
                ? MAX_VISITS_IN_SITE_TROUBLE
                : visitsToConfirm(kind);
        Verdict verdict;
        if (hiccup.getVisits() < needed) {
            verdict = Verdict.WAIT;
        } else if (kind == Hiccup.HICCUP_ERROR_PAGE) {
            verdict = earlier.getReported() ? Verdict.WAIT : Verdict.REPORT;
            hiccup.setReported(true);
        } else {
            verdict = meansGone(kind) ? Verdict.GONE : Verdict.NONE;
        }
        NoiseEvidence evidence = NoiseEvidence.newBuilder()
                .setTroubledPage(trouble ? page.getUrl().hashCode() : 0)
                .build();
        return new Decision(verdict, hiccup.build(), evidence);
    }

    private static Hiccup kindOf(Observation visit) {
        Fetch fetch = visit.getFetch();
        PageState page = visit.getPage();
        int status = fetch.getHttpStatus();
        return switch (fetch.getStatus()) {
            case VISIT_STATUS_CONTENT -> {
                Hiccup seen = visit.getDocument().getHiccup();
                // A page that is new at every visit would lose every other version.
                boolean usual = seen == Hiccup.HICCUP_TEXT_REPLACED
                        && !page.hasHiccup()
                        && page.getModel().getChangedMs() >= page.getObservedMs()
                        && page.getNoise().getRevisits() > 0;
                yield usual ? Hiccup.HICCUP_NONE : seen;
            }
            case VISIT_STATUS_GONE -> status == 404 ? Hiccup.HICCUP_NOT_FOUND : Hiccup.HICCUP_NONE;
            case VISIT_STATUS_HTTP_ERROR ->
                status == 401 || status == 403 || status == 451 ? Hiccup.HICCUP_REFUSED : Hiccup.HICCUP_NONE;
            case VISIT_STATUS_REDIRECT ->
                status == 301 || status == 308 ? Hiccup.HICCUP_NONE : Hiccup.HICCUP_TEMPORARY_REDIRECT;
            default -> Hiccup.HICCUP_NONE;
        };
    }

    private static int visitsToConfirm(Hiccup kind) {
        return switch (kind) {
            case HICCUP_ERROR_PAGE -> 4;
            case HICCUP_EMPTY, HICCUP_REFUSED -> 3;
            default -> 2;
        };
    }

    private static boolean isFault(Hiccup kind) {
        return kind == Hiccup.HICCUP_EMPTY || kind == Hiccup.HICCUP_ERROR_PAGE;
    }

    private static boolean meansGone(Hiccup kind) {
        return kind == Hiccup.HICCUP_REFUSED || kind == Hiccup.HICCUP_NOT_FOUND_PAGE;
    }

    private static String reasonFor(Hiccup kind, Fetch fetch) {
        String where = fetch.getFinalUrl().isEmpty() ? "" : " at " + fetch.getFinalUrl();
        return switch (kind) {
            case HICCUP_EMPTY -> "it is empty";
            case HICCUP_ERROR_PAGE ->
                "it shows an error or a challenge" + where + ", sent as HTTP " + fetch.getHttpStatus();
            case HICCUP_NOT_FOUND_PAGE ->
                "it shows a \"not found\" page" + where + ", sent as HTTP " + fetch.getHttpStatus();
            case HICCUP_TEXT_LOST, HICCUP_TEXT_REPLACED -> "another text has taken its place" + where;
            case HICCUP_WATCH_LOST -> "--watch no longer matches";
            case HICCUP_TEMPORARY_REDIRECT -> "it redirects to " + fetch.getRedirectUrl();
            default -> "HTTP " + fetch.getHttpStatus();
        };
    }
}
