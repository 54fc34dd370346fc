package dev.perennial.internal.content.link;

import dev.perennial.internal.core.scope.RefusalReason;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.Hint;
import dev.perennial.internal.proto.PageRole;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Gathers a document's references, each once, and resolves them when its base is known. */
public final class LinkCollector {
    /** As many as a sitemap may list. */
    public static final int MAX_LINKS = 50_000;

    /** Beyond the longest URL that can be allowed. */
    public static final int MAX_URL_CHARS = 16_384;

    private static final int MAX_TOTAL_CHARS = 16 << 20;

    private record Reference(String text, PageRole role, boolean frame) {}

    private final Map<Reference, Hint> pending = new LinkedHashMap<>();
    private final List<FoundLink> found = new ArrayList<>();
    private final Map<RefusalReason, Integer> leftOut = new EnumMap<>(RefusalReason.class);
    private final Set<String> mentioningTopic = new HashSet<>();
    private long chars;
    private long referencesHash;
    private @Nullable String canonicalReference;
    private Optional<WebUrl> canonical = Optional.empty();

    public void page(String reference) {
        add(reference, PageRole.PAGE_ROLE_PAGE, Hint.getDefaultInstance());
    }

    public void requisite(String reference) {
        add(reference, PageRole.PAGE_ROLE_REQUISITE, Hint.getDefaultInstance());
    }

    /** A frame is both part of its page and a page of its own. */
    public void frame(String reference) {
        add(reference, PageRole.PAGE_ROLE_REQUISITE, Hint.getDefaultInstance(), true);
    }

    public void add(String reference, PageRole role, Hint hint) {
        add(reference, role, hint, false);
    }

    /** Only the first counts. */
    void noteCanonical(String reference) {
        if (canonicalReference == null && canonical.isEmpty() && reference.length() <= MAX_URL_CHARS) {
            canonicalReference = reference;
        }
    }

    /** Notes that the text of a link to a page mentions the topic. */
    public void noteTopicMention(String reference) {
        if (mentioningTopic.size() < MAX_LINKS) {
            mentioningTopic.add(withoutFragment(reference));
        }
    }

    private static String withoutFragment(String reference) {
        int fragment = reference.indexOf('#');
        return fragment < 0 ? reference : reference.substring(0, fragment);
    }

    private void add(String reference, PageRole role, Hint hint, boolean frame) {
        String text = withoutFragment(reference);
        if (text.isBlank() || text.regionMatches(true, 0, "data:", 0, 5) || text.startsWith("javascript:")) {
            return;
        }
        Reference key = new Reference(text, role, frame);
        if (text.length() > MAX_URL_CHARS) {
            leaveOut(RefusalReason.URL_TOO_LONG);
        } else if (found.size() + pending.size() < MAX_LINKS) {
            pending.putIfAbsent(key, hint);
        } else if (!pending.containsKey(key)) {
            leaveOut(RefusalReason.TOO_MANY_LINKS);
        }
    }

    /** Resolves what was added since the last call. References that lead to no http or https URL are dropped. */
    public void resolve(WebUrl base, Charset charset) {
        if (canonicalReference != null) {
            canonical = base.resolve(canonicalReference, charset);
            canonicalReference = null;
        }
        pending.forEach((reference, hint) -> {
            if (reference.role() == PageRole.PAGE_ROLE_PAGE) {
                referencesHash =
                        referencesHash * 0x9e3779b97f4a7c15L + reference.text().hashCode();
            }
            if (chars > MAX_TOTAL_CHARS) {
                leaveOut(RefusalReason.TOO_MANY_LINKS);
                return;
            }
            base.resolve(reference.text(), charset).ifPresent(url -> {
                chars += url.toString().length();
                found.add(new FoundLink(
                        url, reference.role(), hint, reference.frame(), mentioningTopic.contains(reference.text())));
            });
        });
        pending.clear();
    }

    /** Of the links to pages as they are written. 0 if there are none. */
    public long referencesHash() {
        return referencesHash;
    }

    public Optional<WebUrl> canonical() {
        return canonical;
    }

    public List<FoundLink> found() {
        return found;
    }

    public Map<RefusalReason, Integer> leftOut() {
        return leftOut;
    }

    private void leaveOut(RefusalReason reason) {
        leftOut.merge(reason, 1, Integer::sum);
    }
}
