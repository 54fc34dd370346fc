package dev.perennial.internal.fetcher.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class BodyMemoryTest {
    private static final int ALLOWANCE = 10;
    private static final int POOL = 800;
    private static final int LARGE_SLOTS = 2;
    private static final int MAX_BODY = 1000;

    private static final class Download {
        final BodyMemory.Account account;
        final int size;
        int held;
        boolean waiting;

        Download(BodyMemory memory, int size) {
            this.account = memory.open();
            this.size = size;
        }
    }

    @Property(tries = 100, seed = "1")
    void allFinishWithinTheBoundWhileOneNeverDoes(@ForAll long seed) {
        RandomGenerator random = new SplittableRandom(seed);
        BodyMemory memory = new BodyMemory(ALLOWANCE, POOL, LARGE_SLOTS);
        assertThat(memory.open().reserve(random.nextInt(MAX_BODY), () -> {})).isTrue();
        List<Download> downloads = new ArrayList<>();
        random.ints(40, 1, MAX_BODY).forEach(size -> downloads.add(new Download(memory, size)));

        while (!downloads.isEmpty()) {
            List<Download> ready =
                    downloads.stream().filter(each -> !each.waiting).toList();
            assertThat(ready).isNotEmpty();
            Download next = ready.get(random.nextInt(ready.size()));
            int wanted = Math.min(next.size, next.held + 50);
            if (next.held == next.size) {
                downloads.remove(next);
                next.account.release();
            } else if (next.account.reserve(wanted, () -> next.waiting = false)) {
                next.held = wanted;
            } else {
                next.waiting = true;
            }
            assertThat(downloads.stream().mapToInt(each -> each.held).sum())
                    .isLessThanOrEqualTo(40 * ALLOWANCE + POOL + LARGE_SLOTS * MAX_BODY);
            assertThat(memory.open().reserve(ALLOWANCE, () -> {})).isTrue();
        }
    }
}
