package dev.perennial.internal.scheduler.partition;

import dev.perennial.internal.bus.OperatorMessages;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.text.PrintableText;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.Command;
import dev.perennial.internal.proto.Credit;
import dev.perennial.internal.proto.HoldRequest;
import dev.perennial.internal.proto.RobotsJob;
import dev.perennial.internal.proto.RobotsResult;
import dev.perennial.internal.proto.SchedulerMessage;
import dev.perennial.internal.proto.Wanted;
import java.util.Optional;

/** Checks an inbox message before it may touch any state, and names the host that it is for. */
final class InboxMessageValidator {
    private InboxMessageValidator() {}

    /**
     * Empty for a message that concerns no one host.
     *
     * @throws InputException if the message makes no sense
     */
    static Optional<String> validate(SchedulerMessage message) {
        return switch (message.getBodyCase()) {
            case LINKS -> Optional.of(requireHost(message.getLinks().getHost()));
            case RELEASED -> {
                message.getReleased().getRobotsList().forEach(InboxMessageValidator::validate);
                yield Optional.of(requireHost(message.getReleased().getHost()));
            }
            case OUTCOME -> {
                if (message.getOutcome().getPage().getIntervalMs() <= 0) {
                    throw new InputException("the outcome plans no next visit");
                }
                yield Optional.of(hostOf(message.getOutcome().getPage().getUrl()));
            }
            case PAGE_LINKS -> {
                message.getPageLinks().getPagesList().forEach(InboxMessageValidator::requireCanonical);
                message.getPageLinks().getRequisitesList().forEach(InboxMessageValidator::requireCanonical);
                yield Optional.of(hostOf(message.getPageLinks().getUrl()));
            }
            case CREDITS -> {
                for (Credit credit : message.getCredits().getCreditsList()) {
                    requireCanonical(credit.getUrl());
                    requireAmount(Math.abs(credit.getRank()), "rank");
                }
                // Credits for another partition's URLs are forwarded.
                yield Optional.empty();
            }
            case ROBOTS_JOB -> Optional.of(validate(message.getRobotsJob()));
            case ROBOTS_RESULT -> Optional.of(validate(message.getRobotsResult()));
            case COMMAND -> validate(message.getCommand());
            case HOLD -> Optional.of(validate(message.getHold()));
            case BODY_NOT_SET ->
                throw new InputException("the message is empty, or of a kind that this release does not know");
        };
    }

    static WebUrl requireCanonical(String url) {
        return WebUrl.parse(url)
                .filter(parsed ->
                        parsed.toString().equals(url) && parsed.userInfo().isEmpty())
                .orElseThrow(() -> new InputException("'" + PrintableText.of(url, 200) + "' is not a canonical URL"));
    }

    private static Optional<String> validate(Command command) {
        return switch (command.getAction()) {
            case ACTION_SET_BUDGET -> {
                requireAmount(command.getBudgetPerSecond(), "budget");
                yield Optional.empty();
            }
            case ACTION_UNSPECIFIED, UNRECOGNIZED ->
                throw new InputException("the command has no action that this release knows");
            default -> {
                requireAmount(command.getWeight(), "weight");
                yield Optional.of(requireHost(command.getHost()));
            }
        };
    }

    private static String validate(HoldRequest hold) {
        if (hold.getId() <= 0 || hold.getWantedCount() > OperatorMessages.MAX_WANTED) {
            throw new InputException(
                    "the hold has no id, or wants more than " + OperatorMessages.MAX_WANTED + " visits");
        }
        long lastVisitNumber = 0;
        for (Wanted wanted : hold.getWantedList()) {
            if (wanted.getTicket() <= lastVisitNumber
                    || !hostOf(wanted.getLink().getUrl()).equals(hold.getHost())) {
                throw new InputException("the hold wants a visit out of order, or on another host");
            }
            lastVisitNumber = wanted.getTicket();
        }
        return requireHost(hold.getHost());
    }

    private static String validate(RobotsJob job) {
        hostOf(job.getOrigin() + "/");
        return hostOf(job.getUrl());
    }

    private static String validate(RobotsResult result) {
        validate(result.hasRedirect() ? result.getRedirect() : result.getJob());
        return hostOf(result.getJob().getOrigin() + "/");
    }

    private static void requireAmount(double value, String what) {
        if (!Double.isFinite(value) || value < 0) {
            throw new InputException(value + " is not a " + what);
        }
    }

    private static String hostOf(String url) {
        return requireCanonical(url).host();
    }

    private static String requireHost(String host) {
        if (host.isEmpty()) {
            throw new InputException("the message names no host");
        }
        return host;
    }
}
