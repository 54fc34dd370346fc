package dev.perennial.internal.documents.worker;

import dev.perennial.internal.documents.protocol.Frames;
import dev.perennial.internal.documents.protocol.Request;
import dev.perennial.internal.documents.protocol.ScratchFolder;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.TimeUnit;
import java.util.logging.LogManager;

/** Answers the requests on standard input. It ends when that closes, even amid a document, or after an idle minute. */
public final class WorkerMain {
    private static final int IDLE_SECONDS = 60;

    private WorkerMain() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        DataOutputStream replies = new DataOutputStream(System.out);
        System.setOut(System.err);
        // The libraries would format a warning for each flaw of a file.
        LogManager.getLogManager().reset();
        Path scratch = Path.of(System.getProperty("java.io.tmpdir"));
        Runtime.getRuntime().addShutdownHook(new Thread(() -> ScratchFolder.delete(scratch)));

        BlockingQueue<Request> requests = new SynchronousQueue<>();
        Thread listener = new Thread(() -> listen(requests), "requests");
        listener.setDaemon(true);
        listener.start();
        DocumentReader reader = new DocumentReader(scratch.resolve("document"));
        while (true) {
            Request request = requests.poll(IDLE_SECONDS, TimeUnit.SECONDS);
            if (request == null) {
                System.exit(0);
                return;
            }
            Frames.write(replies, reader.read(request).toBytes());
            replies.flush();
        }
    }

    private static void listen(BlockingQueue<Request> requests) {
        try (DataInputStream in = new DataInputStream(System.in)) {
            while (true) {
                requests.put(Request.read(in));
            }
        } catch (IOException | InterruptedException crawlEnded) {
            System.exit(0);
        }
    }
}
