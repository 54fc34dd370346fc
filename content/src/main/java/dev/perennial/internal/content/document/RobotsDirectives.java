package dev.perennial.internal.content.document;

import com.google.common.base.Splitter;
import dev.perennial.internal.core.CrawlerIdentity;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What robots meta tags and X-Robots-Tag headers ask of this crawler. The stricter directive wins. */
public final class RobotsDirectives {
    private static final Set<String> WITH_VALUE =
            Set.of("unavailable_after", "max-snippet", "max-image-preview", "max-video-preview");
    private static final Pattern AGENT_PREFIX = Pattern.compile("([a-z][\\w-]*+)\\s*+:");
    private static final Splitter WORDS =
            Splitter.on(Pattern.compile("[\\s;]+")).omitEmptyStrings();

    private boolean noindex;
    private boolean nofollow;

    public void readMeta(String name, String content) {
        if (name.strip().equalsIgnoreCase("robots") || name.strip().equalsIgnoreCase(CrawlerIdentity.TOKEN)) {
            readHeader(content);
        }
    }

    /** A value may name a crawler, as in {@code googlebot: noindex, nofollow}, which holds until it names another. */
    public void readHeader(String value) {
        boolean appliesToUs = true;
        for (String part : Splitter.on(',').trimResults().split(value.toLowerCase(Locale.ROOT))) {
            Matcher agent = AGENT_PREFIX.matcher(part);
            boolean hasAgent = agent.lookingAt();
            if (hasAgent && WITH_VALUE.contains(agent.group(1))) {
                continue;
            }
            if (hasAgent) {
                appliesToUs = agent.group(1).equals(CrawlerIdentity.TOKEN)
                        || agent.group(1).equals("robots");
            }
            String previous = "";
            for (String word : WORDS.split(hasAgent ? part.substring(agent.end()) : part)) {
                boolean none = word.equals("none") && !previous.endsWith(":");
                noindex |= appliesToUs && (none || word.equals("noindex"));
                nofollow |= appliesToUs && (none || word.equals("nofollow"));
                previous = word;
            }
        }
    }

    boolean noindex() {
        return noindex;
    }

    boolean nofollow() {
        return nofollow;
    }
}
