package dev.perennial.internal.archive.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import dev.perennial.internal.archive.warc.HttpExchange;
import dev.perennial.internal.archive.warc.HttpHeaders;
import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.archive.warc.WarcRecords;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.proto.Exchange;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** A writer in a process of its own. For each size that it reads, it appends a record and says how that went. */
final class WarcWriterProcess {
    private WarcWriterProcess() {}

    /** The limit is that of {@code ulimit -f}. */
    static Process start(Path directory, String fileSizeLimit) throws IOException {
        List<String> command = new ArrayList<>();
        if (!fileSizeLimit.equals("unlimited")) {
            command.addAll(List.of("/bin/sh", "-c", "ulimit -f $0 && exec \"$@\"", fileSizeLimit));
        }
        command.addAll(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:-UsePerfData",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                WarcWriterProcess.class.getName(),
                directory.toString()));
        return new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
    }

    /** Its payload does not compress. */
    static Exchange exchange(int payloadBytes) {
        SplittableRandom random = new SplittableRandom(payloadBytes);
        byte[] bytes = new byte[payloadBytes];
        random.nextBytes(bytes);
        ByteString payload = ByteString.copyFrom(bytes);
        HttpExchange http = new HttpExchange(
                "http://a.test/", "/", 1, "", HttpHeaders.NONE, HttpResponse.of(200, HttpHeaders.NONE, payload));
        return new WarcRecords(random).response(http, WarcRecords.digest(payload));
    }

    public static void main(String[] args) throws IOException {
        BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        try (DirectoryWriter archive =
                DirectoryWriter.open(Path.of(args[0]), ArchiveConfig.from(Settings.DEFAULTS), InstantSource.system())) {
            for (String line = in.readLine(); line != null; line = in.readLine()) {
                try {
                    archive.append(List.of(exchange(Integer.parseInt(line))));
                    System.out.println("ok");
                } catch (UnavailableException e) {
                    System.out.println(e.getMessage());
                }
            }
        }
    }
}
