package dev.perennial.internal.archive.storage;

import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import com.google.common.collect.TreeRangeSet;
import dev.perennial.internal.archive.warc.RecordHeader;
import dev.perennial.internal.core.UnavailableException;
import java.io.BufferedOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.InstantSource;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jsoup.select.Selector;
import org.jspecify.annotations.Nullable;

/** Removes records by copying the others to a new file, which then takes the old one's name in one rename. */
final class DirectoryRemover implements RecordRemover {
    private static final String LOCK_FILE = ".removal.lock";
    private static final String PARTIAL_FILE = ".removal.partial";
    private static final int RECORDS_PER_BATCH = 2_000;

    /** POSIX drops a process's lock when it closes any descriptor of the file, so a held lock is never reopened. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path directory;
    private final RandomAccessFile lock;
    private final InstantSource clock;

    private DirectoryRemover(Path directory, RandomAccessFile lock, InstantSource clock) {
        this.directory = directory;
        this.lock = lock;
        this.clock = clock;
    }

    static Optional<RecordRemover> tryOpen(Path given, InstantSource clock) {
        try {
            Path directory = Files.createDirectories(given).toRealPath();
            return HELD.add(directory) ? tryLock(directory, clock) : Optional.empty();
        } catch (IOException e) {
            throw failure(given, e);
        }
    }

    private static Optional<RecordRemover> tryLock(Path directory, InstantSource clock) throws IOException {
        RandomAccessFile lock = null;
        boolean opened = false;
        try {
            lock = new RandomAccessFile(directory.resolve(LOCK_FILE).toFile(), "rw");
            if (lock.getChannel().tryLock() == null) {
                return Optional.empty();
            }
            // What a killed remover left may hold records that are to go now.
            Files.deleteIfExists(directory.resolve(PARTIAL_FILE));
            opened = true;
            return Optional.of(new DirectoryRemover(directory, lock, clock));
        } finally {
            if (!opened) {
                release(directory, lock);
            }
        }
    }

    @Override
    public List<String> files() {
        try (Stream<Path> files = Files.list(directory)) {
            return files.map(file -> file.getFileName().toString())
                    .filter(name -> name.startsWith(OpenWarcFile.NAME_PREFIX) && OpenWarcFile.isName(name))
                    .sorted(Comparator.reverseOrder())
                    .toList();
        } catch (IOException e) {
            throw failure(directory, e);
        }
    }

    @Override
    public boolean tryFinish(String name) {
        Path warc = directory.resolve(name);
        Path request = OpenWarcFile.finishRequestOf(warc);
        try {
            if (Files.exists(OpenFileMarker.pathOf(warc)) && !WarcRepair.repairIfAbandoned(warc)) {
                Files.write(request, new byte[0]);
                return false;
            }
            Files.deleteIfExists(request);
            return true;
        } catch (IOException e) {
            throw failure(warc, e);
        }
    }

    @Override
    public long remove(String name, Selector selector) {
        Path warc = directory.resolve(name);
        if (Files.notExists(warc)) {
            // A file without a durable record is deleted as it is finished.
            return 0;
        }
        try (WarcSnapshot file = new WarcSnapshot(warc, Optional.empty());
                WarcScanner scanner = new WarcScanner(file, file.removed().headerLength())) {
            RangeSet<Long> cut = TreeRangeSet.create();
            long bytes = 0;
            for (List<WarcScanner.Member> batch = scanner.next(RECORDS_PER_BATCH);
                    !batch.isEmpty();
                    batch = scanner.next(RECORDS_PER_BATCH)) {
                Predicate<RecordHeader> selected = selector.among(batch.stream()
                        .map(WarcScanner.Member::header)
                        .filter(header -> !header.targetUrl().isEmpty())
                        .toList());
                for (WarcScanner.Member member : batch) {
                    // The first warcinfo record gives way to one that lists the removed ranges.
                    boolean warcinfo = member.offset() == 0;
                    if (warcinfo || (!member.header().targetUrl().isEmpty() && selected.test(member.header()))) {
                        cut.add(Range.closedOpen(member.offset(), member.offset() + member.length()));
                        bytes += warcinfo ? 0 : member.length();
                    }
                }
            }
            if (bytes > 0) {
                rewrite(warc, file, cut);
            }
            return bytes;
        } catch (IOException e) {
            throw failure(warc, e);
        }
    }

    private void rewrite(Path warc, WarcSnapshot file, RangeSet<Long> cut) throws IOException {
        Path partial = directory.resolve(PARTIAL_FILE);
        try {
            try (FileOutputStream copy = new FileOutputStream(partial.toFile())) {
                if (directory.getFileSystem().supportedFileAttributeViews().contains("posix")) {
                    Files.setPosixFilePermissions(partial, Files.getPosixFilePermissions(warc));
                }
                OutputStream out = new BufferedOutputStream(copy, 1 << 16);
                out.write(RemovedRanges.header(
                        warc.getFileName().toString(),
                        clock.instant(),
                        file.removed().plus(cut)));
                Range<Long> records = Range.closedOpen(file.removed().headerLength(), file.size());
                for (Range<Long> kept : cut.complement().subRangeSet(records).asRanges()) {
                    for (long at = kept.lowerEndpoint(); at < kept.upperEndpoint(); at += 1 << 16) {
                        out.write(file.readFully(at, (int) Math.min(1 << 16, kept.upperEndpoint() - at)));
                    }
                }
                out.flush();
                copy.getFD().sync();
            }
            Files.move(partial, warc, StandardCopyOption.ATOMIC_MOVE);
            OpenWarcFile.syncEntries(directory);
        } finally {
            Files.deleteIfExists(partial);
        }
    }

    @Override
    public void close() {
        try {
            release(directory, lock);
        } catch (IOException e) {
            throw failure(directory, e);
        }
    }

    private static void release(Path directory, @Nullable RandomAccessFile lock) throws IOException {
        try {
            if (lock != null) {
                lock.close();
            }
        } finally {
            HELD.remove(directory);
        }
    }

    private static UnavailableException failure(Path path, IOException cause) {
        return new UnavailableException(
                "cannot remove records from " + path + ": " + DirectoryWriter.reason(cause), cause);
    }
}
