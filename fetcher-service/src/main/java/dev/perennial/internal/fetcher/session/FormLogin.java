package dev.perennial.internal.fetcher.session;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import com.google.common.collect.Streams;
import com.google.protobuf.ByteString;
import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.content.ContentCodings;
import dev.perennial.internal.content.ContentType;
import dev.perennial.internal.content.charset.DocumentCharsets;
import dev.perennial.internal.content.markup.BoundedMarkupParser;
import dev.perennial.internal.content.markup.DocumentSource;
import dev.perennial.internal.core.url.WebUrl;
import java.net.URLEncoder;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.jsoup.nodes.FormElement;

/** A login through the form on one page, for the pages of that page's origin. */
public final class FormLogin {
    /** A form that has been filled in. The body is URL-encoded. */
    public record Submission(WebUrl action, String body) {
        @Override
        public String toString() {
            return action.toString();
        }
    }

    private static final String PLACE = "the URL of a login page";
    private static final int MAX_PAGE_BYTES = 1 << 20;
    private static final Pattern PASSWORD_FIELD =
            Pattern.compile("(?i)<input\\s[^<>]{0,1000}type\\s*=\\s*[\"']?password");
    private static final Pattern LOGOUT = Pattern.compile("(?i)(^|[/=?&:._-]|user)(log|sign)[_-]?(out|off)($|[/=?&.])");

    private final WebUrl url;
    private final Account account;

    private FormLogin(WebUrl url, Account account) {
        this.url = url;
        this.account = account;
    }

    /** Takes {@code URL USER:PASSWORD}. */
    public static FormLogin parse(String text) {
        Account account = Account.parse(text, PLACE);
        return new FormLogin(
                WebUrl.parse(account.place())
                        .flatMap(url -> WebUrl.parse(url.origin() + url.pathAndQuery()))
                        .orElseThrow(() -> Account.malformed(PLACE)),
                account);
    }

    public WebUrl url() {
        return url;
    }

    /** Whether asking for it would probably end the session. */
    public static boolean isLogout(WebUrl page) {
        return LOGOUT.matcher(page.pathAndQuery()).find();
    }

    /** Also with parameters added, such as where to go afterwards. */
    public boolean isLoginPage(WebUrl other) {
        return other.origin().equals(url.origin())
                && other.path().equals(url.path())
                && parametersOf(other).containsAll(parametersOf(url));
    }

    public static boolean asksForPassword(HttpResponse response) {
        return response.mediaType().contains("html")
                && PASSWORD_FIELD.matcher(headOf(response).toString(ISO_8859_1)).find();
    }

    /** Fills in the page's first form that has one password field, and keeps its other values as a browser would. */
    public Optional<Submission> fillIn(WebUrl page, HttpResponse response) {
        ByteString body = headOf(response);
        Charset charset = DocumentCharsets.detect(
                body, ContentType.of(response.headers().all("Content-Type")).charset(), DocumentCharsets.Syntax.HTML);
        Document tree = new BoundedMarkupParser(
                        new DocumentSource(page, DocumentCharsets.withoutByteOrderMark(body), charset),
                        org.jsoup.parser.Parser.htmlParser())
                .parseAll();
        WebUrl base = Optional.ofNullable(tree.selectFirst("base[href]"))
                .flatMap(element -> page.resolve(element.attr("href")))
                .orElse(page);
        return tree.forms().stream()
                .filter(form ->
                        form.elements().stream().filter(FormLogin::isPassword).count() == 1)
                .findFirst()
                .flatMap(form -> (form.attr("action").isBlank() ? Optional.of(page) : base.resolve(form.attr("action")))
                        .map(action -> new Submission(
                                action,
                                encoded(
                                        form,
                                        charset.canEncode() && !charset.name().startsWith("UTF") ? charset : UTF_8))));
    }

    String secret() {
        return account + ":" + account.password();
    }

    @Override
    public String toString() {
        return account.toString();
    }

    private String encoded(FormElement form, Charset charset) {
        List<Element> fields = form.elements();
        Element password = fields.stream()
                .filter(FormLogin::isPassword)
                .findFirst()
                .orElseThrow()
                .val(account.password());
        Streams.findLast(fields.subList(0, fields.indexOf(password)).stream()
                        .filter(field ->
                                field.is("input[name]:is([type=text], [type=email], [type=tel], :not([type]))")))
                .ifPresent(user -> user.val(account.user()));
        // Only the button that is pressed is sent, and pressing Enter presses the first.
        List<Element> buttons = fields.stream()
                .filter(field -> field.is("input[type=submit], button[type=submit], button:not([type])"))
                .toList();
        Stream<Map.Entry<String, String>> pressed = buttons.stream()
                .limit(1)
                .filter(button -> button.hasAttr("name"))
                .map(button -> Map.entry(button.attr("name"), button.val()))
                .toList()
                .stream();
        buttons.forEach(button -> button.attr("disabled", true));
        return Stream.concat(form.formData().stream().map(field -> Map.entry(field.key(), field.value())), pressed)
                .map(field ->
                        URLEncoder.encode(field.getKey(), charset) + "=" + URLEncoder.encode(field.getValue(), charset))
                .collect(Collectors.joining("&"));
    }

    private static boolean isPassword(Element field) {
        return field.is("input[name][type=password]");
    }

    private static ByteString headOf(HttpResponse response) {
        ByteString body = ContentCodings.decode(response.contentEncoding(), response.payload(), MAX_PAGE_BYTES)
                .bytes();
        return body.substring(0, Math.min(body.size(), MAX_PAGE_BYTES));
    }

    private static List<String> parametersOf(WebUrl url) {
        return Splitter.on('&')
                .omitEmptyStrings()
                .splitToList(url.query().orElse("").replace("%3A", ":"));
    }
}
