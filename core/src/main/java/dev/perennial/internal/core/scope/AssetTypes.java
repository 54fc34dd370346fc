package dev.perennial.internal.core.scope;

/** Tells the files that only serve to show a page from those that are read for themselves. */
public final class AssetTypes {
    private AssetTypes() {}

    /** Takes a media type in lower case, without parameters. */
    public static boolean isAsset(String type) {
        return type.startsWith("image/")
                || type.contains("font")
                || type.equals("text/css")
                || type.endsWith("javascript")
                || type.endsWith("ecmascript")
                || type.equals("application/wasm");
    }
}
