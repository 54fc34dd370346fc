package dev.perennial.internal.console.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import dev.perennial.internal.admin.page.VersionQueries;
import dev.perennial.internal.archive.index.VersionReader;
import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.core.url.WebUrl;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;

/**
 * Sends archived payloads so that they run no script and load nothing from the live web. The Content-Security-Policy does
 * that. HTML is also rewritten, to point at archived styles and images and to drop what no policy covers, such as hints
 * to connect ahead.
 */
final class ArchivedContent {
    private static final Pattern INERT =
            Pattern.compile("text/(plain|css)|image/(png|jpeg|gif|webp|avif)|application/json");
    private static final Pattern CHARSET = Pattern.compile("(?i)charset=\"?([a-z0-9][\\w.:-]{0,39})");
    private static final String ACTIVE =
            "script, iframe, frame, object, embed, base, noembed, noframes, xmp, plaintext, "
                    + "template, math, meta[http-equiv], meta[charset], link:not([rel=stylesheet]), svg style, svg a, svg foreignObject";
    /** A tree takes many times the memory of its source. */
    private static final int MAX_REWRITTEN_BYTES = 2 << 20;

    private ArchivedContent() {}

    /** The payload as it was, with its content coding undone. A browser saves it rather than showing it. */
    static void download(ApiCall call, HttpResponse response) {
        call.response().putHeader("Content-Disposition", "attachment");
        send(call, typeOf(response), response.decoded().bytes().toByteArray());
    }

    static void show(ApiCall call, VersionQueries.Version version, HttpResponse response, MementoPaths paths) {
        if (response.mediaType().equals("text/html") || response.mediaType().equals("application/xhtml+xml")) {
            show(call, version, parse(response), paths);
        } else if (INERT.matcher(response.mediaType()).matches()) {
            send(call, typeOf(response), response.decoded().bytes().toByteArray());
        } else {
            download(call, response);
        }
    }

    /** Rewrites the page in place. */
    static void show(ApiCall call, VersionQueries.Version version, Document page, MementoPaths paths) {
        send(call, "text/html; charset=utf-8", rewrite(version, page, paths).getBytes(UTF_8));
    }

    private static void send(ApiCall call, String type, byte[] body) {
        // A policy cannot name an IPv6 address.
        String archive = call.root().contains("[") ? "'self'" : call.root() + "memento/";
        call.response()
                .putHeader(
                        "Content-Security-Policy",
                        "sandbox allow-same-origin; default-src 'none'; style-src 'unsafe-inline' " + archive
                                + "; img-src data: " + archive + "; font-src data: " + archive
                                + "; base-uri 'none'; form-action 'none'; frame-ancestors 'self'");
        call.reply(type, body);
    }

    private static String typeOf(HttpResponse response) {
        return response.mediaType().isEmpty()
                ? "application/octet-stream"
                : response.mediaType()
                        + charsetOf(response).map(name -> "; charset=" + name).orElse("");
    }

    private static Optional<String> charsetOf(HttpResponse response) {
        Matcher charset = CHARSET.matcher(response.contentType());
        return charset.find() ? Optional.of(charset.group(1)).filter(Charset::isSupported) : Optional.empty();
    }

    private static Document parse(HttpResponse response) {
        ByteString html = response.decoded().bytes();
        try {
            return Jsoup.parse(
                    html.substring(0, Math.min(html.size(), MAX_REWRITTEN_BYTES))
                            .newInput(),
                    charsetOf(response).orElse(null),
                    "");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String rewrite(VersionQueries.Version version, Document page, MementoPaths paths) {
        String url = VersionReader.targetOf(version.url(), version.visit());
        WebUrl own = WebUrl.parse(url).orElseThrow();
        WebUrl base = own.resolve(page.select("base[href]").attr("href")).orElse(own);
        page.select(ACTIVE).remove();
        page.select("noscript").unwrap();
        for (Element element : page.getAllElements()) {
            element.removeAttr("srcset").removeAttr("ping").removeAttr("integrity");
            for (String name : List.of("href", "src", "poster", "background")) {
                String reference = element.attr(name);
                if (element.hasAttr(name) && !reference.startsWith("#") && !reference.startsWith("data:")) {
                    element.attr(
                            name,
                            base.resolve(reference)
                                    .map(target -> "/" + paths.memento(target.toString(), version.time()))
                                    .orElse("#"));
                }
            }
        }
        page.outputSettings().prettyPrint(false).charset(UTF_8);
        return page.outerHtml();
    }
}
