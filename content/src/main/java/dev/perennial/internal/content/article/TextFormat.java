package dev.perennial.internal.content.article;

/** The ways to give a page as text. */
public enum TextFormat {
    /** All of it, with menus and footers: what versions are compared by. */
    TEXT,
    /** The page's own content. */
    MAIN,
    /** The same with its structure and links, below its metadata as YAML front matter. */
    MARKDOWN
}
