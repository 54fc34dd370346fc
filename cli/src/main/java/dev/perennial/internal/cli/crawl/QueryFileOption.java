package dev.perennial.internal.cli.crawl;

import dev.perennial.internal.cli.CliSettings;
import dev.perennial.internal.cli.CommandInvocation;
import dev.perennial.internal.cli.InputFiles;
import dev.perennial.internal.cli.text.HumanFormat;
import dev.perennial.internal.content.search.TermCounter;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.query.QueryFile;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.policy.search.QueryWorkload;
import dev.perennial.internal.proto.QueryTerms;
import dev.perennial.internal.store.OutageReporter;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.views.StoredQueries;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;

/** The file of {@code --queries}, which is read before anything starts and then put in force for the whole crawl. */
final class QueryFileOption {
    private final List<QueryTerms.Term> terms;
    private final CommandInvocation invocation;

    private QueryFileOption(List<QueryTerms.Term> terms, CommandInvocation invocation) {
        this.terms = terms;
        this.invocation = invocation;
    }

    /** Without the flag there are no terms, and publishing that turns earlier queries off. */
    static QueryFileOption read(Settings settings, CommandInvocation invocation) {
        return new QueryFileOption(
                settings.get(CliSettings.QUERIES)
                        .map(file -> read(file, invocation))
                        .orElse(List.of()),
                invocation);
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

    void publish(RowStore store) {
        StoredQueries stored = new StoredQueries(store);
        QueryTerms former = OutageReporter.waitOut("Perennial", stored::terms);
        QueryTerms next = QueryWorkload.succeed(former, terms);
        OutageReporter.waitOut("Perennial", () -> {
            // Also completes the work of a process that died between the terms and their version.
            if (!stored.version().equals(next.getVersion())) {
                stored.publish(next);
            }
            return next;
        });
        int formerEra = former.getVersion().getEra();
        if (formerEra != 0 && formerEra != next.getVersion().getEra()) {
            invocation.say(
                    terms.isEmpty()
                            ? "This crawl last ran with --queries. Without them, pages lose their search weights."
                            : "These queries have little in common with the last ones, so search weights are learned afresh.");
        }
    }
}
