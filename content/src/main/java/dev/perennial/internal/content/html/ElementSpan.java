package dev.perennial.internal.content.html;

/** An element as the blocks that it holds, from one index up to another. In a list of these, inner elements come first. */
record ElementSpan(ElementPurpose purpose, int path, boolean tableRow, int from, int to) {
    int blocks() {
        return to - from;
    }

    boolean contains(int index) {
        return index >= from && index < to;
    }
}
