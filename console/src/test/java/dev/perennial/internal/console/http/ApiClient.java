package dev.perennial.internal.console.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;

/** Speaks HTTP to the console under test over a plain socket, because other clients will not send a foreign Host. */
record ApiClient(ConsoleServer server) {
    record Answer(int status, Map<String, String> headers, String body) {
        JsonObject json() {
            return new JsonObject(body);
        }
    }

    /** Takes header names and values in turn, which replace the usual ones. */
    Answer send(String method, String target, String body, String... headers) throws IOException {
        URI root = URI.create(server.url());
        byte[] content = body.getBytes(UTF_8);
        Map<String, String> fields = new LinkedHashMap<>(Map.of(
                "Host",
                root.getAuthority(),
                "Connection",
                "close",
                "Content-Type",
                "application/json",
                "Content-Length",
                String.valueOf(content.length)));
        for (int i = 0; i < headers.length; i += 2) {
            fields.put(headers[i], headers[i + 1]);
        }
        StringBuilder head = new StringBuilder(method + " " + target + " HTTP/1.1\r\n");
        fields.forEach(
                (name, value) -> head.append(name).append(": ").append(value).append("\r\n"));
        try (Socket socket = new Socket(root.getHost(), root.getPort())) {
            socket.setSoTimeout(60_000);
            socket.getOutputStream().write((head + "\r\n" + body).getBytes(UTF_8));
            socket.getOutputStream().flush();
            return parse(new String(socket.getInputStream().readAllBytes(), UTF_8));
        }
    }

    private static Answer parse(String response) {
        String[] parts = response.split("\r\n\r\n", 2);
        Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        parts[0].lines().skip(1).map(line -> line.split(": ", 2)).forEach(field -> headers.put(field[0], field[1]));
        return new Answer(Integer.parseInt(parts[0].substring(9, 12)), headers, parts[1]);
    }
}
