package dev.perennial.internal.simulator.web;

import com.google.common.base.Splitter;
import java.util.List;
import java.util.Locale;
import java.util.random.RandomGenerator;

/** Writes the names, titles and sentences of small-town sites. */
final class ProseGenerator {
    private static final List<String> PLACES = words("""
            Alder, Birch, Bramble, Cedar, Copper, Elm, Fern, Flint, Granite, Harbour, Hazel, Heron, Juniper, Larch, \
            Linden, Maple, Meadow, Otter, Quarry, Rowan, Saffron, Thistle, Willow""");
    private static final List<String> KINDS = words("""
            Gazette, Library, Museum, Council, Observatory, Market, Theatre, Gardens, College, Ferries, Archive""");
    private static final List<String> SECTIONS = words("notices, guides, events, reports, projects, visit");
    private static final List<String> ACTORS = words("""
            the council, the harbour office, a group of volunteers, the planning board, the museum, the ferry company, \
            the school, a local survey, the parks team, the water board, the library, the festival committee, \
            the traders' guild, the rowing club, the weather station, a visiting engineer, the archive, the choir""");
    private static final List<String> VERBS = words("""
            approved, postponed, reviewed, funded, announced, questioned, published, revised, welcomed, inspected, \
            extended, completed, reopened, measured, proposed, photographed, catalogued, repaired, surveyed""");
    private static final List<String> ADJECTIVES = words("""
            new, old, northern, southern, winter, summer, public, temporary, restored, historic, coastal, evening, \
            annual, shared, covered, floating, wooden, upper, lower, central, riverside, weekly""");
    private static final List<String> NOUNS = words("""
            bridge, timetable, footpath, orchard, lighthouse, market, reading room, sea wall, cycle route, workshop, \
            map collection, greenhouse, boat yard, clock tower, car park, exhibition, mill, reservoir, bandstand, \
            bus service, playground, tide gauge, nature trail, concert, station, allotment, pier, kitchen""");
    private static final List<String> OCCASIONS = words("""
            after a long debate, ahead of the holidays, despite the rain, at short notice, for the second time, \
            with little opposition, before the spring tides, at its last meeting, following a public vote, \
            to general surprise, earlier than planned, on the advice of residents""");
    private static final List<String> FIGURES = words("""
            Work should take # days., About # people have replied so far., Last year there were # visits., \
            The cost is put at # thousand., Tickets are limited to #., It lies # metres from the square.""");
    private static final List<String> HEADINGS =
            words("Plans for the, A guide to the, Questions about the, History of the, Work on the, Visiting the");

    private ProseGenerator() {}

    /** Different for every site. */
    static String siteName(int site) {
        int round = site / (PLACES.size() * KINDS.size());
        return PLACES.get(site % PLACES.size()) + " " + KINDS.get(site % KINDS.size())
                + (round == 0 ? "" : " " + (round + 1));
    }

    static String section(RandomGenerator random) {
        return HashRandom.pick(random, SECTIONS);
    }

    static String subject(RandomGenerator random) {
        return HashRandom.pick(random, ADJECTIVES) + " " + HashRandom.pick(random, NOUNS);
    }

    static String title(String subject, RandomGenerator random) {
        return HashRandom.pick(random, HEADINGS) + " " + subject;
    }

    static String advert(RandomGenerator random) {
        return "Advertisement: save " + random.nextInt(5, 60) + "% at the " + subject(random) + " shop";
    }

    static void paragraph(StringBuilder out, RandomGenerator random, int sentences) {
        for (int i = 0; i < sentences; i++) {
            String actor = HashRandom.pick(random, ACTORS);
            out.append(Character.toUpperCase(actor.charAt(0))).append(actor, 1, actor.length());
            out.append(' ').append(HashRandom.pick(random, VERBS));
            out.append(" the ").append(subject(random));
            out.append(" in ")
                    .append(HashRandom.pick(random, PLACES))
                    .append(random.nextBoolean() ? " Street " : " Park ");
            out.append(HashRandom.pick(random, OCCASIONS)).append(". ");
        }
        out.append(HashRandom.pick(random, FIGURES).replace("#", String.valueOf(random.nextInt(12, 990))));
    }

    static String slug(String text) {
        return text.toLowerCase(Locale.ROOT).replace(' ', '-');
    }

    private static List<String> words(String list) {
        return Splitter.on(", ").splitToList(list);
    }
}
