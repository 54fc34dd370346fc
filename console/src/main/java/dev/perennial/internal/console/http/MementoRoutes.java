package dev.perennial.internal.console.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.perennial.internal.admin.CrawlAdmin;
import dev.perennial.internal.admin.page.VersionQueries;
import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.NotFoundException;
import dev.perennial.internal.core.format.Timestamps;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Archived versions over HTTP, with the TimeGate and TimeMap of Memento (RFC 7089, pattern 2.1). */
record MementoRoutes(CrawlAdmin crawl) {
    private static final int TIMEMAP_PAGE = 1_000;
    private static final String LINK_FORMAT = "application/link-format";
    private static final DateTimeFormatter HTTP_DATE = DateTimeFormatter.ofPattern(
                    "EEE, dd MMM uuuu HH:mm:ss 'GMT'", Locale.US)
            .withZone(ZoneOffset.UTC);
    /** Matched against the request line, because a router would normalise the URL inside the path. */
    private static final Pattern TARGET = Pattern.compile("/memento/(?:collection/(?<collection>[a-z0-9_-]{1,63})/)?"
            + "(?<kind>timegate/|timemap/)?(?:(?<time>\\d{14}|\\d{17})/)?(?<url>.+)");

    void addTo(BlockingRouter routes) {
        for (String prefix : List.of("/memento/collection/:name/", "/memento/")) {
            routes.serve(
                    prefix + "timegate/*", call -> timeGate(call, target(call).group("url")));
            routes.serve(prefix + "timemap/*", call -> timeMap(call, target(call)));
            routes.serve(prefix + ":time/*", call -> memento(call, target(call)));
        }
    }

    private static Matcher target(ApiCall call) {
        Matcher target = TARGET.matcher(call.context().request().uri());
        if (!target.matches() || (target.group("kind") == null && target.group("time") == null)) {
            throw new NotFoundException("a memento's path is /memento/, a time of 14 or 17 digits, a slash and a URL");
        }
        return target;
    }

    private VersionQueries versions(ApiCall call) {
        return crawl.within(call.orOwnCollection(namedCollection(call))).versions();
    }

    private static Optional<String> namedCollection(ApiCall call) {
        return Optional.ofNullable(target(call).group("collection"));
    }

    private static MementoPaths paths(ApiCall call) {
        return MementoPaths.of(namedCollection(call));
    }

    private void timeGate(ApiCall call, String url) {
        Instant wanted =
                call.header("Accept-Datetime").map(MementoRoutes::endOfSecond).orElseGet(crawl.clock()::instant);
        call.response().putHeader("Vary", "accept-datetime");
        redirect(call, versions(call).nearest(url, wanted));
    }

    private void memento(ApiCall call, Matcher target) {
        Instant given = crawl.parseTime(target.group("time"));
        VersionQueries.Version version = versions(call)
                .nearest(target.group("url"), target.group("time").length() == 14 ? given.plusMillis(999) : given);
        if (!version.time().equals(given)) {
            redirect(call, version);
            return;
        }
        HttpResponse response = versions(call).response(version);
        call.response()
                .putHeader("Memento-Datetime", HTTP_DATE.format(version.time()))
                .putHeader("Link", relations(call, version.url()) + ", " + timeGateLink(call, version.url()));
        ArchivedContent.show(call, version, response, paths(call));
    }

    private static void redirect(ApiCall call, VersionQueries.Version version) {
        call.response()
                .setStatusCode(302)
                .putHeader("Location", urlOf(call, version))
                .putHeader("Link", relations(call, version.url()))
                .end();
    }

    /** A long history is split into several TimeMaps, each linked to the next (section 5.1.1). */
    private void timeMap(ApiCall call, Matcher target) {
        boolean firstPage = target.group("time") == null;
        Instant from = firstPage ? Instant.EPOCH : crawl.parseTime(target.group("time"));
        List<VersionQueries.Version> versions = versions(call).since(target.group("url"), from, TIMEMAP_PAGE + 1);
        int count = Math.min(versions.size(), TIMEMAP_PAGE);
        String url = versions.get(0).url();
        List<String> links = new ArrayList<>();
        links.add(link(url, "original"));
        links.add(timeMapLink(call, firstPage ? url : target.group("time") + "/" + url, "self")
                + date("from", versions.get(0))
                + date("until", versions.get(count - 1)));
        links.add(timeGateLink(call, url));
        if (versions.size() > count) {
            VersionQueries.Version next = versions.get(count);
            links.add(timeMapLink(call, Timestamps.stamp(next.time().toEpochMilli()) + "/" + url, "timemap")
                    + date("from", next));
        }
        for (int i = 0; i < count; i++) {
            String place = (firstPage && i == 0 ? "first " : "") + (i == versions.size() - 1 ? "last " : "");
            links.add(link(urlOf(call, versions.get(i)), place + "memento") + date("datetime", versions.get(i)));
        }
        call.reply(LINK_FORMAT, (String.join(",\n", links) + "\n").getBytes(UTF_8));
    }

    private static String urlOf(ApiCall call, VersionQueries.Version version) {
        return call.root() + paths(call).memento(version.url(), version.time());
    }

    private static String relations(ApiCall call, String url) {
        return link(url, "original") + ", " + timeMapLink(call, url, "timemap");
    }

    private static String timeMapLink(ApiCall call, String path, String relation) {
        return link(call.root() + paths(call).prefix() + "timemap/" + path, relation) + "; type=\"" + LINK_FORMAT
                + "\"";
    }

    private static String timeGateLink(ApiCall call, String url) {
        return link(call.root() + paths(call).prefix() + "timegate/" + url, "timegate");
    }

    /** A canonical URL holds no angle bracket, quote or space. */
    private static String link(String url, String relation) {
        return "<" + url + ">; rel=\"" + relation + "\"";
    }

    private static String date(String name, VersionQueries.Version version) {
        return "; " + name + "=\"" + HTTP_DATE.format(version.time()) + "\"";
    }

    /** HTTP dates have no fractions, and a memento must be found by its own Memento-Datetime. */
    private static Instant endOfSecond(String httpDate) {
        try {
            return Instant.from(DateTimeFormatter.RFC_1123_DATE_TIME.parse(httpDate.strip()))
                    .plusMillis(999);
        } catch (DateTimeParseException e) {
            throw new InputException("Accept-Datetime is not a date such as Sun, 01 Mar 2026 12:00:00 GMT", e);
        }
    }
}
