package dev.perennial.internal.bench.crawl;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import javax.management.MBeanServer;
import javax.management.ObjectName;

/**
 * Runs a peer in the working directory until standard input ends, and then lets it finish its files. It goes by
 * reflection, so that the build needs neither peer, and it opens neither's control port.
 */
public final class PeerMain {
    /** For the pages that were served last to reach the archive. */
    private static final long SETTLE_MS = 1_500;

    private PeerMain() {}

    public static void main(String[] args) throws Exception {
        if (args[0].equals("bubing")) {
            runBubing();
        } else {
            runHeritrix();
        }
    }

    private static void runBubing() throws Exception {
        // BUbiNG insists on this property. Set this late, it starts no JMX server.
        System.setProperty("com.sun.management.jmxremote.port", "1");
        String[] arguments = {"-h", "127.0.0.1", "-P", "bubing.properties", "-g", "benchmark", "-n", "agent"};
        Thread agent = new Thread(() -> {
            try {
                Class.forName("it.unimi.di.law.bubing.Agent")
                        .getMethod("main", String[].class)
                        .invoke(null, (Object) arguments);
            } catch (ReflectiveOperationException e) {
                e.printStackTrace(System.err);
                System.exit(1);
            }
        });
        agent.start();
        awaitEndOfInput();
        MBeanServer beans = ManagementFactory.getPlatformMBeanServer();
        for (ObjectName name : beans.queryNames(new ObjectName("it.unimi.di.law.bubing:*"), null)) {
            beans.invoke(name, "stop", null, null);
        }
    }

    private static void runHeritrix() throws Exception {
        Class<?> type = Class.forName("org.archive.crawler.framework.CrawlJob");
        Object job = type.getConstructor(File.class).newInstance(new File("heritrix-beans.cxml").getAbsoluteFile());
        type.getMethod("launch").invoke(job);
        awaitEndOfInput();
        type.getMethod("terminate").invoke(job);
        while ((Boolean) type.getMethod("isRunning").invoke(job)) {
            Thread.sleep(100);
        }
        System.exit(0);
    }

    private static void awaitEndOfInput() throws IOException, InterruptedException {
        System.in.transferTo(OutputStream.nullOutputStream());
        Thread.sleep(SETTLE_MS);
    }
}
