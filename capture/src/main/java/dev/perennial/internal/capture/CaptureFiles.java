package dev.perennial.internal.capture;

import dev.perennial.internal.archive.capture.GraphMl;
import dev.perennial.internal.archive.export.ScratchDirectory;
import dev.perennial.internal.archive.export.WaczContents;
import dev.perennial.internal.archive.export.WaczExport;
import dev.perennial.internal.archive.storage.ArchiveStore;
import dev.perennial.internal.core.CommandFailedException;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.proto.CaptureSummary;
import dev.perennial.internal.proto.SiteTreeNode;
import dev.perennial.internal.store.DataDirectory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** The WACZ and the GraphML file of a capture. */
public final class CaptureFiles {
    private final Path directory;
    private final Optional<Path> wacz;
    private final Optional<Path> graphml;

    /** Refuses a path that cannot be written, since a capture may take hours. */
    public CaptureFiles(Path data, Optional<Path> wacz, Optional<Path> graphml) {
        directory = DataDirectory.captures(data).toAbsolutePath().normalize();
        this.wacz = wacz.map(file -> checked("--output", file, data));
        this.graphml = graphml.map(file -> checked("--graphml", file, data));
        if (this.wacz.isPresent() && this.wacz.equals(this.graphml)) {
            throw new InputException("--output and --graphml name the same file");
        }
    }

    /** To be called once the data directory is open. */
    void prepare() {
        try {
            if (wacz.isEmpty() || graphml.isEmpty()) {
                Files.createDirectories(directory);
            }
        } catch (IOException e) {
            throw new InputException("cannot create " + directory + "; give --output and --graphml", e);
        }
    }

    /** Notes in the summary where each file is, once it is there. */
    void write(CaptureSummary.Builder summary, WaczContents visits, List<SiteTreeNode> tree, ArchiveStore archive) {
        Path waczFile = wacz.orElse(directory.resolve(summary.getId() + ".wacz"));
        Path graphFile = graphml.orElse(directory.resolve(summary.getId() + ".graphml"));
        try (ScratchDirectory forWacz = ScratchDirectory.beside("--output", waczFile);
                ScratchDirectory forGraph = ScratchDirectory.beside("--graphml", graphFile)) {
            forWacz.fill(waczFile, out -> WaczExport.export(visits, archive, forWacz.directory(), out, name -> {}));
            summary.setWacz(waczFile.toString());
            forGraph.fill(graphFile, out -> {
                GraphMl.write(tree, out);
                return tree.size();
            });
            summary.setGraphml(graphFile.toString());
        } catch (IOException e) {
            throw new CommandFailedException(
                    "the capture's files cannot be written: " + e.getMessage() + "; its pages are in the archive", e);
        }
    }

    private static Path checked(String flag, Path given, Path data) {
        Path file = given.toAbsolutePath().normalize();
        // A new data directory is about to be made.
        if (Files.exists(data) || !data.toAbsolutePath().normalize().equals(file.getParent())) {
            ScratchDirectory.beside(flag, file).close();
        }
        return file;
    }
}
