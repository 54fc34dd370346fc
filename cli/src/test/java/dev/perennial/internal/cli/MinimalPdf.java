package dev.perennial.internal.cli;

/** A PDF file with one line and one link. It has no index of its objects, which readers make for themselves. */
public final class MinimalPdf {
    private MinimalPdf() {}

    public static String of(String line, String title, String link) {
        String drawing = "BT /F 12 Tf 50 700 Td (" + line + ") Tj ET";
        return """
    %%PDF-1.4
    1 0 obj <</Type /Catalog /Pages 2 0 R>> endobj
    2 0 obj <</Type /Pages /Kids [3 0 R] /Count 1>> endobj
    3 0 obj <</Type /Page /Parent 2 0 R /MediaBox [0 0 612 792] /Contents 4 0 R
      /Resources <</Font <</F <</Type /Font /Subtype /Type1 /BaseFont /Helvetica>>>>>>
      /Annots [<</Subtype /Link /Rect [0 0 9 9] /A <</S /URI /URI (%s)>>>>]>> endobj
    4 0 obj <</Length %d>> stream
    %s
    endstream endobj
    5 0 obj <</Title (%s) /Author (Ada Berg)>> endobj
    trailer <</Root 1 0 R /Info 5 0 R>>
    %%%%EOF
    """.formatted(link, drawing.length(), drawing, title);
    }
}
