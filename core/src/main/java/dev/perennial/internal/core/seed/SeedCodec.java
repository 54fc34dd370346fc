package dev.perennial.internal.core.seed;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.google.protobuf.ByteString;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.format.JsonStrings;
import dev.perennial.internal.core.settings.ValueParsers;
import dev.perennial.internal.core.text.PrintableText;
import dev.perennial.internal.core.text.TableCells;
import dev.perennial.internal.core.text.TextLines;
import dev.perennial.internal.core.url.UrlCanonicalizer;
import dev.perennial.internal.proto.Link;
import dev.perennial.internal.proto.PageRole;
import java.io.IOException;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Reads and writes one seed. Whatever is wrong with it is an {@link InputException}. */
public final class SeedCodec {
    /** The longest message or line, in bytes. */
    static final int MAX_LENGTH = TextLines.MAX_LENGTH;

    private static final Pattern WEIGHT = Pattern.compile("(?:\\d{1,9}(?:[.,]\\d*)?|[.,]\\d+)(?:[eE][-+]?\\d{1,2})?");
    private static final float MIN_WEIGHT = 1e-6f;
    private static final float MAX_WEIGHT = 1e6f;

    private SeedCodec() {}

    /** Reads a message of the seeds topic: a URL, or a JSON object with {@code url}, {@code weight} and {@code interval}. */
    public static Link parseMessage(ByteString message, UrlCanonicalizer canonicalizer) {
        if (message.size() > MAX_LENGTH) {
            throw tooLong();
        }
        if (!message.isValidUtf8()) {
            throw new InputException("the seed is not UTF-8 text");
        }
        String text = TableCells.PADDING.trimFrom(message.toStringUtf8());
        return text.startsWith("{") ? parseJson(text, canonicalizer) : parse(text, "", "", canonicalizer);
    }

    /** The collection that a message of the seeds topic names under {@code collection}, if it is JSON and names one. */
    public static Optional<String> collectionOf(ByteString message) {
        String text = message.size() > MAX_LENGTH ? "" : TableCells.PADDING.trimFrom(message.toStringUtf8());
        return text.startsWith("{")
                ? Optional.ofNullable(fieldsOf(text).get("collection")).map(String::strip)
                : Optional.empty();
    }

    /** The message that {@link #parseMessage} and {@link #collectionOf} read as this seed. */
    public static ByteString toMessage(Link seed, Optional<String> collection) {
        if (seed.getWeight() == 0 && seed.getFixedIntervalMs() == 0 && collection.isEmpty()) {
            return ByteString.copyFromUtf8(seed.getUrl());
        }
        return ByteString.copyFromUtf8("{\"url\":" + JsonStrings.quote(seed.getUrl())
                + (seed.getWeight() == 0 ? "" : ",\"weight\":" + seed.getWeight())
                + (seed.getFixedIntervalMs() == 0 ? "" : ",\"interval\":\"" + seed.getFixedIntervalMs() + "ms\"")
                + collection
                        .map(name -> ",\"collection\":" + JsonStrings.quote(name))
                        .orElse("")
                + "}");
    }

    public static ByteString toMessage(Link seed) {
        return toMessage(seed, Optional.empty());
    }

    /** Reads a URL or bare host name. The weight and the interval may be empty. */
    public static Link parse(String url, String weight, String interval, UrlCanonicalizer canonicalizer) {
        Link.Builder seed = Link.newBuilder()
                .setUrl(canonicalizer
                        .canonical(SeedUrls.parse(TableCells.PADDING.trimFrom(url)))
                        .toString())
                .setRole(PageRole.PAGE_ROLE_SEED);
        if (!TableCells.PADDING.matchesAllOf(weight)) {
            seed.setWeight(weight(TableCells.PADDING.trimFrom(weight)));
        }
        if (!TableCells.PADDING.matchesAllOf(interval)) {
            seed.setFixedIntervalMs(ValueParsers.positiveDuration(TableCells.PADDING.trimFrom(interval))
                    .toMillis());
        }
        return seed.build();
    }

    /** The values that are not null, in the order of their keys in the text. */
    private static Map<String, String> fieldsOf(String text) {
        Map<String, String> fields = new LinkedHashMap<>();
        try (JsonParser json = Json.FACTORY.createParser(text)) {
            json.nextToken();
            while (json.nextToken() == JsonToken.FIELD_NAME) {
                String key = json.currentName();
                if (json.nextToken() != JsonToken.VALUE_NULL) {
                    fields.put(key, json.getText());
                }
                json.skipChildren();
            }
            if (json.nextToken() != null) {
                throw new InputException("there is more than one JSON value");
            }
        } catch (IOException e) {
            throw new InputException(quoted(text) + " is not valid JSON", e);
        }
        return fields;
    }

    static Link parseJson(String text, UrlCanonicalizer canonicalizer) {
        Map<SeedField, String> fields = new EnumMap<>(SeedField.class);
        fieldsOf(text).forEach((key, value) -> SeedField.ofKey(key).ifPresent(field -> fields.put(field, value)));
        String url = fields.get(SeedField.URL);
        if (url == null) {
            throw new InputException("the JSON object has no \"url\"");
        }
        return parse(
                url,
                fields.getOrDefault(SeedField.WEIGHT, ""),
                fields.getOrDefault(SeedField.INTERVAL, ""),
                canonicalizer);
    }

    static InputException tooLong() {
        return new InputException("the seed is longer than " + MAX_LENGTH / 1024 + " KiB");
    }

    static String quoted(String text) {
        return "'" + PrintableText.of(text, 100) + "'";
    }

    private static float weight(String text) {
        float weight = WEIGHT.matcher(text).matches() ? Float.parseFloat(text.replace(',', '.')) : 0;
        if (weight < MIN_WEIGHT || weight > MAX_WEIGHT) {
            throw new InputException(quoted(text) + " is not a weight from 0.000001 to 1000000");
        }
        return weight;
    }

    /** Loaded only for seeds in JSON. */
    private static final class Json {
        static final JsonFactory FACTORY = new JsonFactory();
    }
}
