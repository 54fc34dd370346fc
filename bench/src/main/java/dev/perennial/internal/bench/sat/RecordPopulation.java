package dev.perennial.internal.bench.sat;

import com.google.protobuf.ByteString;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.SplittableRandom;

/** Records of 200 bytes that do not compress, each beginning with its due time and its interval. */
final class RecordPopulation {
    private static final int RECORD_BYTES = 200;

    private final long[] counts;
    private final double[] visits;
    private final SplittableRandom random = new SplittableRandom(2011);

    RecordPopulation(IntervalMix intervalMix, long records, int longest) {
        counts = intervalMix.cumulativeCounts(records, longest);
        visits = new double[longest + 1];
        for (int interval = 1; interval <= longest; interval++) {
            visits[interval] = visits[interval - 1] + (double) (counts[interval] - counts[interval - 1]) / interval;
        }
    }

    long size() {
        return counts[counts.length - 1];
    }

    double visitsPerUnit() {
        return visits[visits.length - 1];
    }

    /** A record that is first due at a random moment within its interval. */
    ByteString record(long number) {
        int interval = 1;
        for (int high = counts.length - 1; interval < high; ) {
            int middle = (interval + high) >>> 1;
            if (counts[middle] > number) {
                high = middle;
            } else {
                interval = middle + 1;
            }
        }
        byte[] bytes = new byte[RECORD_BYTES];
        random.nextBytes(bytes);
        ByteBuffer.wrap(bytes).putInt(1 + random.nextInt(interval)).putInt(interval);
        return ByteString.copyFrom(bytes);
    }

    /** The number of a record, each as likely as it is to be the next one due. */
    long nextDue() {
        int found = Arrays.binarySearch(visits, random.nextDouble(visitsPerUnit()));
        int interval = Math.max(1, found < 0 ? -found - 1 : found);
        return counts[interval - 1] + random.nextLong(Math.max(1, counts[interval] - counts[interval - 1]));
    }

    static int dueOf(ByteString record) {
        return record.asReadOnlyByteBuffer().getInt();
    }

    /** The record as it is after its visit. */
    static ByteString visited(ByteString record) {
        ByteBuffer bytes = ByteBuffer.wrap(record.toByteArray());
        return ByteString.copyFrom(bytes.putInt(0, bytes.getInt(0) + bytes.getInt(Integer.BYTES)));
    }
}
