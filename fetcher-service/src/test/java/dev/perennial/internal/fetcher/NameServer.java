package dev.perennial.internal.fetcher;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.google.common.net.InetAddresses;
import dev.perennial.internal.core.settings.Settings;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/** A DNS server on loopback, with A and AAAA records (RFC 1035, section 4.1). */
final class NameServer implements AutoCloseable {
    private record Name(int ttlSeconds, List<String> addresses) {}

    private final DatagramSocket socket = new DatagramSocket(0, InetAddresses.forString("127.0.0.1"));
    private final Map<String, Name> names = new ConcurrentHashMap<>();
    final AtomicInteger queries = new AtomicInteger();

    NameServer() throws IOException {
        new Thread(this::serve).start();
    }

    void set(String name, int ttlSeconds, String... addresses) {
        names.put(name + ".", new Name(ttlSeconds, List.of(addresses)));
    }

    Settings settings() {
        return Settings.DEFAULTS.with(FetcherSettings.DNS_SERVER, "127.0.0.1:" + socket.getLocalPort());
    }

    @Override
    public void close() {
        socket.close();
    }

    private void serve() {
        try {
            while (true) {
                DatagramPacket packet = new DatagramPacket(new byte[512], 512);
                socket.receive(packet);
                queries.incrementAndGet();
                packet.setLength(answer(ByteBuffer.wrap(packet.getData())));
                socket.send(packet);
            }
        } catch (IOException e) {
            // The server was closed.
        }
    }

    /** Turns the query into its answer in place, and returns the length. */
    private int answer(ByteBuffer message) {
        StringBuilder asked = new StringBuilder();
        message.position(12);
        for (int length = message.get(); length > 0; length = message.get()) {
            byte[] label = new byte[length];
            message.get(label);
            asked.append(new String(label, US_ASCII)).append('.');
        }
        short type = message.getShort();
        short internet = message.getShort();
        Name name = names.get(asked.toString());
        short answers = 0;
        for (String text : name == null ? List.<String>of() : name.addresses()) {
            byte[] address = InetAddresses.forString(text).getAddress();
            if (type == (address.length == 4 ? 1 : 28)) {
                message.putShort((short) 0xc00c).putShort(type).putShort(internet);
                message.putInt(name.ttlSeconds())
                        .putShort((short) address.length)
                        .put(address);
                answers++;
            }
        }
        message.putShort(2, (short) (name == null ? 0x8183 : 0x8180))
                .putShort(6, answers)
                .putInt(8, 0);
        return message.position();
    }
}
