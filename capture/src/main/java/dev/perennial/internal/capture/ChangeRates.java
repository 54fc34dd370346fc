package dev.perennial.internal.capture;

import dev.perennial.internal.policy.capture.CaptureCandidate;
import dev.perennial.internal.policy.capture.SitemapRates;
import dev.perennial.internal.policy.predict.RatePredictor;
import dev.perennial.internal.proto.PageRole;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Gives each page its change rate: from its history, else from its sitemap, else predicted from its URL. */
final class ChangeRates {
    enum Source {
        HISTORY,
        SITEMAP,
        PREDICTED,
        ASSUMED
    }

    record Rate(double perSecond, Source source) {
        static final Rate NONE = new Rate(0, Source.ASSUMED);
    }

    // With nothing to learn from, all that is assumed is that pages change more often than their images and styles.
    private static final Rate ASSUMED_PAGE = new Rate(1.0 / Duration.ofDays(7).toSeconds(), Source.ASSUMED);
    private static final Rate ASSUMED_REQUISITE =
            new Rate(1.0 / Duration.ofDays(365).toSeconds(), Source.ASSUMED);

    private final CrawlHistory history;
    private final double slotSeconds;
    private final long now;
    private Optional<RatePredictor> predictor = Optional.empty();

    ChangeRates(CrawlHistory history, double slotSeconds, long now) {
        this.history = history;
        this.slotSeconds = slotSeconds;
        this.now = now;
    }

    /** For the pages known at the start, which teach the predictor. If they are too few, so do the crawl's others. */
    void learnAndAssign(List<CaptureTarget> targets) {
        List<CaptureTarget> unknown = assignKnown(targets);
        List<RatePredictor.Example> examples = targets.stream()
                .filter(target -> target.rate.source() != Source.ASSUMED)
                .map(target -> new RatePredictor.Example(target.url(), target.rate.perSecond()))
                .collect(Collectors.toCollection(ArrayList::new));
        if (examples.size() < RatePredictor.MIN_EXAMPLES) {
            Map<String, Double> sample = history.sampleOfRates();
            examples.forEach(example -> sample.remove(example.url()));
            sample.forEach((url, rate) -> examples.add(new RatePredictor.Example(url, rate)));
        }
        predictor = RatePredictor.train(examples);
        unknown.forEach(this::guess);
    }

    void assign(List<CaptureTarget> targets) {
        assignKnown(targets).forEach(this::guess);
    }

    CaptureCandidate candidateOf(CaptureTarget target) {
        return new CaptureCandidate(target.url(), target.rate.perSecond() * slotSeconds);
    }

    /** Returns the others. */
    private List<CaptureTarget> assignKnown(List<CaptureTarget> targets) {
        Map<String, Double> watched = history.rates(targets.stream().map(CaptureTarget::url));
        List<CaptureTarget> unknown = new ArrayList<>();
        for (CaptureTarget target : targets) {
            Double rate = watched.get(target.url());
            if (rate != null) {
                target.rate = new Rate(rate, Source.HISTORY);
            } else {
                SitemapRates.of(target.link.getHint(), slotSeconds, now)
                        .ifPresentOrElse(
                                hinted -> target.rate = new Rate(hinted, Source.SITEMAP), () -> unknown.add(target));
            }
        }
        return unknown;
    }

    private void guess(CaptureTarget target) {
        target.rate = predictor
                .map(trained -> new Rate(trained.rate(target.url()), Source.PREDICTED))
                .orElse(target.link.getRole() == PageRole.PAGE_ROLE_REQUISITE ? ASSUMED_REQUISITE : ASSUMED_PAGE);
    }
}
