package dev.perennial.internal.policy.longevity;

import dev.perennial.internal.proto.Divergence;
import java.util.List;

/** The least and the most that the utility of a visit can have been, given a profile and no model of change. */
record UtilityBounds(double least, double most) {
    static UtilityBounds of(List<Divergence> profile) {
        double age = 0;
        double divergence = 0;
        double lowerArea = 0;
        double upperArea = 0;
        for (Divergence point : profile) {
            lowerArea += divergence * (point.getAgeS() - age);
            // Fragments that come back can lower the divergence, which the bounds do not allow for.
            divergence = Math.max(divergence, point.getValue());
            upperArea += divergence * (point.getAgeS() - age);
            age = point.getAgeS();
        }
        return new UtilityBounds(Math.max(0, age * divergence - upperArea), age * divergence - lowerArea);
    }
}
