package dev.perennial.internal.content.html;

/** What the tag, role, classes or id of an element suggest that it is for. Later constants take precedence. */
enum ElementPurpose {
    NONE,
    /** A header or menu, by a name that content may have as well. */
    EDGE,
    MAIN,
    ARTICLE,
    HIDDEN,
    /** Furniture by its class or id. */
    MARGIN,
    /** A clock, counter or token. */
    LIVE,
    /** Furniture by its tag or role. */
    LANDMARK,
    DIALOG,
    PRICE,
    ADVERT;

    ElementPurpose or(ElementPurpose other) {
        return compareTo(other) >= 0 ? this : other;
    }
}
