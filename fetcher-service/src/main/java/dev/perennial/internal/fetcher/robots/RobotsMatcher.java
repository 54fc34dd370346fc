package dev.perennial.internal.fetcher.robots;

import crawlercommons.robots.SimpleRobotRules;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.RobotsRules;

/**
 * Applies rules as RFC 9309, section 2.2.2, says: the longest matching pattern decides, and Allow wins a tie. The
 * matcher of crawler-commons is not used, because it lets {@code /a.php.php} pass {@code Disallow: /*.php$} and takes
 * any URL that {@code java.net.URI} rejects for the home page.
 */
public final class RobotsMatcher {
    /** In a URL these are escaped, which is how a pattern names them literally. */
    private static final boolean[] SPECIAL = new boolean[128];

    static {
        SPECIAL['*'] = true;
        SPECIAL['$'] = true;
    }

    private RobotsMatcher() {}

    public static boolean allows(RobotsRules rules, WebUrl url) {
        if (rules.getRulesCount() == 0 || url.pathAndQuery().equals("/robots.txt")) {
            return true;
        }
        String path = SimpleRobotRules.escapePath(url.pathAndQuery(), SPECIAL);
        boolean allowed = true;
        int longest = 0;
        for (RobotsRules.Rule rule : rules.getRulesList()) {
            int length = rule.getPattern().length();
            boolean outranks = length > longest || (length == longest && rule.getAllow());
            if (outranks && matches(rule.getPattern(), path)) {
                allowed = rule.getAllow();
                longest = length;
            }
        }
        return allowed;
    }

    /** Taking the first occurrence of each piece between stars is enough, so nothing is tried twice. */
    private static boolean matches(String written, String path) {
        boolean anchored = written.endsWith("$");
        String pattern = (anchored ? written.substring(0, written.length() - 1) : written).replace("$", "%24");
        int star = pattern.indexOf('*');
        if (star < 0) {
            return anchored ? path.equals(pattern) : path.startsWith(pattern);
        }
        if (!path.regionMatches(0, pattern, 0, star)) {
            return false;
        }
        int position = star;
        for (int next = pattern.indexOf('*', star + 1); next >= 0; next = pattern.indexOf('*', star + 1)) {
            String piece = pattern.substring(star + 1, next);
            int found = path.indexOf(piece, position);
            if (found < 0) {
                return false;
            }
            position = found + piece.length();
            star = next;
        }
        String last = pattern.substring(star + 1);
        return path.indexOf(last, anchored ? Math.max(position, path.length() - last.length()) : position) >= 0;
    }
}
