package dev.perennial.internal.simulator.web;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentLinkedQueue;

/** What a {@link WebServer} was asked. Safe for use by several threads. */
public final class RequestLog {
    /**
     * One request. It starts after the client began it and ends before the first byte of the response is written, so
     * any overlap or short gap between two entries was really the client's doing.
     *
     * @param timeMs the moment of the web that was served
     * @param version of the page that was served or confirmed; absent for anything else
     */
    public record Entry(
            int site,
            String host,
            String path,
            long startNanos,
            long endNanos,
            long timeMs,
            boolean conditional,
            int status,
            OptionalLong version) {}

    private final Collection<Entry> entries = new ConcurrentLinkedQueue<>();

    /** The requests answered so far, by their start. */
    public List<Entry> entries() {
        return entries.stream()
                .sorted(Comparator.comparingLong(Entry::startNanos))
                .toList();
    }

    public List<Entry> entries(WebPage page) {
        return entries().stream()
                .filter(entry -> entry.site() == page.site() && entry.path().equals(page.path()))
                .toList();
    }

    /** Describes each request that was forbidden, overlapped another to its host, or followed it within the delay. */
    public List<String> politenessViolations(Duration delay) {
        List<String> violations = new ArrayList<>();
        Map<String, Entry> last = new HashMap<>();
        for (Entry entry : entries()) {
            Entry before = last.put(entry.host(), entry);
            if (entry.path().startsWith(SyntheticWeb.FORBIDDEN)) {
                violations.add(entry.host() + entry.path() + " is forbidden");
            }
            if (before != null && entry.startNanos() - before.endNanos() < delay.toNanos()) {
                violations.add(entry.host() + entry.path() + " began " + (entry.startNanos() - before.endNanos()) / 1000
                        + " microseconds after the end of " + before.path());
            }
        }
        return violations;
    }

    void add(Entry entry) {
        entries.add(entry);
    }
}
