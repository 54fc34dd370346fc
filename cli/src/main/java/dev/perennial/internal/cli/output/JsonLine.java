package dev.perennial.internal.cli.output;

import dev.perennial.internal.core.format.JsonStrings;
import dev.perennial.internal.core.format.Timestamps;
import java.time.Instant;

/** One event as a line of JSON. It loads no library, since it is needed first and must work when all else has failed. */
public final class JsonLine {
    private final StringBuilder text = new StringBuilder("{");

    public JsonLine(Instant time, String level, String message) {
        with("time", Timestamps.text(time)).with("level", level).with("message", message);
    }

    public JsonLine with(String name, String value) {
        text.append(text.length() > 1 ? "," : "")
                .append(JsonStrings.quote(name))
                .append(':')
                .append(JsonStrings.quote(value));
        return this;
    }

    @Override
    public String toString() {
        return text + "}";
    }
}
