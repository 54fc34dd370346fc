package dev.perennial.internal.testkit;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ServerSocketFactory;

/** A loopback web server whose every byte a test decides. Text is one char per byte. Unscripted paths answer 404. */
public final class ScriptedServer implements AutoCloseable {
    /** Answers one request. The connection stays open unless the script closes it. */
    public interface Script {
        void run(Call call) throws IOException, InterruptedException;
    }

    /** One request. Header names match in any case. */
    public record Call(
            String method, String target, Map<String, String> headers, String body, long nanos, Socket socket) {
        public String header(String name) {
            return headers.getOrDefault(name, "");
        }

        public void write(String bytes) throws IOException {
            socket.getOutputStream().write(bytes.getBytes(ISO_8859_1));
        }

        /** Takes whole header lines. */
        public void respond(int status, String body, String... headerLines) throws IOException {
            String head = Stream.of(headerLines).map(line -> line + "\r\n").collect(Collectors.joining());
            write("HTTP/1.1 " + status + " \r\n" + head + "Content-Length: " + body.length() + "\r\n\r\n" + body);
        }

        public void html(String body) throws IOException {
            respond(200, body, "Content-Type: text/html");
        }

        public void redirect(String location) throws IOException {
            respond(302, "", "Location: " + location);
        }

        /** Sends a byte now and then until the client hangs up. */
        public void drip() throws IOException, InterruptedException {
            while (!socket.isClosed()) {
                write("x");
                Thread.sleep(50);
            }
        }
    }

    private final ServerSocket listener;
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final Map<String, Script> scripts = new ConcurrentHashMap<>();
    private final List<Call> calls = new CopyOnWriteArrayList<>();
    private final Set<Socket> open = ConcurrentHashMap.newKeySet();
    private volatile Script fallback = call -> call.respond(404, "");

    public ScriptedServer() {
        this(ServerSocketFactory.getDefault(), "127.0.0.1");
    }

    public ScriptedServer(ServerSocketFactory sockets, String loopbackAddress) {
        try {
            listener = sockets.createServerSocket(0, 4096, InetAddress.getByName(loopbackAddress));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        threads.execute(this::accept);
    }

    /** Scripts a request target, in place of any earlier script. */
    public ScriptedServer on(String target, Script script) {
        scripts.put(target, script);
        return this;
    }

    public ScriptedServer otherwise(Script script) {
        fallback = script;
        return this;
    }

    public int port() {
        return listener.getLocalPort();
    }

    public String url(String path) {
        return url("127.0.0.1", path);
    }

    public String url(String host, String path) {
        return "http://" + host + ":" + port() + path;
    }

    public List<Call> calls() {
        return List.copyOf(calls);
    }

    public List<Call> calls(String target) {
        return calls.stream().filter(call -> call.target().equals(target)).toList();
    }

    public List<String> targets() {
        return calls.stream().map(Call::target).toList();
    }

    public int openConnections() {
        return open.size();
    }

    @Override
    public void close() throws IOException {
        listener.close();
        threads.shutdownNow();
        for (Socket socket : open) {
            socket.close();
        }
    }

    private void accept() {
        try {
            while (true) {
                Socket socket = listener.accept();
                open.add(socket);
                threads.execute(() -> serve(socket));
            }
        } catch (IOException e) {
            // The server was closed.
        }
    }

    private void serve(Socket socket) {
        try (socket) {
            BufferedReader in = new BufferedReader(new InputStreamReader(socket.getInputStream(), ISO_8859_1), 512);
            for (String first = in.readLine(); first != null; first = in.readLine()) {
                Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
                for (String line = in.readLine(); line != null && !line.isEmpty(); line = in.readLine()) {
                    String[] field = line.split(": ?", 2);
                    headers.put(field[0], field.length > 1 ? field[1] : "");
                }
                StringBuilder body = new StringBuilder();
                for (int left = Integer.parseInt(headers.getOrDefault("Content-Length", "0")); left > 0; left--) {
                    body.append((char) in.read());
                }
                String[] words = first.split(" ", 3);
                Call call = new Call(
                        words[0],
                        words.length > 1 ? words[1] : "",
                        headers,
                        body.toString(),
                        System.nanoTime(),
                        socket);
                calls.add(call);
                scripts.getOrDefault(call.target(), fallback).run(call);
            }
        } catch (IOException | InterruptedException e) {
            // The client hung up, or the server was closed.
        } finally {
            open.remove(socket);
        }
    }
}
