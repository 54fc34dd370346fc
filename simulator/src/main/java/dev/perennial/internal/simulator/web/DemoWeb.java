package dev.perennial.internal.simulator.web;

import com.google.common.primitives.Ints;
import dev.perennial.internal.core.CommandFailedException;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.store.DataDirectory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;

/** The web of the demo. It is a function of the clock, so a resumed demo needs only to find it on the same port. */
public final class DemoWeb {
    private static final WebPlan PLAN =
            WebPlan.of(1, 40, 10).withChanges(0.5, Duration.ofSeconds(2), Duration.ofMinutes(10));
    private static final String PORT_FILE = "demo-port";
    private static final int USUAL_PORT = 8472;

    private DemoWeb() {}

    public static WebServer start(Path data, InstantSource clock) throws IOException {
        DataDirectory.create(data);
        Path portFile = data.resolve(PORT_FILE);
        if (Files.exists(portFile)) {
            return resume(portFile, clock);
        }
        if (DataDirectory.holdsCrawl(data)) {
            throw new InputException(data + " holds a crawl that is no demo; give --data a new directory");
        }
        WebServer web;
        try {
            web = serve(USUAL_PORT, clock);
        } catch (IOException e) {
            web = serve(0, clock);
        }
        try {
            Files.writeString(portFile, web.port() + "\n");
        } catch (IOException e) {
            web.close();
            throw e;
        }
        return web;
    }

    private static WebServer resume(Path portFile, InstantSource clock) throws IOException {
        Integer port = Ints.tryParse(Files.readString(portFile).strip());
        if (port == null || port < 1 || port > 65_535) {
            throw new InputException(portFile + " is damaged; give --data a new directory");
        }
        try {
            return serve(port, clock);
        } catch (IOException e) {
            throw new CommandFailedException(
                    "port " + port + ", where the sites of this demo live, is in use; is another demo running?", e);
        }
    }

    private static WebServer serve(int port, InstantSource clock) throws IOException {
        return WebServer.start(
                new SyntheticWeb(PLAN), new WebServer.Options(port, true, Duration.ofMillis(20), false), clock);
    }
}
