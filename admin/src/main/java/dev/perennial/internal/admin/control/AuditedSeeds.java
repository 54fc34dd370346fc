package dev.perennial.internal.admin.control;

import dev.perennial.internal.admin.audit.AuditLog;
import dev.perennial.internal.admin.audit.Author;
import dev.perennial.internal.proto.Link;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Seeds that are recorded, as one entry, before any is passed on. Only the start of a long list is held back for that. */
public record AuditedSeeds(SeedSource seeds, AuditLog audit, Author author) implements SeedSource {
    private static final int HELD_BACK = 1000;
    private static final int NAMED = 10;

    @Override
    public void forEach(Consumer<Link> sink) {
        List<Link> first = new ArrayList<>();
        seeds.forEach(seed -> {
            if (first.size() == HELD_BACK) {
                sink.accept(seed);
                return;
            }
            first.add(seed);
            if (first.size() == HELD_BACK) {
                record(audit, author, first.stream().map(Link::getUrl).toList(), "at least ");
                first.forEach(sink);
            }
        });
        if (first.size() < HELD_BACK) {
            record(audit, author, first.stream().map(Link::getUrl).toList(), "");
            first.forEach(sink);
        }
    }

    static void record(AuditLog audit, Author author, List<String> urls, String countPrefix) {
        if (!urls.isEmpty()) {
            String named = urls.stream().limit(NAMED).collect(Collectors.joining(" "));
            audit.record(
                    author,
                    "seed",
                    named + (urls.size() > NAMED ? " ..." : ""),
                    countPrefix + urls.size() + (urls.size() == 1 ? " seed" : " seeds"));
        }
    }
}
