package dev.perennial.internal.admin.collection;

import dev.perennial.internal.core.seed.SeedFile;
import dev.perennial.internal.core.url.UrlCanonicalizer;
import dev.perennial.internal.proto.Link;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;

/**
 * The seeds in a file, for a collection to list.
 *
 * @param badLines the first of them
 */
public record SeedUpload(List<CollectionSpec.Seed> seeds, List<BadLine> badLines, long badLineCount) {
    private static final int MAX_BAD_LINES = 100;

    public record BadLine(long line, String error) {}

    public static SeedUpload read(byte[] file) {
        Collector lines = new Collector();
        try {
            SeedFile.read(new ByteArrayInputStream(file), UrlCanonicalizer.KEEPING_PARAMETERS, lines);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        if (lines.seeds.size() > CollectionEditor.MAX_SEEDS) {
            throw CollectionEditor.tooManySeeds();
        }
        return new SeedUpload(lines.seeds, lines.bad, lines.badCount);
    }

    private static final class Collector implements SeedFile.Listener {
        private final List<CollectionSpec.Seed> seeds = new ArrayList<>();
        private final List<BadLine> bad = new ArrayList<>();
        private long badCount;

        @Override
        public void seed(Link seed) {
            if (seeds.size() <= CollectionEditor.MAX_SEEDS) {
                seeds.add(CollectionSpec.Seed.of(seed));
            }
        }

        @Override
        public void badLine(long number, String reason) {
            if (badCount++ < MAX_BAD_LINES) {
                bad.add(new BadLine(number, reason));
            }
        }
    }
}
