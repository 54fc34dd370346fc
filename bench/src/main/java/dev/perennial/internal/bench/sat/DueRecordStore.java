package dev.perennial.internal.bench.sat;

/** One way of storing records until they are due. What a call did is durable when it returns. */
interface DueRecordStore {
    int BATCH = 8_192;

    void fill(RecordPopulation population);

    /** Visits a batch of the records that are due and stores them again. Returns how many, or -1 if the unit is over. */
    int visitSome(int now);
}
