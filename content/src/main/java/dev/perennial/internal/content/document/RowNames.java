package dev.perennial.internal.content.document;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.util.Arrays;
import java.util.List;

/** Names rows and records. See {@link TextBlock#row}. */
public final class RowNames {
    /** The fields that usually identify a record, the surest first. */
    public static final List<String> ID_FIELDS = List.of("id", "sku", "key", "slug", "code", "name", "title", "url");

    private static final int MAX_NAME_VALUES = 3;

    private RowNames() {}

    /**
     * Names each row by its first value, and by as many more as it takes to tell it from the others. Otherwise a value
     * that goes from one "Monday" row to another would seem to have only moved. A row without values gets 0.
     */
    public static int[] distinct(List<List<String>> rows) {
        int[] names = new int[rows.size()];
        Multiset<Integer> taken = HashMultiset.create();
        for (int column = 0; column < MAX_NAME_VALUES && taken.elementSet().size() < rows.size(); column++) {
            for (int i = 0; i < names.length; i++) {
                if (column < rows.get(i).size() && (column == 0 || taken.count(names[i]) > 1)) {
                    names[i] = of(names[i] + " " + rows.get(i).get(column));
                }
            }
            taken.clear();
            Arrays.stream(names).forEach(taken::add);
        }
        return names;
    }

    public static int of(String head) {
        return head.hashCode() | 1 << 31;
    }
}
