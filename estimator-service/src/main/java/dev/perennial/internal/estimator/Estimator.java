package dev.perennial.internal.estimator;

import dev.perennial.internal.archive.index.VersionIndex;
import dev.perennial.internal.bus.Envelope;
import dev.perennial.internal.bus.Outlet;
import dev.perennial.internal.bus.Stage;
import dev.perennial.internal.core.url.PageUrls;
import dev.perennial.internal.policy.Price;
import dev.perennial.internal.policy.SharedPlan;
import dev.perennial.internal.proto.Observation;
import dev.perennial.internal.proto.Outcome;
import dev.perennial.internal.proto.SchedulerMessage;
import dev.perennial.internal.store.Store;
import dev.perennial.internal.store.views.Statuses;
import java.time.InstantSource;
import java.util.List;

/**
 * Turns observations into outcomes. A visit is in the version index before its outcome is sent, so whoever follows an
 * event finds the version that it tells of.
 */
public final class Estimator implements Stage<Observation> {
    private final Estimation estimation;
    private final SharedPlan plan;
    private final VersionIndex index;
    private final SharedRanking ranking;

    public Estimator(Store store, EstimatorCollectionConfig collection, InstantSource clock) {
        estimation = new Estimation(collection.revisits());
        Statuses statuses = new Statuses(store);
        plan = new SharedPlan(collection.pricing(), statuses::all, statuses::controls, clock);
        index = new VersionIndex(store);
        ranking = new SharedRanking(store, collection.revisits().intervals().min(), clock);
    }

    @Override
    public void handle(List<Observation> batch, Outlet outlet) {
        Price current = plan.current().price();
        SearchBatch search = ranking.begin(batch);
        List<Estimation.Result> results =
                batch.stream().map(seen -> estimation.of(seen, current, search)).toList();
        List<Envelope<SchedulerMessage>> outcomes =
                results.stream().map(result -> addressed(result.outcome())).toList();
        index.record(results.stream().map(Estimation.Result::entry).toList());
        ranking.record(search);
        outlet.sendAll(outcomes);
    }

    private static Envelope<SchedulerMessage> addressed(Outcome outcome) {
        return Envelope.toOwnerOf(
                PageUrls.hostOf(outcome.getPage().getUrl()),
                SchedulerMessage.newBuilder().setOutcome(outcome).build());
    }
}
