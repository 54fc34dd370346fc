package dev.perennial.internal.content.html;

/** What the tag, role, classes or id of an element suggest that it is for. Later constants take precedence. */
enum ElementPurpose {
    NONE,
    MAIN,
    ARTICLE,
    MARGIN,
    /** A clock, counter or token. */
    LIVE,
    PRICE,
    ADVERT;

    ElementPurpose or(ElementPurpose other) {
        return compareTo(other) >= 0 ? this : other;
    }
}
