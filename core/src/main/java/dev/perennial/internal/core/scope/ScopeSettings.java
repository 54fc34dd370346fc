package dev.perennial.internal.core.scope;

import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.net.CidrBlock;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.settings.SettingLevel;
import dev.perennial.internal.core.settings.ValueParsers;
import java.util.List;

/** The settings that decide which URLs are crawled. */
public final class ScopeSettings {
    /** How far from its seeds a crawl may go. */
    public enum Mode {
        HOST,
        DOMAIN,
        PREFIX,
        ANY
    }

    /** What to do when a page asks that its links not be followed. */
    public enum Nofollow {
        OBEY,
        IGNORE
    }

    public static final Setting<Mode> SCOPE = Setting.of(
            SettingLevel.COLLECTION,
            "scope",
            "MODE",
            "host",
            ValueParsers.oneOf(Mode.class),
            "Follow links within a seed's host (and its www. twin), domain or prefix, or to any site.");
    public static final Setting<List<Pattern>> INCLUDE = Setting.repeated(
            SettingLevel.COLLECTION,
            "include",
            "REGEX",
            ScopeSettings::pattern,
            "Follow only links whose URL contains a match for one of these (RE2 syntax).");
    public static final Setting<List<Pattern>> EXCLUDE = Setting.repeated(
            SettingLevel.COLLECTION,
            "exclude",
            "REGEX",
            ScopeSettings::pattern,
            "Refuse every URL that contains a match for one of these (RE2 syntax).");
    public static final Setting<Integer> MAX_DEPTH = Setting.of(
            SettingLevel.COLLECTION,
            "max-depth",
            "N",
            "1000",
            ValueParsers.integer(0, 1_000_000_000),
            "Most links followed in a row from a seed.");
    public static final Setting<Integer> MAX_PAGES_PER_SITE = Setting.of(
            SettingLevel.COLLECTION,
            "max-pages-per-site",
            "N",
            "1000000",
            ValueParsers.integer(1, Integer.MAX_VALUE),
            "Most pages kept for one host.");
    public static final Setting<Integer> MAX_URL_LENGTH = Setting.of(
            SettingLevel.COLLECTION,
            "max-url-length",
            "N",
            "2048",
            ValueParsers.integer(32, 16_384),
            "Longest URL crawled, in characters.");
    public static final Setting<Boolean> REQUISITES = Setting.toggle(
            SettingLevel.COLLECTION,
            "requisites",
            true,
            "Fetch the images, styles and scripts that pages need, even from other sites.");
    public static final Setting<Nofollow> NOFOLLOW = Setting.of(
            SettingLevel.COLLECTION,
            "nofollow",
            "MODE",
            "obey",
            ValueParsers.oneOf(Nofollow.class),
            "Obey or ignore nofollow in robots meta tags and headers. robots.txt is always obeyed.");

    public static final Setting<Boolean> AVOID_TRAPS = Setting.toggle(
            SettingLevel.COLLECTION,
            "avoid-traps",
            true,
            "Learn which URLs of a site bring nothing new and hold them back, merge aliases, and refuse URLs that keep repeating themselves.");
    public static final Setting<List<CidrBlock>> ALLOW_NET = Setting.repeated(
            SettingLevel.PROCESS,
            "allow-net",
            "CIDR",
            CidrBlock::parse,
            "Private addresses that may be fetched, such as 10.0.0.0/8.");

    public static final List<Setting<?>> ALL = List.of(
            SCOPE,
            INCLUDE,
            EXCLUDE,
            MAX_DEPTH,
            MAX_PAGES_PER_SITE,
            MAX_URL_LENGTH,
            REQUISITES,
            NOFOLLOW,
            AVOID_TRAPS,
            ALLOW_NET);

    private ScopeSettings() {}

    /** RE2 matches in linear time, so no URL can make a pattern hang. */
    private static Pattern pattern(String text) {
        if (text.isEmpty()) {
            throw new InputException("an empty pattern would match every URL");
        }
        if (text.chars().anyMatch(c -> c > '~')) {
            throw new InputException("'" + text
                    + "' cannot match, since URLs are ASCII: write é as %C3%A9, and hosts in their xn-- form");
        }
        try {
            return Pattern.compile(text);
        } catch (PatternSyntaxException e) {
            throw new InputException(
                    "'" + text + "' is not a regular expression in RE2 syntax: " + e.getDescription(), e);
        }
    }
}
