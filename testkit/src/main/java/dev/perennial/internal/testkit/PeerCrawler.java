package dev.perennial.internal.testkit;

import java.io.IOException;
import java.util.List;
import java.util.Locale;

/** The crawlers that Perennial is measured against. Maven fetches their jars when they are first asked for. */
public enum PeerCrawler {
    BUBING,
    HERITRIX;

    public List<String> classPath() throws IOException, InterruptedException {
        return MavenArtifacts.classPath(name().toLowerCase(Locale.ROOT));
    }
}
