package dev.perennial.internal.cli.release;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.zip.GZIPInputStream;

/** The content of a WACZ as text, without the values that differ from one export to the next. */
final class WaczListing {
    private WaczListing() {}

    static String of(byte[] wacz) throws IOException {
        StringBuilder text = new StringBuilder();
        for (Map.Entry<String, byte[]> file : ZipFiles.entries(wacz).entrySet()) {
            String name = file.getKey();
            text.append(name).append('\n');
            if (name.endsWith(".warc.gz")) {
                gunzip(file.getValue())
                        .lines()
                        .filter(line -> line.matches("WARC-(Target-URI|Payload-Digest|Refers-To-Date): .*"))
                        .forEach(line -> text.append(line).append('\n'));
            } else {
                String content = name.endsWith(".gz") ? gunzip(file.getValue()) : new String(file.getValue(), UTF_8);
                text.append(content.strip()
                                .replaceAll(
                                        "\"(created|software|hash|digest|bytes|offset|length)\":(\"[^\"]*\"|\\d+)",
                                        "\"$1\":\"any\""))
                        .append('\n');
            }
        }
        return text.toString();
    }

    private static String gunzip(byte[] bytes) throws IOException {
        try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(bytes))) {
            return new String(in.readAllBytes(), UTF_8);
        }
    }
}
