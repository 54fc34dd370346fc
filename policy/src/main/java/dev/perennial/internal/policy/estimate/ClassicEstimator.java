package dev.perennial.internal.policy.estimate;

import dev.perennial.internal.proto.ChangeModel;
import dev.perennial.internal.proto.History;
import dev.perennial.internal.proto.SiteModel;

/** The estimators from the literature. Each gives one rate from the page's own latest visits. */
public enum ClassicEstimator implements RateEstimator {
    FOUR_NUMBER,
    BIAS_REDUCED,
    LIKELIHOOD,
    LAST_MODIFIED,
    BAYESIAN;

    /** Older visits are forgotten, which is how these follow drift. */
    private static final int WINDOW = 20;

    private static final double DAY = 86_400;
    private static final BayesianClasses CLASSES =
            new BayesianClasses(1 / (365 * DAY), 1 / (30 * DAY), 1 / (7 * DAY), 1 / DAY, 1 / 3600.0, 1 / 60.0, 1);
    private static final RateEstimator BEFORE_ANY_VISIT = new CombinedEstimator();

    @Override
    public void update(ChangeModel.Builder model, VisitComparison comparison, SiteModel site) {
        History before = model.getHistory();
        History.Builder history = before.toBuilder()
                .clearGapsS()
                .addAllGapsS(before.getGapsSList()
                        .subList(Math.max(0, before.getGapsSCount() + 1 - WINDOW), before.getGapsSCount()))
                .addGapsS((float) (comparison.changed() ? comparison.gap() : -comparison.gap()));
        if (this == BAYESIAN) {
            history.clearClassProbabilities()
                    .addAllClassProbabilities(CLASSES.update(before.getClassProbabilitiesList(), comparison));
        } else if (this == LAST_MODIFIED) {
            addDated(history, comparison);
        }
        model.setHistory(history);
    }

    @Override
    public RateDistribution distribution(ChangeModel model, SiteModel site) {
        if (model.getHistory().getGapsSCount() == 0) {
            return BEFORE_ANY_VISIT.distribution(model, site);
        }
        // All of them give 0 for a page not yet seen to change, which would park it at the longest interval.
        return RateDistribution.of(Math.max(rate(model.getHistory()), 0.5 / model.getWatchedS()));
    }

    /** The estimate as published, in changes a second. */
    public double rate(History history) {
        VisitGaps gaps = VisitGaps.of(history);
        return switch (this) {
            case FOUR_NUMBER -> gaps.fourNumber();
            case BIAS_REDUCED -> gaps.biasReduced();
            case LIKELIHOOD -> gaps.maximumLikelihood();
            case LAST_MODIFIED -> history.getDatedVisits() < 2 ? gaps.maximumLikelihood() : datedRate(history);
            case BAYESIAN ->
                history.getClassProbabilitiesCount() == 0
                        ? gaps.maximumLikelihood()
                        : CLASSES.rate(history.getClassProbabilitiesList());
        };
    }

    private static void addDated(History.Builder history, VisitComparison comparison) {
        if (comparison.sinceModified().isEmpty()) {
            history.clearDatedVisits().clearDatedChanges().clearDatedExposureS();
            return;
        }
        if (history.getDatedVisits() == 2 * WINDOW) {
            history.setDatedVisits(WINDOW)
                    .setDatedChanges((history.getDatedChanges() + 1) / 2)
                    .setDatedExposureS(history.getDatedExposureS() / 2);
        }
        double since = comparison.sinceModified().getAsDouble();
        history.setDatedVisits(history.getDatedVisits() + 1)
                .setDatedChanges(history.getDatedChanges() + (since < comparison.gap() ? 1 : 0))
                .setDatedExposureS((float) (history.getDatedExposureS() + Math.min(since, comparison.gap())));
    }

    private static double datedRate(History history) {
        double visits = history.getDatedVisits();
        double changes = history.getDatedChanges();
        double corrected = changes == 0 ? 0 : changes - 1 - changes / (visits * Math.log(1 - changes / visits));
        return corrected / history.getDatedExposureS();
    }
}
