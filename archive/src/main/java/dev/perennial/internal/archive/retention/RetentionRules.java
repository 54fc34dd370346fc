package dev.perennial.internal.archive.retention;

import dev.perennial.internal.proto.PageState;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/**
 * Which limits hold for which page. Both are asked anew in every pass, from the thread that removes.
 *
 * @param anyLimit false if every page keeps everything, which spares the pass over the index
 */
public record RetentionRules(BooleanSupplier anyLimit, Function<PageState, RetentionConfig> ofPage) {
    public static final RetentionRules KEEP_EVERYTHING = constant(RetentionConfig.EVERYTHING);

    public static RetentionRules constant(RetentionConfig config) {
        return new RetentionRules(() -> !config.keepsEverything(), page -> config);
    }
}
