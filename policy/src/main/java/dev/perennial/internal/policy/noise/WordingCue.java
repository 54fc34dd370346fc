package dev.perennial.internal.policy.noise;

import java.util.regex.Pattern;

/** Wording that tells what a piece of text is where its place and history cannot: within prose, or at a first change. A {@code §} stands for the value that changed. */
enum WordingCue {
    COUNTED_PLURAL("^(view|hit|visit|visitor|user|guest|reader|like|share|comment|point|vote|time)s$"),

    /** A count that is about the page itself, whatever surrounds it. */
    OWN_COUNTER("\\byou(.re| are) (our |the |currently )?(§ )?(visitor|reader|guest)\\b.{0,9}(§|$)"
            + "|\\byou(.re| are) (our |the )?§ (visitor|reader|guest)"
            + "|\\bthis (page|site|article|post|story) (has been|was) (viewed|read|visited|seen|accessed|loaded|served) §"
            + "|\\b(page|this) (was )?(generated|rendered|served|loaded|built|created) in §"),

    /** A count of traffic, even in the middle of prose. */
    COUNTER("§\\+? ?(page ?)?(views?|hits|reads|impressions)\\b"
            + "|\\b(viewed|read|visited|accessed|served|loaded|shared|liked|shown|displayed"
            + "|requested|fetched|downloaded) (by )?§ (times?|people|readers|users)"
            + "|§ (other )?(\\p{L}+ )?(who )?(is |are )?(currently |now )?(online|(viewing|reading|watching|looking at) (this|it|now|along|right now))"
            + "|§ (\\p{L}+ )?ha(ve|s) (read|viewed|visited|seen) this"
            + "|\\b(views|hits|visits|visitors|online( now)?|(view|hit|visit|visitor) count|counter)( so far| today)?( ?[:=#]| is| at)+ ?§"
            + "|\\b(visitor|request|hit|page ?view) (number |no\\.? ?|#)§"
            + "|\\b(generated|rendered|served|loaded) in § ?(ms|s\\b|sec|milli|$)|\\buptime\\b.{0,24}§"),

    /** Counts that decorate a page, when they stand outside prose. */
    TALLY("§\\+? ?(likes?|shares?|comments?|repl(y|ies)|upvotes?|followers?|subscribers?|stars?|claps)\\b"
            + "|\\b(likes|shares|comments|replies|followers|views|hits) ?[:(]? ?§"
            + "|aufrufe|zugriffe|\\bvues\\b|visualizaciones|visualizações|visualizzazioni|weergaven|просмотр"
            + "|閲覧|アクセス|浏览|阅读|访问量|조회"),

    /** Words that go with counters, but with facts too. */
    AUDIENCE(
            "\\b(visit(or)?s?|viewers?|users?|guests?|readers?|requests?|downloads?|queries|count(er)?|online|latency|points?|votes?"
                    + "|served|viewed|besucher|visiteurs?|visites|visitantes?|visitas|visitatori|bezoekers?)\\b"
                    + "|посетител|訪問者|访客|방문자|§ ?ms\\b"),

    /** Values that people watch. */
    FACT("\\b(price[sd]?|cost|total|fee|fare|rate|preis|prix|precio|prezzo|stock|available|sold|left|remaining|seats"
            + "|tickets|version|revision|rev|release|edition|issue|chapter|episode|update|score|cases|temperature)\\b"),

    AVAILABILITY(
            "\\b(in stock|out of stock|sold out|(un)?available|pre-?order|operational|outage|degraded)\\b|\\bstatus:"),

    ADVERT_LABEL("^\\W{0,2}(ad|ads|advert|advertisement|sponsored( link| content| message)?|sponsor|promoted|anzeige"
            + "|werbung|publicité|publicidad|реклама|広告|广告)( ?#?\\d+)?( ?[:：|·•–—\\])]| - |$)"),

    SPONSOR(
            "\\b(brought to you by|sponsored by|(our|today.s) (sponsor|partner)s?|advertisement|advert:|ad:|sponsor(ed)?:"
                    + "|promo:)"),

    /** How adverts speak, and prose hardly ever. */
    PITCH(
            "(^|[:(\\[!–—] ?)(buy|shop|try|get|order|save|book|subscribe|discover|visit|win|sign up|join|upgrade|switch|enjoy"
                    + "|grab|check out)\\b|\\d ?% off\\b|\\b(buy|shop|order|book|subscribe) (now|today)\\b|\\bfree (shipping|trial|delivery)"
                    + "|\\blimited time\\b|\\bclick here\\b|\\bspecial offer\\b");

    private final Pattern pattern;

    WordingCue(String regex) {
        pattern = Pattern.compile(regex, Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE);
    }

    boolean in(String text) {
        return pattern.matcher(text).find();
    }
}
