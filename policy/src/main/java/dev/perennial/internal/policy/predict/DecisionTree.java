package dev.perennial.internal.policy.predict;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A C4.5 tree (Quinlan, 1993): it splits by gain ratio, many ways on a name or two ways on an amount, and is pruned by
 * pessimistic error. The Java libraries that have one are under the GPL.
 */
final class DecisionTree {
    record Case(UrlFeatures features, int label) {}

    private record Split(Function<UrlFeatures, String> branch, double gain, double ratio) {}

    private static final int MIN_CASES = 2;
    private static final int DEEPEST = 24;
    /** The normal quantile for C4.5's confidence of 25%. */
    private static final double Z = 0.6745;

    private static final double CONFIDENCE = 0.25;

    private final int label;
    private final Map<String, DecisionTree> children = new HashMap<>();
    private Function<UrlFeatures, String> branch = features -> "";
    private double errors;

    /** Labels run from 0 to below {@code labels}. */
    static DecisionTree grow(List<Case> cases, int labels) {
        return new DecisionTree(cases, labels, 0);
    }

    private DecisionTree(List<Case> cases, int labels, int depth) {
        int[] counts = count(cases, labels);
        label = IntStream.range(0, labels)
                .reduce((best, next) -> counts[next] > counts[best] ? next : best)
                .orElseThrow();
        errors = pessimisticErrors(cases.size(), cases.size() - counts[label]);
        if (counts[label] == cases.size() || depth == DEEPEST) {
            return;
        }
        bestSplit(cases, labels).ifPresent(split -> {
            group(cases, split.branch())
                    .forEach((name, part) -> children.put(name, new DecisionTree(part, labels, depth + 1)));
            double below = children.values().stream()
                    .mapToDouble(child -> child.errors)
                    .sum();
            if (below < errors) {
                errors = below;
                branch = split.branch();
            } else {
                children.clear();
            }
        });
    }

    /** A name that training never saw gets the commonest label of its node. */
    int classify(UrlFeatures features) {
        DecisionTree child = children.get(branch.apply(features));
        return child == null ? label : child.classify(features);
    }

    /** The best ratio among the splits of at least average gain. */
    private static Optional<Split> bestSplit(List<Case> cases, int labels) {
        UrlFeatures first = cases.get(0).features();
        List<Split> splits = new ArrayList<>();
        IntStream.range(0, first.names().size())
                .forEach(i ->
                        rate(cases, labels, features -> features.names().get(i)).ifPresent(splits::add));
        IntStream.range(0, first.amounts().size()).forEach(i -> {
            int cut = bestCut(cases, labels, i);
            rate(cases, labels, features -> features.amounts().get(i) <= cut ? "below" : "above")
                    .ifPresent(splits::add);
        });
        double average = splits.stream().mapToDouble(Split::gain).average().orElse(0);
        return splits.stream()
                .filter(split -> split.gain() >= average - 1e-9)
                .max(Comparator.comparingDouble(Split::ratio));
    }

    private static Optional<Split> rate(List<Case> cases, int labels, Function<UrlFeatures, String> branch) {
        Collection<List<Case>> parts = group(cases, branch).values();
        int[] sizes = parts.stream().mapToInt(List::size).toArray();
        // Names that are mostly unique, such as those of files, would fit the cases perfectly and predict nothing.
        if (Arrays.stream(sizes).filter(size -> size >= MIN_CASES).count() < 2
                || sizes.length * MIN_CASES > cases.size()) {
            return Optional.empty();
        }
        double gain = information(count(cases, labels))
                - parts.stream()
                        .mapToDouble(part -> information(count(part, labels)))
                        .sum();
        return gain > 1e-9 ? Optional.of(new Split(branch, gain, gain / information(sizes))) : Optional.empty();
    }

    private static int bestCut(List<Case> cases, int labels, int amount) {
        NavigableMap<Integer, int[]> byValue = new TreeMap<>();
        for (Case one : cases) {
            byValue.computeIfAbsent(one.features().amounts().get(amount), unused -> new int[labels])[one.label()]++;
        }
        int[] below = new int[labels];
        int[] above = count(cases, labels);
        int best = 0;
        double least = Double.POSITIVE_INFINITY;
        for (Map.Entry<Integer, int[]> value : byValue.entrySet()) {
            for (int label = 0; label < labels; label++) {
                below[label] += value.getValue()[label];
                above[label] -= value.getValue()[label];
            }
            double left = information(below) + information(above);
            if (left < least) {
                least = left;
                best = value.getKey();
            }
        }
        return best;
    }

    private static Map<String, List<Case>> group(List<Case> cases, Function<UrlFeatures, String> branch) {
        return cases.stream().collect(Collectors.groupingBy(one -> branch.apply(one.features())));
    }

    private static int[] count(List<Case> cases, int labels) {
        int[] counts = new int[labels];
        cases.forEach(one -> counts[one.label()]++);
        return counts;
    }

    /** The entropy of the counts, times their sum. */
    private static double information(int[] counts) {
        double total = Arrays.stream(counts).sum();
        return Arrays.stream(counts)
                .filter(count -> count > 0)
                .mapToDouble(count -> count * Math.log(total / count))
                .sum();
    }

    /** The upper end of the errors to expect of a leaf: exact for a pure one, and otherwise Wilson's bound. */
    private static double pessimisticErrors(int cases, int wrong) {
        if (wrong == 0) {
            return cases * (1 - Math.pow(CONFIDENCE, 1.0 / cases));
        }
        double share = Math.min(1, (wrong + 0.5) / cases);
        double spread = Z * Math.sqrt(share * (1 - share) / cases + Z * Z / (4.0 * cases * cases));
        return cases * (share + Z * Z / (2 * cases) + spread) / (1 + Z * Z / cases);
    }
}
