package dev.perennial.internal.cli.output;

import dev.perennial.internal.core.text.PrintableText;
import java.io.PrintStream;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Prints labelled lines, in which crawled text cannot steer the terminal. */
public record LabelledLines(PrintStream out) {
    /** Prints nothing for no value. */
    public void line(String label, @Nullable String value) {
        if (value != null && !value.isEmpty()) {
            out.printf(Locale.ROOT, "%-13s %s%n", label, PrintableText.of(value));
        }
    }
}
