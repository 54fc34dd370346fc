package dev.perennial.internal.simulator.faults;

/** A safeguard taken away, to show that the simulation notices. */
enum RemovedSafeguard {
    NONE,
    /** The manifest's conditional write always succeeds. */
    NO_FENCING,
    /** Every outcome passes for one of the generation that is in flight. */
    NO_GENERATION_CHECK,
    /** A task goes to any fetcher, whatever its address. */
    NO_ADDRESS_KEY
}
