package dev.perennial.internal.policy.shape;

import dev.perennial.internal.core.url.UrlParameters;
import dev.perennial.internal.proto.LinkTrace;
import dev.perennial.internal.proto.SiteRules;
import dev.perennial.internal.proto.UrlRule;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Consumer;

/**
 * The rules of one site, in a table of fixed size.
 *
 * <p>A shape runs up a debt with each barren page, and one productive page clears it, as does a link that leads to one.
 * A shape whose debt reaches its limit holds its URLs back. A parameter is dropped once pairs of URLs suggest that it
 * does not matter and a fetch without it has confirmed that (Bar-Yossef, Keidar and Schonfeld, Do Not Crawl in the
 * DUST, 2007).
 */
public final class RuleTable {
    /** The pattern of a parameter's rule for the whole site. */
    public static final String ANY_PATH = "/...";

    private static final int MAX_RULES = 128;

    private static final int DEBT_LIMIT = 60;
    /** The limit grows by as much again with so many productive pages, so a long run survives a longer gap. */
    private static final double PAGES_PER_LIMIT = 50;

    private static final int MAX_FAMILY_COST = 3;
    private static final int FAMILY_CREDIT = 12;
    /** The first page of any shape looks new, for its labels. */
    private static final int PROVEN = 2;

    private static final int SAME_PER_DIFFERING = 10;
    private static final int MAX_VERIFICATIONS = 3;

    private static final int CATCH_ALL = id(UrlRule.Kind.KIND_CATCH_ALL, ANY_PATH, "");

    private final SiteRules.Builder site;

    public RuleTable(SiteRules.Builder site) {
        this.site = site;
    }

    /** Whether the rule holds back the URLs that it covers. */
    public static boolean holds(UrlRule rule) {
        if (rule.getOverruled()) {
            return false;
        }
        if (rule.getKind() == UrlRule.Kind.KIND_PARAMETER) {
            return rule.getVerified() >= (rule.getPattern().equals(ANY_PATH) ? PROVEN : 1) && agrees(rule);
        }
        return rule.getDebt()
                >= DEBT_LIMIT
                        * (rule.getKind() == UrlRule.Kind.KIND_FAMILY
                                ? 1
                                : 1 + Math.floor(rule.getProductive() / PAGES_PER_LIMIT));
    }

    public UrlShape shapeOf(String url) {
        return UrlShape.of(url, site);
    }

    public static int idOf(UrlShape shape) {
        return id(UrlRule.Kind.KIND_SHAPE, shape.pattern(), "");
    }

    /** The index of a rule, or -1. */
    public int indexOf(int id) {
        for (int i = 0; i < site.getRulesCount(); i++) {
            if (site.getRules(i).getId() == id) {
                return i;
            }
        }
        return -1;
    }

    /** The index of the rule that holds a URL back, or -1. */
    public int holderOf(UrlShape shape, LinkTrace trace) {
        if (!site.getHolding() || site.getOverruled()) {
            return -1;
        }
        List<UrlRule> rules = new ArrayList<>();
        for (UrlParameters.Parameter one : shape.url().parameters()) {
            UrlRule onPath = get(id(UrlRule.Kind.KIND_PARAMETER, shape.path(), one.name()));
            rules.add(onPath);
            if (UrlParameters.isOpaque(one.value()) && onPath.getDiffering() == 0) {
                rules.add(get(id(UrlRule.Kind.KIND_PARAMETER, ANY_PATH, one.name())));
            }
        }
        UrlRule own = get(idOf(shape));
        rules.add(own);
        if (own.getProductive() < PROVEN && trace.getRepeated()) {
            rules.add(get(CATCH_ALL));
        }
        if (own.getProductive() < PROVEN && FirstFetch.isSuspect(shape, trace)) {
            rules.add(get(id(UrlRule.Kind.KIND_FAMILY, shape.family(), "")));
            // Filters and sort orders make a new shape of each combination, and inherit from the page that offers them.
            if (shape.parameters() >= 2 && trace.getViaCount() > 0) {
                rules.add(get(trace.getVia(0)));
            }
        }
        return rules.stream().anyMatch(UrlRule::getOverruled)
                ? -1
                : rules.stream()
                        .filter(RuleTable::holds)
                        .findFirst()
                        .map(rule -> indexOf(rule.getId()))
                        .orElse(-1);
    }

    /** Learns from a first fetch, and returns whether it spoke against its shape. */
    public boolean learn(UrlShape shape, LinkTrace trace, FirstFetch fetch) {
        site.setClock(site.getClock() + 1);
        int cost = fetch.cost(shape, trace);
        note(UrlRule.Kind.KIND_SHAPE, shape.pattern(), fetch, cost);
        if (FirstFetch.isSuspect(shape, trace)) {
            note(UrlRule.Kind.KIND_FAMILY, shape.family(), fetch, Math.min(cost, MAX_FAMILY_COST));
        }
        if (trace.getRepeated() && indexOf(CATCH_ALL) >= 0) {
            note(UrlRule.Kind.KIND_CATCH_ALL, ANY_PATH, fetch, MAX_FAMILY_COST);
        }
        if (fetch == FirstFetch.PRODUCTIVE) {
            for (int via : trace.getViaList()) {
                if (via != idOf(shape)) {
                    edit(indexOf(via), RuleTable::credit);
                }
            }
        }
        return cost > 0;
    }

    /**
     * Notes that another value of a parameter gave the same text. Returns the id of its rule if a fetch without the
     * parameter should now verify that.
     */
    public OptionalInt sameText(UrlShape shape, String parameter, long textHash) {
        boolean opaque = shape.url().hasOpaque(parameter);
        edit(
                UrlRule.Kind.KIND_PARAMETER,
                ANY_PATH,
                parameter,
                rule -> rule.setSame(rule.getSame() + 1).setPattern(ANY_PATH).setParameter(parameter));
        // One text for several values may be a page that says "no such item".
        int index = edit(
                UrlRule.Kind.KIND_PARAMETER,
                shape.path(),
                parameter,
                rule -> rule.setPattern(shape.path())
                        .setParameter(parameter)
                        .setSupported(rule.getSupported()
                                || opaque
                                || (rule.getSame() > 0 && rule.getFirstText() != textHash))
                        .setFirstText(textHash)
                        .setSame(rule.getSame() + 1));
        UrlRule rule = index < 0 ? UrlRule.getDefaultInstance() : site.getRules(index);
        if (!rule.getSupported()
                || rule.getVerified() > 0
                || rule.getVerifications() >= MAX_VERIFICATIONS
                || !agrees(rule)) {
            return OptionalInt.empty();
        }
        edit(index, asked -> asked.setVerifications(asked.getVerifications() + 1));
        return OptionalInt.of(rule.getId());
    }

    public void otherText(UrlShape shape, String parameter) {
        for (String path : List.of(shape.path(), ANY_PATH)) {
            edit(UrlRule.Kind.KIND_PARAMETER, path, parameter, rule -> rule.setDiffering(rule.getDiffering() + 1));
        }
    }

    /** Notes that the site has answered 200 for a made-up URL, after so many pages that were alike. */
    public void answersToAnything(int alike) {
        edit(
                UrlRule.Kind.KIND_CATCH_ALL,
                ANY_PATH,
                "",
                rule -> rule.setPattern(ANY_PATH)
                        .setBarren(rule.getBarren() + alike)
                        .setDebt(Math.max(rule.getDebt(), DEBT_LIMIT)));
    }

    /** Takes in what a URL showed without the rule's parameter. */
    public void verified(int id, boolean sameText) {
        UrlRule rule = get(id);
        if (!sameText) {
            edit(indexOf(id), refuted -> refuted.setDiffering(refuted.getDiffering() + 1));
        } else if (rule.getId() != 0 && rule.getVerified() == 0) {
            edit(indexOf(id), confirmed -> confirmed.setVerified(1));
            edit(
                    indexOf(id(UrlRule.Kind.KIND_PARAMETER, ANY_PATH, rule.getParameter())),
                    wide -> wide.setVerified(wide.getVerified() + 1));
        }
    }

    /** Changes the rule at an index, unless that is -1. */
    public void edit(int index, Consumer<UrlRule.Builder> change) {
        if (index >= 0) {
            UrlRule.Builder builder = site.getRules(index).toBuilder().setUsed(site.getClock());
            change.accept(builder);
            UrlRule rule = builder.build();
            boolean holds = holds(rule);
            site.setRules(
                            index,
                            holds || rule.getMet() == 0
                                    ? rule
                                    : builder.clearMet().build())
                    .setHolding(site.getHolding() || holds);
        }
    }

    /** The default instance if there is no such rule. */
    public UrlRule get(int id) {
        int index = indexOf(id);
        return index < 0 ? UrlRule.getDefaultInstance() : site.getRules(index);
    }

    private static boolean agrees(UrlRule rule) {
        return rule.getSame() >= (long) SAME_PER_DIFFERING * rule.getDiffering();
    }

    private void note(UrlRule.Kind kind, String pattern, FirstFetch fetch, int cost) {
        edit(kind, pattern, "", rule -> {
            if (fetch == FirstFetch.PRODUCTIVE) {
                credit(rule);
                return;
            }
            rule.setBarren(rule.getBarren() + 1);
            if (cost > 0) {
                rule.setPattern(pattern)
                        .setDebt(rule.getDebt()
                                + Math.max(
                                        1,
                                        cost
                                                / (kind == UrlRule.Kind.KIND_FAMILY
                                                        ? 1
                                                        : Math.max(1f, rule.getProductive() - 1f))));
            }
            switch (fetch) {
                case DUPLICATE, REDIRECT_TO_KNOWN -> rule.setDuplicates(rule.getDuplicates() + 1);
                case COPY, VIEW -> rule.setCopies(rule.getCopies() + 1);
                case DISOWNED -> rule.setDisowned(rule.getDisowned() + 1);
                default -> {}
            }
        });
    }

    /** A family is a mixture, so one good page does not clear it. */
    private static void credit(UrlRule.Builder rule) {
        rule.setProductive(rule.getProductive() + 1)
                .setDebt(
                        rule.getKind() == UrlRule.Kind.KIND_FAMILY
                                ? Math.max(0, Math.min(rule.getDebt(), DEBT_LIMIT + FAMILY_CREDIT / 2f) - FAMILY_CREDIT)
                                : 0);
    }

    private int edit(UrlRule.Kind kind, String pattern, String parameter, Consumer<UrlRule.Builder> change) {
        int id = id(kind, pattern, parameter);
        int index = indexOf(id);
        if (index < 0) {
            index = add(UrlRule.newBuilder().setId(id).setKind(kind).build());
        }
        edit(index, change);
        return index;
    }

    /** In a full table it replaces the rule that was used least lately, among those that nothing depends on. */
    private int add(UrlRule rule) {
        if (site.getRulesCount() < MAX_RULES) {
            site.addRules(rule);
            return site.getRulesCount() - 1;
        }
        int oldest = -1;
        for (int i = 0; i < MAX_RULES; i++) {
            UrlRule other = site.getRules(i);
            if (other.getHeld() == 0
                    && !other.getOverruled()
                    && (oldest < 0 || worth(other) < worth(site.getRules(oldest)))) {
                oldest = i;
            }
        }
        if (oldest >= 0) {
            site.setRules(oldest, rule);
        }
        return oldest;
    }

    /** A flood of shapes with one URL each must not push out those that have proved themselves. */
    private static long worth(UrlRule rule) {
        return rule.getUsed() + MAX_RULES * Math.min(rule.getProductive(), MAX_RULES);
    }

    private static int id(UrlRule.Kind kind, String pattern, String parameter) {
        int id = (31 * pattern.hashCode() + parameter.hashCode()) * 0x9e3779b1 + kind.getNumber();
        return id == 0 ? 1 : id;
    }
}
