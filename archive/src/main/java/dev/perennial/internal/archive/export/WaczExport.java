package dev.perennial.internal.archive.export;

import com.google.protobuf.ByteString;
import dev.perennial.internal.archive.index.VersionReader;
import dev.perennial.internal.archive.storage.ArchiveStore;
import dev.perennial.internal.archive.storage.RecordRemovedException;
import dev.perennial.internal.core.format.JsonOutput;
import dev.perennial.internal.proto.Capture;
import dev.perennial.internal.proto.RecordLocation;
import dev.perennial.internal.proto.Visit;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Iterator;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A WACZ 1.1.1 package: the WARC files, a compressed index of them and lists of the pages, in one ZIP file. */
public final class WaczExport {
    private static final String SITE_WARC = "site.warc.gz";

    private record PageList(String format, String id, String title) {}

    private record Page(String url, Instant ts, @Nullable String title) {}

    private final WaczContents contents;
    private final ArchiveStore archive;
    private final Path scratch;
    private final LineSorter index;
    private final WaczArchiveFiles archiveFiles;
    private long siteWarcLength;

    private WaczExport(WaczContents contents, ArchiveStore archive, Path scratch) {
        this.contents = contents;
        this.archive = archive;
        this.scratch = scratch;
        this.index = new LineSorter(scratch);
        this.archiveFiles = new WaczArchiveFiles(archive, contents.untilMs(), scratch);
    }

    /**
     * Works in files under {@code scratch}, and returns the number of captures.
     *
     * @param progress is told the name of each file as it is added
     */
    public static long export(
            WaczContents contents, ArchiveStore archive, Path scratch, OutputStream out, Consumer<String> progress)
            throws IOException {
        return new WaczExport(contents, archive, scratch).write(new WaczPackage(out, progress));
    }

    private long write(WaczPackage zip) throws IOException {
        Path seeds = scratch.resolve("pages.jsonl");
        Path others = scratch.resolve("extraPages.jsonl");
        try (Writer seedList = pageList(seeds, "pages", "Seeds");
                Writer otherList = pageList(others, "extra-pages", "Other pages");
                OutputStream siteWarc = new BufferedOutputStream(Files.newOutputStream(scratch.resolve(SITE_WARC)))) {
            contents.forEach((url, visits) -> {
                Optional<Page> page = indexVisits(url, visits, siteWarc);
                if (page.isPresent()) {
                    (contents.isSeed(url) ? seedList : otherList)
                            .append(JsonOutput.write(page.get()))
                            .append('\n');
                }
            });
        }
        try (archiveFiles) {
            archiveFiles.writeTo(zip, index);
        }
        if (siteWarcLength > 0) {
            zip.add("archive/", scratch.resolve(SITE_WARC));
        }
        long captures = ZipNumIndex.write(index, scratch);
        zip.add("indexes/", scratch.resolve(ZipNumIndex.BLOCKS));
        zip.add("indexes/", scratch.resolve(ZipNumIndex.SUMMARY));
        zip.add("pages/", seeds);
        zip.add("pages/", others);
        zip.finish(contents.title(), Instant.ofEpochMilli(contents.untilMs()));
        return captures;
    }

    /** Indexes a URL's captures. If it is an HTML page, returns it at the last visit that showed it. */
    private Optional<Page> indexVisits(String url, Iterator<Visit> visits, OutputStream siteWarc) throws IOException {
        Page page = null;
        boolean html = false;
        while (visits.hasNext()) {
            Visit visit = visits.next();
            for (Capture capture : visit.getCapturesList()) {
                if (contents.isWholeArchive()) {
                    archiveFiles.add(capture);
                } else {
                    copy(capture, siteWarc);
                }
            }
            if (page == null && visit.hasContent()) {
                page = new Page(
                        VersionReader.targetOf(url, visit),
                        Instant.ofEpochMilli(lastCapture(visit).getDateMs()),
                        visit.getTitle().isEmpty() ? null : visit.getTitle());
            }
            html |= visit.hasContent() && isHtml(visit);
        }
        return html ? Optional.ofNullable(page) : Optional.empty();
    }

    /** One site's records lie among those of others, so they are gathered in a file of their own. */
    private void copy(Capture capture, OutputStream siteWarc) throws IOException {
        ByteString member;
        try {
            member = archive.read(capture.getLocation());
        } catch (RecordRemovedException e) {
            return;
        } catch (IOException e) {
            throw archive.unreadable(capture.getLocation().getFile(), e);
        }
        member.writeTo(siteWarc);
        index.add(CdxjExport.line(
                capture,
                RecordLocation.newBuilder()
                        .setFile(SITE_WARC)
                        .setOffset(siteWarcLength)
                        .setLength(member.size())
                        .build()));
        siteWarcLength += member.size();
    }

    static boolean isHtml(Visit visit) {
        return lastCapture(visit).getMediaType().contains("html");
    }

    private static Capture lastCapture(Visit visit) {
        return visit.getCaptures(visit.getCapturesCount() - 1);
    }

    private static Writer pageList(Path file, String id, String title) throws IOException {
        return Files.newBufferedWriter(file)
                .append(JsonOutput.write(new PageList("json-pages-1.0", id, title)))
                .append('\n');
    }
}
