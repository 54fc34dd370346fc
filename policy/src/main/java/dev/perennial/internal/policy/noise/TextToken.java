package dev.perennial.internal.policy.noise;

/** A word of a text, or a run of words that stands for one value, such as a date. */
record TextToken(Kind kind, String text, int start) {
    enum Kind {
        /** Made by a machine, such as a session id. */
        CODE,
        /** Such as "3 minutes ago". */
        AGE,
        /** A date, a time of day, or both. */
        MOMENT,
        PRICE,
        NUMBER,
        WORD,
        /** Punctuation or a symbol. */
        MARK
    }

    int end() {
        return start + text.length();
    }
}
