package dev.perennial.internal.policy.discovery;

import dev.perennial.internal.proto.Inflow;
import dev.perennial.internal.proto.Link;
import dev.perennial.internal.proto.PageRole;

/** Keeps an {@link Inflow}: each fetch lets a mean fade, and each URL that a fetch adds raises it. */
public final class NewUrlRates {
    /** In fetches. The price allows for the first mean, and must not swing with every discovery. */
    private static final double REVISIT_MEMORY = 1000;

    private static final double FIRST_FETCH_MEMORY = 200;

    private NewUrlRates() {}

    public static void added(Inflow.Builder inflow, Link link) {
        if (link.getTrail().getHops() == 1) {
            inflow.setPerRevisit(inflow.getPerRevisit() + 1 / REVISIT_MEMORY);
        } else if (link.getRole() != PageRole.PAGE_ROLE_SEED) {
            inflow.setPerFirstFetch(inflow.getPerFirstFetch() + 1 / FIRST_FETCH_MEMORY);
        }
    }

    public static void fetched(Inflow.Builder inflow, boolean first) {
        if (first) {
            inflow.setPerFirstFetch(faded(inflow.getPerFirstFetch(), FIRST_FETCH_MEMORY));
        } else {
            inflow.setPerRevisit(faded(inflow.getPerRevisit(), REVISIT_MEMORY));
        }
    }

    private static double faded(double mean, double memory) {
        return mean < 1e-9 ? 0 : mean * (1 - 1 / memory);
    }
}
