package dev.perennial.internal.archive.export;

import dev.perennial.internal.proto.Visit;
import java.io.IOException;
import java.util.Iterator;

/** What goes into a WACZ. */
public interface WaczContents {
    /** Takes one URL's visits, newest first. */
    interface VisitConsumer {
        void pack(String url, Iterator<Visit> visits) throws IOException;
    }

    String title();

    /** No visit is later than this. */
    long untilMs();

    /** Whether the WARC files go in as they are. Otherwise the records are gathered from among those of others. */
    boolean isWholeArchive();

    boolean isSeed(String url);

    void forEach(VisitConsumer consumer) throws IOException;
}
