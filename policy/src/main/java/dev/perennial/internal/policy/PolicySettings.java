package dev.perennial.internal.policy;

import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.settings.SettingLevel;
import dev.perennial.internal.core.settings.ValueParsers;
import dev.perennial.internal.policy.longevity.LongevityPolicy;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** The settings of revisit planning, besides the budget and the limits on intervals. */
public final class PolicySettings {
    /** A value for the URLs in which a pattern is found. */
    public record Rule<T>(Pattern pattern, T value) {}

    public static final Setting<RevisitAim> AIM = Setting.of(
            SettingLevel.COLLECTION,
            "aim",
            "AIM",
            "freshness",
            ValueParsers.oneOf(RevisitAim.class),
            "What revisits are spent on: freshness, age, versions or longevity.");
    public static final Setting<EstimatorChoice> ESTIMATOR = Setting.of(
            SettingLevel.COLLECTION,
            "estimator",
            "NAME",
            "combined",
            ValueParsers.oneOf(EstimatorChoice.class),
            "How change rates are learned: combined, four-number, bias-reduced, likelihood, last-modified or bayesian.");
    public static final Setting<List<Rule<Float>>> WEIGHTS = Setting.repeated(
            SettingLevel.COLLECTION,
            "weight",
            "REGEX=WEIGHT",
            text -> rule(text, "/news/=5", PolicySettings::weight),
            "Importance of pages whose URL matches, against 1 for others. The first match counts.");
    public static final Setting<List<Rule<Duration>>> INTERVALS = Setting.repeated(
            SettingLevel.COLLECTION,
            "interval",
            "REGEX=DURATION",
            text -> rule(text, "/status$=5m", ValueParsers::positiveDuration),
            "Fixed time between visits to pages whose URL matches. The first match counts.");
    public static final Setting<LongevityPolicy.Method> LONGEVITY_METHOD = Setting.of(
            SettingLevel.COLLECTION,
            "longevity-method",
            "METHOD",
            "curve",
            ValueParsers.oneOf(LongevityPolicy.Method.class),
            "How the longevity aim times visits: curve (fits a model of churn or scroll) or bounds (assumes none).");
    public static final Setting<Integer> LONGEVITY_RISK = Setting.of(
            SettingLevel.COLLECTION,
            "longevity-risk",
            "N",
            "100",
            ValueParsers.integer(1, 1_000_000),
            "With the longevity aim, the most that one wait may lose, in multiples of what a fetch is worth.");

    public static final List<Setting<?>> ALL =
            List.of(AIM, ESTIMATOR, WEIGHTS, INTERVALS, LONGEVITY_METHOD, LONGEVITY_RISK);

    private PolicySettings() {}

    static <T> Optional<T> firstMatch(List<Rule<T>> rules, String url) {
        return rules.stream()
                .filter(rule -> rule.pattern().matcher(url).find())
                .findFirst()
                .map(Rule::value);
    }

    private static <T> Rule<T> rule(String text, String example, Function<String, T> reader) {
        int split = text.lastIndexOf('=');
        if (split < 1) {
            throw new InputException("'" + text + "' is not a pattern and a value, such as " + example);
        }
        String pattern = text.substring(0, split);
        try {
            return new Rule<>(Pattern.compile(pattern), reader.apply(text.substring(split + 1)));
        } catch (PatternSyntaxException e) {
            throw new InputException("'" + pattern + "' is not a regular expression: " + e.getDescription(), e);
        }
    }

    private static float weight(String text) {
        if (text.strip().matches("\\d{1,7}(\\.\\d{1,9})?")) {
            float weight = Float.parseFloat(text);
            if (weight > 0 && weight <= 1e6) {
                return weight;
            }
        }
        throw new InputException("'" + text + "' is not a weight above 0 and up to 1000000");
    }
}
