package dev.perennial.internal.bus;

import dev.perennial.internal.proto.Command;
import dev.perennial.internal.proto.HoldRequest;
import dev.perennial.internal.proto.SchedulerMessage;
import java.util.List;

/** The operator's requests, addressed to the scheduler that can carry them out. URLs and hosts are canonical. */
public final class OperatorMessages {
    /** The most visits that one hold may want at a time. */
    public static final int MAX_WANTED = 256;

    private OperatorMessages() {}

    public static MessageEnvelope<SchedulerMessage> hold(HoldRequest request) {
        return MessageEnvelope.toOwnerOf(
                request.getHost(),
                SchedulerMessage.newBuilder().setHold(request).build());
    }

    public static MessageEnvelope<SchedulerMessage> refetch(String host, String url) {
        return addressed(command(Command.Action.ACTION_REFETCH_PAGE, host).setUrl(url));
    }

    public static MessageEnvelope<SchedulerMessage> reweigh(String host, String url, float weight) {
        return addressed(
                command(Command.Action.ACTION_REWEIGH_PAGE, host).setUrl(url).setWeight(weight));
    }

    /** No places forget all of the page's marks. */
    public static MessageEnvelope<SchedulerMessage> markNoise(String host, String url, List<Integer> places) {
        return addressed(
                command(Command.Action.ACTION_MARK_NOISE, host).setUrl(url).addAllPlaces(places));
    }

    public static MessageEnvelope<SchedulerMessage> removePage(String host, String url) {
        return addressed(command(Command.Action.ACTION_REMOVE_PAGE, host).setUrl(url));
    }

    /** See {@code ACTION_OVERRULE}. The URL may be empty and the rule 0. */
    public static MessageEnvelope<SchedulerMessage> overrule(String host, String url, int rule) {
        return addressed(
                command(Command.Action.ACTION_OVERRULE, host).setUrl(url).setRule(rule));
    }

    public static MessageEnvelope<SchedulerMessage> pause(String host) {
        return addressed(command(Command.Action.ACTION_PAUSE_SITE, host));
    }

    public static MessageEnvelope<SchedulerMessage> resume(String host) {
        return addressed(command(Command.Action.ACTION_RESUME_SITE, host));
    }

    public static MessageEnvelope<SchedulerMessage> removeSite(String host) {
        return addressed(command(Command.Action.ACTION_REMOVE_SITE, host));
    }

    public static MessageEnvelope<SchedulerMessage> purgePage(String host, String url) {
        return addressed(command(Command.Action.ACTION_PURGE_PAGE, host).setUrl(url));
    }

    public static MessageEnvelope<SchedulerMessage> confirmPurge(String host, long number) {
        return addressed(command(Command.Action.ACTION_CONFIRM_PURGE, host).setPurge(number));
    }

    /** A rate of 0 lifts the budget. */
    public static MessageEnvelope<SchedulerMessage> setBudget(double perSecond) {
        return addressed(command(Command.Action.ACTION_SET_BUDGET, "").setBudgetPerSecond(perSecond));
    }

    private static Command.Builder command(Command.Action action, String host) {
        return Command.newBuilder().setAction(action).setHost(host);
    }

    private static MessageEnvelope<SchedulerMessage> addressed(Command.Builder command) {
        SchedulerMessage message =
                SchedulerMessage.newBuilder().setCommand(command).build();
        return command.getHost().isEmpty()
                ? new MessageEnvelope<>(Topic.INBOX, "", message)
                : MessageEnvelope.toOwnerOf(command.getHost(), message);
    }
}
