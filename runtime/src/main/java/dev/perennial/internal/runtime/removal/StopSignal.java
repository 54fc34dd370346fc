package dev.perennial.internal.runtime.removal;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.perennial.internal.admin.removal.RemovalControl;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;

/** Lets one thread stop another's removal work, without an interrupt that would close its files. */
final class StopSignal implements RemovalControl {
    private final CountDownLatch stop = new CountDownLatch(1);

    void stop() {
        stop.countDown();
    }

    @Override
    public void pause(Duration time) {
        boolean unused = Uninterruptibles.awaitUninterruptibly(stop, time);
    }

    @Override
    public boolean isStopping() {
        return stop.getCount() == 0;
    }
}
