package dev.perennial.internal.fetcher.lease;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.core.net.AddressLimitConfig;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class AddressLimiterTest {
    private record Event(long time, long order, Runnable action) {}

    private record Request(String address, int asked, long start, long end) {}

    private static final class Run {
        private final PriorityQueue<Event> events =
                new PriorityQueue<>(Comparator.comparingLong(Event::time).thenComparingLong(Event::order));
        private final List<Request> requests = new ArrayList<>();
        private final AddressLimiter limiter;
        private long now = 1;
        private long order;
        private int asked;

        Run(AddressLimitConfig limits) {
            limiter = new AddressLimiter(limits);
        }

        void at(long time, Runnable action) {
            events.add(new Event(time, order++, action));
        }

        void toTheEnd() {
            for (Event event = events.poll(); event != null; event = events.poll()) {
                now = event.time();
                event.action().run();
            }
        }
    }

    /** Tries only when it is woken or at the time that it was told, as a lease does. */
    private static final class Client {
        private final Run run;
        private final String address;
        private final long duration;
        private final int asked;
        private final AddressLimiter.Permit permit;
        private boolean over;

        Client(Run run, String address, long duration) {
            this.run = run;
            this.address = address;
            this.duration = duration;
            asked = run.asked++;
            permit = run.limiter.permitFor(() -> run.at(run.now, this::attempt));
        }

        void attempt() {
            long permitted = over ? AddressLimiter.WHEN_WOKEN : permit.tryAcquire(address, run.now);
            if (permitted == run.now) {
                over = true;
                run.requests.add(new Request(address, asked, run.now, run.now + duration));
                run.at(run.now + duration, permit::release);
            } else if (permitted != AddressLimiter.WHEN_WOKEN) {
                run.at(permitted, this::attempt);
            }
        }

        void giveUp() {
            if (!over) {
                over = true;
                permit.release();
            }
        }
    }

    @Property(tries = 200, seed = "15")
    void keepsTheLimitsServesInOrderAndForgetsIdleAddresses(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 4) int connections,
            @ForAll @IntRange(max = 30) int delayMs) {
        Random random = new Random(seed);
        Run run = new Run(new AddressLimitConfig(connections, Duration.ofMillis(delayMs)));
        Set<Integer> patient = new HashSet<>();
        for (int i = 0; i < 60; i++) {
            run.at(1 + random.nextInt(300), () -> {
                Client client = new Client(run, "10.0.0." + random.nextInt(3), 1 + random.nextInt(100));
                client.attempt();
                if (random.nextInt(4) == 0) {
                    run.at(run.now + random.nextInt(50), client::giveUp);
                } else {
                    patient.add(client.asked);
                }
            });
        }

        run.toTheEnd();

        assertThat(run.requests).map(Request::asked).containsAll(patient);
        for (List<Request> toOne : run.requests.stream()
                .collect(Collectors.groupingBy(Request::address))
                .values()) {
            assertThat(toOne).map(Request::asked).isSorted();
            for (int i = 1; i < toOne.size(); i++) {
                long start = toOne.get(i).start();
                assertThat(start - toOne.get(i - 1).start()).isGreaterThanOrEqualTo(delayMs);
                assertThat(toOne.subList(0, i))
                        .filteredOn(earlier -> earlier.end() > start)
                        .hasSizeLessThan(connections);
            }
        }
        run.limiter.permitFor(() -> {}).tryAcquire("10.0.0.9", run.now + delayMs + 1);
        assertThat(run.limiter.size()).isEqualTo(1);
    }
}
