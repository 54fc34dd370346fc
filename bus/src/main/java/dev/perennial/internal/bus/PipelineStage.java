package dev.perennial.internal.bus;

import java.util.List;
import java.util.function.UnaryOperator;

/** A service that turns the messages of one topic into others. A batch may be given to it more than once. */
public interface PipelineStage<T> {
    /**
     * Handles a batch whole. An {@code UnavailableException} has it retried; any other exception has its messages tried
     * one by one, and those that still fail go to the dead letters.
     */
    void handle(List<T> batch, MessageSender sender);

    /** This stage, given only what a filter leaves of each batch. */
    default PipelineStage<T> after(UnaryOperator<List<T>> filter) {
        return (batch, sender) -> handle(filter.apply(batch), sender);
    }
}
