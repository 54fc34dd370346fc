package dev.perennial.internal.fetcher;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** A SOCKS 5 proxy (RFC 1928, RFC 1929) that wants a password, and takes every host for 127.0.0.1. */
final class SocksServer implements AutoCloseable {
    private static final int BY_NAME = 3;

    /** Each as "USER:PASSWORD HOST". */
    final List<String> requests = new CopyOnWriteArrayList<>();

    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool();

    SocksServer() throws IOException {
        Future<?> unused = threads.submit(() -> {
            while (true) {
                Socket client = listener.accept();
                Future<?> unusedToo = threads.submit(() -> serve(client));
            }
        });
    }

    int port() {
        return listener.getLocalPort();
    }

    private long serve(Socket client) throws IOException {
        try (client) {
            DataInputStream in = new DataInputStream(client.getInputStream());
            OutputStream out = client.getOutputStream();
            in.skipNBytes(1);
            counted(in);
            out.write(new byte[] {5, 2});
            in.skipNBytes(1);
            String credentials = counted(in) + ":" + counted(in);
            out.write(new byte[] {1, 0});
            in.skipNBytes(3);
            requests.add(credentials + " "
                    + (in.read() == BY_NAME
                            ? counted(in)
                            : InetAddress.getByAddress(in.readNBytes(4)).getHostAddress()));
            try (Socket upstream = new Socket(InetAddress.getLoopbackAddress(), in.readUnsignedShort())) {
                out.write(new byte[] {5, 0, 0, 1, 0, 0, 0, 0, 0, 0});
                Future<?> unused =
                        threads.submit(() -> upstream.getInputStream().transferTo(out));
                return in.transferTo(upstream.getOutputStream());
            }
        }
    }

    private static String counted(DataInputStream in) throws IOException {
        return new String(in.readNBytes(in.readUnsignedByte()), ISO_8859_1);
    }

    @Override
    public void close() throws IOException {
        listener.close();
        threads.shutdownNow();
    }
}
