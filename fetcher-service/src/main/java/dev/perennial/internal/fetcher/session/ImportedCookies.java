package dev.perennial.internal.fetcher.session;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.primitives.Doubles;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.text.PrintableText;
import dev.perennial.internal.core.text.TextLines;
import dev.perennial.internal.core.url.HostNames;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.SiteCookies.Cookie;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Cookies from a browser's export: a Netscape cookies.txt, or JSON as extensions and Playwright write it. No message quotes a file. */
public final class ImportedCookies {
    private static final int MAX_FILE_BYTES = 8 << 20;
    private static final String HTTP_ONLY = "#HttpOnly_";
    private static final Splitter FIELDS = Splitter.on('\t').limit(7);
    /** For a file whose tabs an editor has turned into spaces. */
    private static final Splitter WORDS =
            Splitter.on(CharMatcher.whitespace()).omitEmptyStrings().limit(7);

    /** By host, or by a dot and the domain for those that its subdomains get too. */
    private final ListMultimap<String, Cookie> byDomain = ArrayListMultimap.create();

    /** Throws {@link InputException} if a file cannot be used. */
    public ImportedCookies(List<String> files) {
        for (String file : files) {
            try {
                List<TextLines.Line> lines = linesOf(file);
                String text = lines.stream()
                        .map(TextLines.Line::text)
                        .collect(Collectors.joining("\n"))
                        .strip();
                int count = text.startsWith("[") || text.startsWith("{") ? readJson(text) : readLines(lines);
                if (count == 0) {
                    throw new InputException("it holds no cookie");
                }
            } catch (NoSuchFileException | InvalidPathException e) {
                throw new InputException("--cookies: " + PrintableText.of(file) + " does not exist", e);
            } catch (IOException | InputException e) {
                throw new InputException(
                        "--cookies: " + PrintableText.of(file) + " cannot be read: " + e.getMessage(), e);
            }
        }
    }

    List<Cookie> of(String host) {
        if (byDomain.isEmpty()) {
            return List.of();
        }
        List<Cookie> cookies = new ArrayList<>();
        String site = HostNames.registrableDomain(host);
        for (String domain = host;
                domain.length() >= site.length();
                domain = domain.substring(domain.indexOf('.') + 1)) {
            cookies.addAll(0, byDomain.get("." + domain));
            if (!domain.contains(".")) {
                break;
            }
        }
        cookies.addAll(byDomain.get(host));
        return cookies;
    }

    private static List<TextLines.Line> linesOf(String file) throws IOException {
        List<TextLines.Line> lines = new ArrayList<>();
        try (InputStream in = Files.newInputStream(Path.of(file))) {
            TextLines reader = new TextLines(in, MAX_FILE_BYTES);
            long chars = 0;
            for (TextLines.Line line = reader.next(); line != null; line = reader.next()) {
                chars += line.text().length() + 1;
                if (chars > MAX_FILE_BYTES) {
                    throw new InputException("it is larger than 8 MiB");
                }
                lines.add(line);
            }
        }
        return lines;
    }

    private int readLines(List<TextLines.Line> lines) {
        int count = 0;
        for (TextLines.Line line : lines) {
            String text = line.text().strip();
            text = text.startsWith(HTTP_ONLY) ? text.substring(HTTP_ONLY.length()) : text;
            if (text.isEmpty() || text.startsWith("#")) {
                continue;
            }
            List<String> fields =
                    (text.contains("\t") ? FIELDS : WORDS).trimResults().splitToList(text);
            Double expires = fields.size() < 6
                    ? null
                    : fields.get(4).isEmpty() ? Double.valueOf(0) : Doubles.tryParse(fields.get(4));
            if (expires == null) {
                throw new InputException("line " + line.number()
                        + " is not domain, subdomains, path, secure, expiry, name and value, as in cookies.txt");
            }
            add(
                    "line " + line.number(),
                    fields.get(0),
                    fields.get(1).equalsIgnoreCase("true"),
                    expires,
                    Cookie.newBuilder()
                            .setPath(fields.get(2))
                            .setSecure(fields.get(3).equalsIgnoreCase("true"))
                            .setName(fields.get(5))
                            .setValue(fields.size() > 6 ? fields.get(6) : ""));
            count++;
        }
        return count;
    }

    private int readJson(String text) {
        JsonNode root;
        try {
            root = new ObjectMapper().readTree(text);
        } catch (JsonProcessingException quotesTheFile) {
            throw new InputException("it is not valid JSON");
        }
        int count = 0;
        for (JsonNode item : root.isArray() ? root : root.path("cookies")) {
            String where = "cookie " + ++count;
            if (!item.hasNonNull("name") || !item.hasNonNull("value")) {
                throw new InputException(where + " has no name or no value");
            }
            String domain = item.path("domain").asText();
            add(
                    where,
                    domain,
                    !item.path("hostOnly").asBoolean(!domain.startsWith(".")),
                    item.path("expirationDate")
                            .asDouble(item.path("expires")
                                    .asDouble(item.path("expiry").asDouble())),
                    Cookie.newBuilder()
                            .setPath(item.path("path").asText())
                            .setSecure(item.path("secure").asBoolean())
                            .setName(item.path("name").asText())
                            .setValue(item.path("value").asText()));
        }
        return count;
    }

    private void add(String where, String domain, boolean subdomains, double expiresS, Cookie.Builder cookie) {
        String host = WebUrl.parse("http://" + CharMatcher.is('.').trimLeadingFrom(domain) + "/")
                .map(WebUrl::host)
                .filter(unused -> !domain.isEmpty())
                .orElseThrow(() -> new InputException(where + " names no host"));
        if ((cookie.getName() + cookie.getValue()).chars().anyMatch(c -> c < ' ' || c == ';')) {
            throw new InputException(where + " has a control character or a semicolon in its name or value");
        }
        byDomain.put(
                subdomains ? "." + host : host,
                cookie.setName(asBytes(cookie.getName()))
                        .setValue(asBytes(cookie.getValue()))
                        .setPath(cookie.getPath().startsWith("/") ? cookie.getPath() : "/")
                        .setExpiresMs((long) (Math.max(0, expiresS) * 1000))
                        .build());
    }

    private static String asBytes(String text) {
        return new String(text.getBytes(UTF_8), ISO_8859_1);
    }
}
