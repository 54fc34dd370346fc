package dev.perennial.internal.policy.estimate;

import static dev.perennial.internal.policy.estimate.RateClasses.COUNT;
import static dev.perennial.internal.policy.estimate.RateClasses.RATES;

import dev.perennial.internal.proto.ChangeModel;
import dev.perennial.internal.proto.SiteModel;

/**
 * The default: the exact likelihood of irregular visits, sharpened by dates where they are credible, over Bayesian
 * classes whose prior is the site's. The page keeps only its likelihood, so what the site learns later still reaches it.
 */
public final class CombinedEstimator implements RateEstimator {
    /** The chance, at each visit, that the page takes on any new rate. It is doubled after a change. */
    private static final double JUMP = 0.005;

    /** The chance that it moves to the class on one side. */
    private static final double CREEP = 0.02;

    @Override
    public void update(ChangeModel.Builder model, VisitComparison comparison, SiteModel site) {
        double[] likelihood = RateClasses.decode(model.getLikelihood());
        double[] prior = SitePrior.of(model.build(), site);
        double trust = model.getClaimedMs() == 0 ? 0 : SitemapTrust.trust(site);
        for (int k = 0; k < COUNT; k++) {
            likelihood[k] = likelihood[k] * chance(comparison, RATES[k], trust) + Double.MIN_NORMAL;
        }
        double jump = comparison.changed() ? 2 * JUMP : JUMP;
        double total = RateClasses.dot(prior, likelihood);
        double[] drifted = new double[COUNT];
        for (int k = 0; k < COUNT; k++) {
            double beside = likelihood[Math.max(0, k - 1)] + likelihood[Math.min(COUNT - 1, k + 1)];
            drifted[k] = (1 - jump) * ((1 - 2 * CREEP) * likelihood[k] + CREEP * beside) / total + jump;
        }
        model.setLikelihood(RateClasses.encode(drifted));
    }

    @Override
    public RateDistribution distribution(ChangeModel model, SiteModel site) {
        double[] posterior =
                RateClasses.posterior(SitePrior.of(model, site), RateClasses.decode(model.getLikelihood()));
        return new RateDistribution(RATES, posterior, 1);
    }

    private static double chance(VisitComparison seen, double rate, double trust) {
        double r = rate * seen.gap();
        double changed = PoissonModel.changed(r);
        if (!seen.changed()) {
            return 1 - changed;
        }
        // A visit that a sitemap prompted always finds a change; what it shows is how long that one took to come.
        double undated = trust * r * (1 - changed) + (1 - trust) * changed;
        if (seen.sinceModified().isEmpty() || trust > 0) {
            return undated;
        }
        return r * Math.exp(-rate * seen.sinceModified().getAsDouble());
    }
}
