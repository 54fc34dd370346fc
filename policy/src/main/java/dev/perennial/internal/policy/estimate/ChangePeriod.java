package dev.perennial.internal.policy.estimate;

import com.google.protobuf.ByteString;
import dev.perennial.internal.proto.ChangeModel;
import java.util.Optional;

/**
 * A period and phase at which a page changes, as pages made by cron jobs do: it can change once in each period, at
 * about the same point of it. A visit just after that point is fresh for most of a period, however often the page
 * changes.
 *
 * <p>A page that changes often keeps a score for each usual period and each twelfth of it: the log of how much better
 * that period and phase have predicted its visits than changes at random have.
 *
 * @param period in seconds, as is the phase
 * @param phase the start of the window in which changes come, within a period counted from the epoch
 */
public record ChangePeriod(double period, double phase) {
    private static final double[] PERIODS = {300, 600, 900, 1200, 1800, 3600, 21_600, 43_200, 86_400, 604_800};
    private static final int PHASES = 12;

    /** The part of a period within which its change comes. */
    public static final double WINDOW = 2.0 / PHASES;

    /** The share of changes allowed outside the window. */
    private static final double OUTSIDE_WINDOW_SHARE = 0.05;

    private static final double MAX_CHANCE = 0.97;
    private static final int MIN_CHANGES = 3;

    /** Scores are signed bytes. Their limits let a period be accepted or dropped within a few informative visits. */
    private static final double STEPS_PER_NAT = 8;

    private static final int ACCEPT_SCORE = 56;
    private static final int MAX_SCORE = 120;
    private static final int MIN_SCORE = -32;

    /** The period that the page has proved to follow. */
    public static Optional<ChangePeriod> of(ChangeModel model) {
        ByteString scores = model.getRhythmScores();
        int best = -1;
        int highest = ACCEPT_SCORE;
        for (int i = 0; i < scores.size(); i++) {
            if (scores.byteAt(i) > highest) {
                highest = scores.byteAt(i);
                best = i;
            }
        }
        return best < 0 ? Optional.empty() : Optional.of(candidate(best));
    }

    /**
     * Scores a visit.
     *
     * @param distribution of the page's rate before the visit
     * @param end the visit's time in epoch seconds
     */
    public static ByteString score(ChangeModel model, RateDistribution distribution, VisitComparison seen, double end) {
        ByteString before = model.getRhythmScores();
        double atRandom = Math.min(MAX_CHANCE, distribution.changed(seen.gap()));
        if (before.isEmpty() && (model.getChanges() < MIN_CHANGES || atRandom < 0.3)) {
            return before;
        }
        double[] scores = new double[PERIODS.length * PHASES];
        double highest = MIN_SCORE;
        for (int p = 0; p < PERIODS.length; p++) {
            // A gap of many periods says nothing about where in them a change comes.
            boolean informative = seen.gap() < 3 * PERIODS[p];
            double each = informative ? Math.min(MAX_CHANCE, distribution.changed(PERIODS[p])) : 0;
            for (int i = p * PHASES; i < (p + 1) * PHASES; i++) {
                scores[i] = before.size() == scores.length ? before.byteAt(i) : 0;
                if (informative) {
                    double chance = Math.min(MAX_CHANCE, candidate(i).chance(end - seen.gap(), end, each));
                    double ratio = seen.changed() ? chance / atRandom : (1 - chance) / (1 - atRandom);
                    scores[i] += STEPS_PER_NAT * Math.log(ratio);
                }
                highest = Math.max(highest, scores[i]);
            }
        }
        if (atRandom < 0.05 && highest <= ACCEPT_SCORE) {
            return ByteString.EMPTY;
        }
        byte[] bytes = new byte[scores.length];
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = (byte) Math.max(MIN_SCORE, Math.round(scores[i] - Math.max(0, highest - MAX_SCORE)));
        }
        return ByteString.copyFrom(bytes);
    }

    /** The seconds from a moment to the end of the next window that had not mostly passed by then. */
    public double untilWindowEnds(double time) {
        double ends = phase + WINDOW * period;
        return (Math.floor((time - ends) / period + WINDOW / 3) + 1) * period + ends - time;
    }

    private static ChangePeriod candidate(int index) {
        double period = PERIODS[index / PHASES];
        return new ChangePeriod(period, period * (index % PHASES) / PHASES);
    }

    private double chance(double from, double to, double perWindow) {
        double windows = windowsBy(to) - windowsBy(from);
        double none = 1 - perWindow * (windows % 1);
        for (int whole = 1; whole <= windows; whole++) {
            none *= 1 - perWindow;
        }
        return 1 - none * (1 - OUTSIDE_WINDOW_SHARE * perWindow * Math.min(1, (to - from) / period));
    }

    private double windowsBy(double time) {
        double periods = (time - phase) / period;
        double whole = Math.floor(periods);
        return whole + Math.min(1, (periods - whole) / WINDOW);
    }
}
