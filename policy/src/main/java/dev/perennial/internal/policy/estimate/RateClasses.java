package dev.perennial.internal.policy.estimate;

import com.google.protobuf.ByteString;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The change rates that the default estimator tells apart. Their number and values are part of the stored format. */
final class RateClasses {
    static final int COUNT = 26;
    static final double RATIO = 2.5;

    /** Changes a second, from once in 30 years to nine a second. */
    static final double[] RATES = IntStream.range(0, COUNT)
            .mapToDouble(k -> 1e-9 * Math.pow(RATIO, k))
            .toArray();

    // A value from 2^-31 to 1 is stored as 5 bits of its float exponent and 11 of its fraction.
    private static final int ONE = Float.floatToIntBits(1);
    private static final int DROPPED_BITS = 12;

    private RateClasses() {}

    static double[] decode(ByteString likelihood) {
        double[] values = new double[COUNT];
        if (likelihood.size() != 2 * COUNT) {
            Arrays.fill(values, 1);
            return values;
        }
        for (int k = 0; k < COUNT; k++) {
            int code = (likelihood.byteAt(2 * k) & 0xff) << 8 | (likelihood.byteAt(2 * k + 1) & 0xff);
            values[k] = Float.intBitsToFloat(ONE - (code << DROPPED_BITS));
        }
        return values;
    }

    /** Keeps only the ratios between the values. */
    static ByteString encode(double[] values) {
        double largest = Double.MIN_NORMAL;
        for (double value : values) {
            largest = Math.max(largest, value);
        }
        byte[] bytes = new byte[2 * COUNT];
        for (int k = 0; k < COUNT; k++) {
            int below = ONE - Float.floatToIntBits((float) (values[k] / largest));
            int code = Math.min(0xffff, (below + (1 << (DROPPED_BITS - 1))) >> DROPPED_BITS);
            bytes[2 * k] = (byte) (code >> 8);
            bytes[2 * k + 1] = (byte) code;
        }
        return ByteString.copyFrom(bytes);
    }

    static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int k = 0; k < COUNT; k++) {
            sum += a[k] * b[k];
        }
        return sum;
    }

    /** Bayes' rule. */
    static double[] posterior(double[] prior, double[] likelihood) {
        double total = dot(prior, likelihood);
        double[] posterior = new double[COUNT];
        for (int k = 0; k < COUNT; k++) {
            posterior[k] = prior[k] * likelihood[k] / total;
        }
        return posterior;
    }
}
