package dev.perennial.internal.admin.page;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class TextDiffTest {
    @Property(tries = 300, seed = "6")
    void theRowsAccountForBothTexts(
            @ForAll @Size(max = 30) List<@IntRange(min = 0, max = 5) Integer> first,
            @ForAll @Size(max = 30) List<@IntRange(min = 0, max = 5) Integer> second) {
        List<String> before = first.stream().map(i -> "block " + i + ".").toList();
        List<String> after = second.stream().map(i -> "block " + i + ".").toList();

        List<VersionDiff.Row> rows = new TextDiff(before, after, 1_000).rows();

        assertThat(rows.isEmpty()).isEqualTo(before.equals(after));
        List<String> patched = new ArrayList<>();
        int read = 0;
        for (VersionDiff.Row row : rows) {
            if (row.kind() == VersionDiff.Kind.SKIPPED) {
                patched.addAll(before.subList(read, read + row.blocks()));
                read += row.blocks();
            }
            if (!row.before().isEmpty()) {
                assertThat(text(row.before())).isEqualTo(before.get(read++));
            }
            if (!row.after().isEmpty()) {
                patched.add(text(row.after()));
            }
        }
        patched.addAll(before.subList(read, before.size()));
        assertThat(patched).isEqualTo(after);
    }

    @Test
    void marksTheWordsThatChanged() {
        VersionDiff.Row row = new TextDiff(List.of("It costs 12 euros."), List.of("It costs 15 euros."), 10)
                .rows()
                .get(0);

        assertThat(row.after())
                .containsExactly(
                        new VersionDiff.Span("It costs ", false),
                        new VersionDiff.Span("15", true),
                        new VersionDiff.Span(" euros.", false));
    }

    @Test
    void twoHugeTextsWithNothingInCommonAreCutShort() {
        TextDiff diff = new TextDiff(
                IntStream.range(0, 200_000).mapToObj(i -> "old " + i).toList(),
                IntStream.range(0, 200_000).mapToObj(i -> "new " + i).toList(),
                100);

        assertThat(diff.rows()).hasSize(100);
        assertThat(diff.truncated()).isTrue();
    }

    private static String text(List<VersionDiff.Span> spans) {
        return spans.stream().map(VersionDiff.Span::text).collect(Collectors.joining());
    }
}
