package dev.perennial.internal.cli.crawl;

import dev.perennial.internal.cli.command.CliSettings;
import dev.perennial.internal.cli.command.InputFiles;
import dev.perennial.internal.cli.output.CommandInvocation;
import dev.perennial.internal.cli.output.HumanFormat;
import dev.perennial.internal.content.search.TermCounter;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.query.QueryFile;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.proto.QueryTerms;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;

/** Reads the file of {@code --queries}. */
final class QueryFileOption {
    private QueryFileOption() {}

    /** Without the flag there are no terms. */
    static List<QueryTerms.Term> read(Settings settings, CommandInvocation invocation) {
        return settings.get(CliSettings.QUERIES)
                .map(file -> read(file, invocation))
                .orElse(List.of());
    }

    private static List<QueryTerms.Term> read(String file, CommandInvocation invocation) {
        TermCounter counter = new TermCounter();
        OptionalLong header;
        try (InputStream in = InputFiles.open(file)) {
            header = QueryFile.read(in, file, counter);
        } catch (IOException e) {
            throw InputFiles.unreadable(file, e);
        }
        List<QueryTerms.Term> terms = counter.terms();
        if (terms.isEmpty()) {
            throw new InputException("there is no query in " + file
                    + (counter.queries() == 0 ? "" : " with a frequency above 0 and more than stop words"));
        }
        invocation.say(summary(
                counter, terms, file + (header.isEmpty() ? "" : ", below the header in line " + header.getAsLong())));
        return terms;
    }

    /** Says enough for a file that was misread to be noticed. */
    private static String summary(TermCounter counter, List<QueryTerms.Term> terms, String source) {
        long used = counter.queries() - counter.skipped();
        String text = "Took " + HumanFormat.count(used) + (used == 1 ? " query" : " queries") + " with "
                + HumanFormat.count(counter.distinctTerms(), "term") + " from " + source + ". The most frequent is '"
                + terms.get(0).getWord() + "', in "
                + String.format(Locale.ROOT, "%.1f", 100 * terms.get(0).getShare())
                + "% of searches.";
        if (terms.size() < counter.distinctTerms()) {
            text += " Only the " + HumanFormat.count(terms.size()) + " most frequent terms count.";
        }
        if (counter.skipped() > 0) {
            text += " Skipped " + HumanFormat.count(counter.skipped(), "line") + " with a frequency of 0 or no term.";
        }
        return text;
    }
}
