package dev.perennial.internal.cli.output;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.slf4j.LoggerFactory;

/**
 * Turns the first Ctrl-C or SIGTERM into a request to stop, and the second into an exit. A shutdown hook could neither
 * see the second nor choose the exit status.
 */
final class StopSignals {
    private static final CompletableFuture<Void> STOP = new CompletableFuture<>();

    /** Tools such as {@code timeout} deliver one signal twice, to the process and to its group. */
    private static final CompletableFuture<Void> SECOND_SIGNAL_COUNTS =
            STOP.thenRunAsync(() -> {}, CompletableFuture.delayedExecutor(500, TimeUnit.MILLISECONDS));

    private StopSignals() {}

    /** Uses sun.misc.Signal, which JEP 260 keeps for this purpose, by reflection, as javac's warning about it cannot be suppressed. */
    static CompletableFuture<Void> trap() {
        Runnable onSignal = () -> {
            if (SECOND_SIGNAL_COUNTS.isDone()) {
                System.exit(1);
            }
            STOP.complete(null);
        };
        try {
            Class<?> signal = Class.forName("sun.misc.Signal");
            Class<?> handlerType = Class.forName("sun.misc.SignalHandler");
            MethodHandle run = MethodHandles.publicLookup()
                    .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
                    .bindTo(onSignal);
            Object handler =
                    MethodHandleProxies.asInterfaceInstance(handlerType, MethodHandles.dropArguments(run, 0, signal));
            for (String name : List.of("INT", "TERM")) {
                signal.getMethod("handle", signal, handlerType)
                        .invoke(null, signal.getConstructor(String.class).newInstance(name), handler);
            }
        } catch (ReflectiveOperationException e) {
            LoggerFactory.getLogger(StopSignals.class)
                    .warn("This JVM does not pass on signals, so Ctrl-C will stop it at once", e);
        }
        return STOP.copy();
    }
}
