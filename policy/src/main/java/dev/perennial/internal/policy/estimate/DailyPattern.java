package dev.perennial.internal.policy.estimate;

import com.google.protobuf.ByteString;
import dev.perennial.internal.proto.ChangeModel;
import dev.perennial.internal.proto.VisitEvidence;

/**
 * How much busier or quieter than usual a page is at each time of day. Only a page that is visited many times a day can
 * show this, and only such a page keeps it: one signed byte for every two hours, the log of a factor on its rate.
 */
public final class DailyPattern {
    private static final int SLOTS = 12;
    private static final double SLOT = 7200;
    private static final double STEPS_PER_NAT = 32;

    /** Longer gaps blur the slots. After a much longer one the page has slowed down, and the pattern is dropped. */
    private static final double MAX_INFORMATIVE_GAP = 1.5 * SLOT;

    private static final double MAX_KEPT_GAP = SLOTS * SLOT;

    /** Until then the rate itself is being learned, and its errors would be put down to the time of day. */
    private static final double MIN_WATCHED = SLOTS * SLOT;

    private static final double LEARNING_RATE = 0.15;

    private DailyPattern() {}

    /** The mean factor on the page's rate over some seconds from a moment, in epoch seconds. */
    public static double activity(ChangeModel model, double from, double length) {
        ByteString pattern = model.getDailyPattern();
        if (pattern.size() != SLOTS) {
            return 1;
        }
        double[] shares = shares(from, length);
        double activity = 0;
        for (int slot = 0; slot < SLOTS; slot++) {
            activity += shares[slot] == 0 ? 0 : shares[slot] * Math.exp(pattern.byteAt(slot) / STEPS_PER_NAT);
        }
        return activity;
    }

    /** A gradient step: the slots of a gap move by how far its visit surprised, and the others make up for it. */
    public static ByteString learn(ChangeModel model, double from, VisitEvidence visit) {
        ByteString pattern = model.getDailyPattern();
        if (visit.getGapS() > MAX_INFORMATIVE_GAP || model.getWatchedS() < MIN_WATCHED) {
            return visit.getGapS() > MAX_KEPT_GAP ? ByteString.EMPTY : pattern;
        }
        double step = LEARNING_RATE * STEPS_PER_NAT * ((visit.getChanged() ? 1 : 0) - visit.getExpected());
        double[] logs = shares(from, visit.getGapS());
        double mean = 0;
        for (int slot = 0; slot < SLOTS; slot++) {
            logs[slot] = logs[slot] * step + (pattern.size() == SLOTS ? pattern.byteAt(slot) : 0);
            mean += logs[slot] / SLOTS;
        }
        byte[] learned = new byte[SLOTS];
        for (int slot = 0; slot < SLOTS; slot++) {
            learned[slot] = (byte) Math.max(-96, Math.min(96, Math.round(logs[slot] - mean)));
        }
        return ByteString.copyFrom(learned);
    }

    /** How a stretch of time, or its first day, is spread over the slots. */
    private static double[] shares(double from, double length) {
        double[] shares = new double[SLOTS];
        double start = from / SLOT;
        double end = start + Math.max(1e-3, Math.min(SLOTS, length / SLOT));
        for (long slot = (long) start; slot < end; slot++) {
            shares[Math.floorMod(slot, SLOTS)] +=
                    (Math.min(end, slot + 1.0) - Math.max(start, (double) slot)) / (end - start);
        }
        return shares;
    }
}
