package dev.perennial.internal.documents.protocol;

/** The kinds of file that are read. */
public enum DocumentFormat {
    PDF,
    /** docx, xlsx and pptx. */
    OFFICE_XML,
    /** doc, xls and ppt, and any encrypted file of Microsoft Office. */
    OFFICE_BINARY,
    OPEN_DOCUMENT,
    RTF;

    public boolean isZip() {
        return this == OFFICE_XML || this == OPEN_DOCUMENT;
    }
}
