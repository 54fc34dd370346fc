package dev.perennial.internal.policy.estimate;

import static dev.perennial.internal.policy.estimate.RateClasses.COUNT;

import dev.perennial.internal.proto.ChangeModel;
import dev.perennial.internal.proto.SiteModel;

/**
 * What to expect of a page before its own visits say more: the spread of rates on its site, learned by stepwise
 * expectation maximisation, blended with its changefreq as far as those have fitted on that site.
 */
public final class SitePrior {
    /** The share of the prior that stays spread over all classes, so that no rate is ever ruled out. */
    private static final double UNIFORM_SHARE = 0.02;

    /** The comparisons that the shares remember, and those that the even shares of a new site count for. */
    private static final double MEMORY = 300;

    private static final double PRIOR_COMPARISONS = 4;
    private static final double FIRST_DECLARED_FIT = 0.3;
    private static final double DECLARED_STEP = 0.02;

    private SitePrior() {}

    static double[] of(ChangeModel page, SiteModel site) {
        double[] prior = shares(site);
        if (page.getDeclaredPeriodS() > 0) {
            double[] declared = around(page.getDeclaredPeriodS());
            double fit = declaredFit(site);
            for (int k = 0; k < COUNT; k++) {
                prior[k] += fit * (declared[k] - prior[k]);
            }
        }
        return prior;
    }

    /** Each comparison counts by its gap, or the pages visited most would pass for the whole site. */
    public static void learn(SiteModel.Builder next, SiteModel site, ChangeModel page, double gap) {
        if (page.getLikelihood().isEmpty()) {
            return;
        }
        double[] likelihood = RateClasses.decode(page.getLikelihood());
        double[] shares = shares(site);
        double[] posterior = RateClasses.posterior(shares, likelihood);
        boolean first = site.getRateSharesCount() != COUNT;
        double watched = (first ? PRIOR_COMPARISONS * gap : site.getWatchedS() * (1 - 1 / MEMORY)) + gap;
        double step = Math.min(gap / watched, 1 / PRIOR_COMPARISONS);
        next.setWatchedS((float) watched).clearRateShares();
        for (int k = 0; k < COUNT; k++) {
            double share = first ? shares[k] : site.getRateShares(k);
            next.addRateShares((float) Math.max(1e-12, share + step * (posterior[k] - share)));
        }
        if (page.getDeclaredPeriodS() > 0) {
            double fit = declaredFit(site);
            double declared = fit * RateClasses.dot(around(page.getDeclaredPeriodS()), likelihood);
            double fitted = declared / (declared + (1 - fit) * RateClasses.dot(shares, likelihood));
            fit = Math.max(0.01, Math.min(0.95, fit + DECLARED_STEP * (fitted - fit)));
            next.setDeclaredFit((float) (fit - FIRST_DECLARED_FIT));
        }
    }

    /** The share of the site's pages whose changefreq is about right. */
    public static double declaredFit(SiteModel site) {
        return FIRST_DECLARED_FIT + site.getDeclaredFit();
    }

    private static double[] shares(SiteModel site) {
        boolean learned = site.getRateSharesCount() == COUNT;
        double[] shares = new double[COUNT];
        for (int k = 0; k < COUNT; k++) {
            shares[k] = learned ? (1 - UNIFORM_SHARE) * site.getRateShares(k) + UNIFORM_SHARE / COUNT : 1.0 / COUNT;
        }
        return shares;
    }

    /** A bell over the classes next to a period. */
    private static double[] around(double period) {
        double centre = Math.log(1 / period / RateClasses.RATES[0]) / Math.log(RateClasses.RATIO);
        centre = Math.max(0, Math.min(COUNT - 1, centre));
        double[] bell = new double[COUNT];
        double total = 0;
        for (int k = 0; k < COUNT; k++) {
            bell[k] = Math.max(0, 2 - Math.abs(k - centre));
            total += bell[k];
        }
        for (int k = 0; k < COUNT; k++) {
            bell[k] /= total;
        }
        return bell;
    }
}
