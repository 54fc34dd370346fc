package dev.perennial.internal.console.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.perennial.internal.admin.CrawlAdmin;
import dev.perennial.internal.admin.access.Caller;
import dev.perennial.internal.admin.audit.Author;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.format.JsonOutput;
import dev.perennial.internal.core.settings.ValueParsers;
import dev.perennial.internal.core.text.PrintableText;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.RoutingContext;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;

/** One request. Whatever is wrong with its parameters is an {@link InputException} that names the parameter. */
record ApiCall(RoutingContext context) {
    private static final int DEFAULT_LIMIT = 50;
    private static final int MAX_LIMIT = 1_000;
    private static final int MAX_ITEMS = 10_000;
    private static final ObjectMapper BODIES = new ObjectMapper();
    private static final String CALLER = "caller";

    void setCaller(Caller caller) {
        context.put(CALLER, caller);
    }

    Caller caller() {
        return Objects.requireNonNull(context.get(CALLER));
    }

    /** For the audit log. */
    Author author() {
        return caller().author();
    }

    /** That of the parameter, or else that of the token. */
    Optional<String> collection() {
        return orOwnCollection(optional("collection"));
    }

    Optional<String> orOwnCollection(Optional<String> named) {
        return named.map(this::permitted).or(() -> Optional.ofNullable(caller().collection()));
    }

    /** Returns the name of a collection if the token covers it. The refusal does not tell whether it exists. */
    String permitted(String collection) {
        String own = caller().collection();
        if (own != null && !own.equals(collection)) {
            throw new ForbiddenException("the token " + caller().name() + " is only for the collection " + own);
        }
        return collection;
    }

    /** The crawl as {@link #collection} sees it. This may block. */
    CrawlAdmin within(CrawlAdmin crawl) {
        return crawl.within(collection());
    }

    void allowOnlyParameters(List<String> names) {
        for (String name : context.queryParams().names()) {
            if (!names.contains(name)) {
                throw new InputException(
                        "the query has " + PrintableText.of(name, 40) + ", but takes only " + String.join(", ", names));
            }
        }
    }

    Optional<String> optional(String name) {
        try {
            return Optional.ofNullable(context.request().getParam(name)).filter(value -> !value.isEmpty());
        } catch (IllegalArgumentException e) {
            throw new InputException("the query string has a malformed percent escape", e);
        }
    }

    <T> Optional<T> optional(String name, Function<String, T> reader) {
        try {
            return optional(name).map(reader);
        } catch (InputException e) {
            throw new InputException(name + ": " + e.getMessage(), e);
        }
    }

    String required(String name) {
        return optional(name).orElseThrow(() -> new InputException("the parameter " + name + " is missing"));
    }

    int limit() {
        return optional("limit", ValueParsers.integer(1, MAX_LIMIT)).orElse(DEFAULT_LIMIT);
    }

    Optional<String> header(String name) {
        return Optional.ofNullable(context.request().getHeader(name));
    }

    /** A string or number of the JSON body, as text. */
    String field(String name) {
        JsonNode value = body().path(name);
        if (!value.isTextual() && !value.isNumber()) {
            throw new InputException("the body needs \"" + name + "\"");
        }
        return value.asText();
    }

    Optional<String> optionalField(String name) {
        return body().hasNonNull(name) ? Optional.of(field(name)) : Optional.empty();
    }

    void allowOnlyFields(List<String> names) {
        body().fieldNames().forEachRemaining(name -> {
            if (!names.contains(name)) {
                throw new InputException("the body has \"" + PrintableText.of(name, 40) + "\", but takes only "
                        + String.join(", ", names));
            }
        });
    }

    /** An array of the JSON body. Strings are given as they are, anything else as JSON. */
    List<String> items(String name) {
        JsonNode array = body().path(name);
        if (!array.isArray()) {
            throw new InputException("the body needs an array \"" + name + "\"");
        }
        if (array.size() > MAX_ITEMS) {
            throw new InputException("\"" + name + "\" has more than " + MAX_ITEMS + " items; send them in parts");
        }
        return array.valueStream()
                .map(item -> item.isTextual() ? item.asText() : item.toString())
                .toList();
    }

    byte[] bytes() {
        Buffer body = context.body().buffer();
        return body == null ? new byte[0] : body.getBytes();
    }

    private JsonNode body() {
        try {
            return BODIES.readTree(Objects.requireNonNullElse(context.body().asString(), ""));
        } catch (JsonProcessingException e) {
            throw new InputException("the body is not valid JSON", e);
        }
    }

    /** The console's URL as the client sees it, ending in a slash. */
    String root() {
        String scheme = header("X-Forwarded-Proto")
                .filter("https"::equals)
                .orElse(context.request().isSSL() ? "https" : "http");
        return scheme + "://" + header("Host").orElse("localhost") + "/";
    }

    HttpServerResponse response() {
        return context.response();
    }

    void reply(Object value) {
        reply("application/json", (JsonOutput.write(value) + "\n").getBytes(UTF_8));
    }

    void reply(String contentType, byte[] body) {
        response().putHeader("Content-Type", contentType).end(Buffer.buffer(body));
    }
}
