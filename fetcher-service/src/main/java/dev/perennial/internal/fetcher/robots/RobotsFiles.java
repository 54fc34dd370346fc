package dev.perennial.internal.fetcher.robots;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import crawlercommons.robots.SimpleRobotRules;
import crawlercommons.robots.SimpleRobotRulesParser;
import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.content.ContentCodings;
import dev.perennial.internal.core.CrawlerIdentity;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.RobotsRules;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Reads the part of a robots.txt that applies to this crawler. */
public final class RobotsFiles {
    /** What RFC 9309, section 2.5, asks a crawler to read at least. The rest is ignored. */
    public static final int MAX_BYTES = 500 << 10;

    private static final int MAX_SITEMAPS = 1000;
    private static final long MAX_CRAWL_DELAY_MS = Duration.ofDays(36_500).toMillis();
    // The parser ignores a whole number that overflows an int, but reads it with a decimal point.
    private static final Pattern HUGE_DELAY = Pattern.compile("(?i)(crawl-delay[ \\t]*+:[ \\t]*+\\d{10,}+)(?!\\.)");
    // Its removal of HTML tags takes quadratic time on brackets that never close.
    private static final Pattern STRAY_BRACKET = Pattern.compile("<(?![^<>\\r\\n]{1,200}+>)");

    private RobotsFiles() {}

    /** Empty if the body is damaged, so that its rules cannot be known. */
    public static Optional<RobotsRules> parse(WebUrl url, HttpResponse response) {
        ContentCodings.Decoded body = ContentCodings.decode(response.contentEncoding(), response.payload(), MAX_BYTES);
        boolean cut = response.truncated() || body.bytes().size() > MAX_BYTES || !body.complete();
        if (!body.complete() && !response.truncated() && body.bytes().size() < MAX_BYTES) {
            return Optional.empty();
        }
        String text = text(body.bytes().substring(0, Math.min(body.bytes().size(), MAX_BYTES)));
        if (cut) {
            // Half a line would be another rule than the one written.
            text = text.substring(0, Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r')) + 1);
        }
        text = STRAY_BRACKET
                .matcher(HUGE_DELAY.matcher(text).replaceAll("$1.0"))
                .replaceAll("%3C");
        // With its default limit, the parser turns a long Crawl-delay into "disallow everything".
        SimpleRobotRules parsed = new SimpleRobotRulesParser(Long.MAX_VALUE, 0)
                .parseContent(url.toString(), text.getBytes(UTF_8), "text/plain", List.of(CrawlerIdentity.TOKEN));

        RobotsRules.Builder rules = RobotsRules.newBuilder()
                .setCrawlDelayMs(Math.min(Math.max(0, parsed.getCrawlDelay()), MAX_CRAWL_DELAY_MS));
        for (SimpleRobotRules.RobotRule rule : parsed.getRobotRules()) {
            rules.addRulesBuilder().setPattern(rule.getPrefix()).setAllow(rule.isAllow());
        }
        parsed.getSitemaps().stream().limit(MAX_SITEMAPS).forEach(rules::addSitemaps);
        return Optional.of(rules.build());
    }

    private static String text(ByteString bytes) {
        boolean utf16 = bytes.startsWith(ByteString.fromHex("fffe")) || bytes.startsWith(ByteString.fromHex("feff"));
        return bytes.toString(utf16 ? UTF_16 : UTF_8).replace("\uFEFF", "");
    }
}
