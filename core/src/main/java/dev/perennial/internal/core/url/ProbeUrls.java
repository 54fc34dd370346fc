package dev.perennial.internal.core.url;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import dev.perennial.internal.proto.PageState;

/** Makes up a URL that cannot exist, to see what a site answers for a page that it does not have. */
public final class ProbeUrls {
    private ProbeUrls() {}

    /** Whether the page's next visit should ask for one. A home page is what many sites answer with. */
    public static boolean isWanted(PageState page) {
        return switch (page.getHiccup().getKind()) {
            case HICCUP_NOT_FOUND_PAGE, HICCUP_TEXT_LOST, HICCUP_TEXT_REPLACED, HICCUP_WATCH_LOST ->
                !urlOf(page).pathAndQuery().equals("/");
            default -> false;
        };
    }

    /** In the page's directory, and the same in every process. */
    public static WebUrl beside(PageState page) {
        return urlOf(page)
                .resolve(Hashing.farmHashFingerprint64()
                        .hashString(page.getUrl(), UTF_8)
                        .toString())
                .orElseThrow();
    }

    private static WebUrl urlOf(PageState page) {
        return WebUrl.parse(page.getUrl()).orElseThrow();
    }
}
