package dev.perennial.internal.admin.site;

import com.google.common.base.Strings;
import dev.perennial.internal.policy.shape.RuleTable;
import dev.perennial.internal.proto.UrlRule;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Something that a site has learned about its URLs, with the evidence.
 *
 * @param id by which the operator can name it
 * @param held the URLs that it holds back now
 */
public record LearnedRule(
        String id,
        Kind kind,
        String pattern,
        @Nullable String parameter,
        String evidence,
        long held,
        boolean overruled) {
    public enum Kind {
        SHAPE,
        FAMILY,
        PARAMETER,
        CATCH_ALL
    }

    public static LearnedRule of(UrlRule rule) {
        boolean parameter = rule.getKind() == UrlRule.Kind.KIND_PARAMETER;
        return new LearnedRule(
                HexFormat.of().toHexDigits(rule.getId()),
                switch (rule.getKind()) {
                    case KIND_PARAMETER -> Kind.PARAMETER;
                    case KIND_FAMILY -> Kind.FAMILY;
                    case KIND_CATCH_ALL -> Kind.CATCH_ALL;
                    case KIND_SHAPE, UNRECOGNIZED -> Kind.SHAPE;
                },
                rule.getPattern(),
                parameter ? rule.getParameter() : null,
                parameter ? ofParameter(rule) : ofShape(rule),
                rule.getHeld(),
                rule.getOverruled());
    }

    /** What it says, as a sentence without its full stop. */
    public String claim() {
        return switch (kind) {
            case SHAPE -> "URLs like " + pattern + " bring nothing new";
            case FAMILY -> "URLs like " + pattern + " that barren pages lead to bring nothing new";
            case CATCH_ALL -> "The site answers to any URL, so links that repeat from page to page bring nothing new";
            case PARAMETER ->
                (Strings.isNullOrEmpty(parameter) ? "The parameter without a name" : "The parameter " + parameter)
                        + " does not matter on " + (pattern.equals(RuleTable.ANY_PATH) ? "any path" : pattern);
        };
    }

    private static String ofParameter(UrlRule rule) {
        return rule.getSame() + " of " + (rule.getSame() + rule.getDiffering())
                + " pairs of URLs that differ only in it showed the same text, and a fetch without it confirmed that";
    }

    private static String ofShape(UrlRule rule) {
        Map<String, Long> kinds = new LinkedHashMap<>();
        kinds.put("duplicates", rule.getDuplicates());
        kinds.put("views or near-duplicates", rule.getCopies());
        kinds.put("noindex or not canonical", rule.getDisowned());
        String details = kinds.entrySet().stream()
                .filter(kind -> kind.getValue() > 0)
                .map(kind -> kind.getKey() + ": " + kind.getValue())
                .collect(Collectors.joining(", "));
        return rule.getBarren() + " of those fetched had no new content"
                + (details.isEmpty() ? "" : " (" + details + ")") + ", and " + rule.getProductive()
                + " had some or led to it";
    }
}
