package dev.perennial.internal.parser;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import dev.perennial.internal.content.document.Fingerprint;
import dev.perennial.internal.content.document.ParsedDocument;
import dev.perennial.internal.core.collection.Memberships;
import dev.perennial.internal.core.url.UrlParameters;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.FetchResult;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.PageTraits;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;

/** Compares a response with what its site has shown lately. The scheduler learns from the traits that this finds. */
final class PageJudge {
    /** About ten words. */
    private static final int NEW_LETTERS = 50;
    /** A view that its site disowns has its labels and figures, which are no content. */
    private static final int NEW_LETTERS_OF_DISOWNED_VIEW = 400;

    private static final int COPY_LETTERS = 150;
    /** Shorter pages are alike by chance, and count as duplicates only on one path. */
    private static final int DUPLICATE_LETTERS = 80;

    private static final int DUPLICATE_BYTES = 256;
    private static final int MAX_PARAMETERS = 8;
    private static final Pattern LONG_NUMBER = Pattern.compile("\\d{9,}");

    private final SeenSentences sentences = new SeenSentences();
    private final RecentPages byText = new RecentPages();
    private final RecentPages byLinks = new RecentPages();
    private final RecentPages byUrl = new RecentPages();

    /** Whether a requisite's URL may hold the time or a random value. No other requisite is ever held back. */
    static boolean mayBeVolatile(String url) {
        return (url.indexOf('?') >= 0 && UrlParameters.of(url).hasOpaque())
                || LONG_NUMBER.matcher(url).find();
    }

    /** The URL is where the response came from. */
    PageTraits judge(FetchResult result, WebUrl url, ParsedDocument document, LinkRules rules) {
        PageState page = result.getPage();
        PageTraits.Builder traits = PageTraits.newBuilder().setNofollow(!rules.follows(document));
        WebUrl canonical = result.getFetch().getFinalUrl().isEmpty() ? url : rules.canonical(url);
        if (!canonical.toString().equals(page.getUrl())) {
            traits.setRedirectTarget(canonical.toString()).setPermanent(isPermanent(result));
        }
        if (rules.avoidsTraps()) {
            switch (page.getRole()) {
                case PAGE_ROLE_PAGE, PAGE_ROLE_SEED -> judgePage(result, canonical, document, rules, traits);
                case PAGE_ROLE_REQUISITE -> {
                    if (page.hasTrace()) {
                        judgeRequisite(result, traits);
                    }
                }
                default -> {}
            }
        }
        return traits.build();
    }

    /** For a visit that brought nothing to read. It lets a parser that has restarted recognise the page's duplicates. */
    void noteUnchanged(PageState page, WebUrl url) {
        if (page.getTextHash() != 0 && page.getRole() != PageRole.PAGE_ROLE_REQUISITE) {
            byText.swap(page.getTextHash() + siteOf(page, url), page.getUrl(), page.getTextHash());
        }
    }

    private static long siteOf(PageState page, WebUrl url) {
        return 31L * url.host().hashCode() + Memberships.idsOf(page).hashCode();
    }

    private void judgeRequisite(FetchResult result, PageTraits.Builder traits) {
        String url = result.getPage().getUrl();
        long digest = digestOf(result);
        String place = LONG_NUMBER.matcher(UrlParameters.of(url).base()).replaceAll("");
        byText.swap(digest + place.hashCode(), url, digest).ifPresent(other -> traits.setSameAs(other.url()));
        traits.setTextHash(digest)
                .setNovelty(
                        traits.getSameAs().isEmpty()
                                ? PageTraits.Novelty.NOVELTY_NEW
                                : PageTraits.Novelty.NOVELTY_COPY);
    }

    private void judgePage(
            FetchResult result, WebUrl url, ParsedDocument document, LinkRules rules, PageTraits.Builder traits) {
        PageState page = result.getPage();
        Fingerprint fingerprint = document.fingerprintAt(url);
        UrlParameters parts = UrlParameters.of(url.toString());
        boolean readable = fingerprint.textHash() != 0 && !document.truncated();
        long text = readable ? fingerprint.textHash() : digestOf(result);
        boolean substantial = readable
                ? fingerprint.letters() >= DUPLICATE_LETTERS
                : result.getFetch().getPayloadBytes() >= DUPLICATE_BYTES;
        long site = siteOf(page, url);
        traits.setTextHash(text).setLinksHash(fingerprint.linksHash());
        if (page.getTrace().getProbe()) {
            return;
        }
        byText.swap(text + site + (substantial ? 0 : parts.path().hashCode()), page.getUrl(), text)
                .ifPresent(other -> traits.setSameAs(other.url()));
        fingerprint
                .canonical()
                .map(rules::canonical)
                .filter(named ->
                        named.host().equals(url.host()) && !named.pathAndQuery().equals(url.pathAndQuery()))
                .ifPresent(named -> traits.setCanonical(named.toString()));
        if (!page.hasStored() && traits.getRedirectTarget().isEmpty()) {
            compareParameters(parts, url.toString(), text, traits);
        }
        boolean linksSeen = fingerprint.linksHash() != 0
                && byLinks.swap(fingerprint.linksHash() + site, page.getUrl(), text)
                        .isPresent();
        boolean recognised = !page.getTrace().getSample() || sentences.knowsAny(url.host(), fingerprint.sentences());
        boolean disowned = document.noindex() || !traits.getCanonical().isEmpty();
        traits.setDisownedView(disowned && ViewUrls.isView(url, document.links()));
        traits.setNovelty(
                readable
                        ? novelty(url, parts, document, fingerprint, disowned, traits.getDisownedView())
                        : traits.getSameAs().isEmpty()
                                ? PageTraits.Novelty.NOVELTY_NEW
                                : PageTraits.Novelty.NOVELTY_COPY);
        if (disowned && !recognised) {
            // A parser that has just started takes every page for new, which must not end a rule that its site agrees
            // with.
            traits.setNovelty(PageTraits.Novelty.NOVELTY_DISOWNED);
        }
        traits.setRepeatsLinks(linksSeen && traits.getNovelty() != PageTraits.Novelty.NOVELTY_NEW);
    }

    /** Pairs the URL with those that differ from it in one parameter only. */
    private void compareParameters(UrlParameters parts, String url, long text, PageTraits.Builder traits) {
        parts.parameters().stream()
                .map(UrlParameters.Parameter::name)
                .distinct()
                .limit(MAX_PARAMETERS)
                .forEach(name -> {
                    String rest = parts.without(name);
                    byUrl.swap(hash(rest + " " + name), url, text)
                            .or(() -> byUrl.get(hash(rest)))
                            .ifPresent(other -> {
                                if (other.textHash() == text) {
                                    traits.addSameParameters(name);
                                } else {
                                    traits.addDifferingParameters(name);
                                }
                            });
                });
        byUrl.swap(hash(url), url, text);
    }

    private PageTraits.Novelty novelty(
            WebUrl url,
            UrlParameters parts,
            ParsedDocument document,
            Fingerprint fingerprint,
            boolean disowned,
            boolean disownedView) {
        int rank = Math.min(parts.parameters().size(), SeenSentences.RANKS - 2) + (disowned ? 1 : 0);
        SeenSentences.Reader reader = SeenSentences.Reader.of(url.host(), url.toString(), rank, fingerprint.letters());
        int added = 0;
        int copied = 0;
        Set<Integer> frames = new HashSet<>();
        for (Fingerprint.Sentence sentence : fingerprint.sentences()) {
            SeenSentences.Seen seen = sentences.see(reader, sentence.exact());
            if (seen == SeenSentences.Seen.NO) {
                boolean newFrame = sentence.frame() == sentence.exact()
                        || sentences.see(reader, sentence.frame()) == SeenSentences.Seen.NO;
                added += newFrame && frames.add(sentence.frame()) ? sentence.weight() : sentence.numbers();
            } else if (seen == SeenSentences.Seen.ON_ONE_PAGE) {
                copied += sentence.letters();
            }
        }
        if (added >= (disownedView ? NEW_LETTERS_OF_DISOWNED_VIEW : NEW_LETTERS)) {
            return PageTraits.Novelty.NOVELTY_NEW;
        }
        if (disowned) {
            return PageTraits.Novelty.NOVELTY_DISOWNED;
        }
        if (copied >= COPY_LETTERS) {
            return PageTraits.Novelty.NOVELTY_COPY;
        }
        return ViewUrls.isView(url, document.links())
                ? PageTraits.Novelty.NOVELTY_VIEW
                : PageTraits.Novelty.NOVELTY_THIN;
    }

    private static boolean isPermanent(FetchResult result) {
        return result.getExchangesList().stream()
                .limit(result.getExchangesCount() - 1L)
                .map(exchange -> exchange.getCapture().getHttpStatus())
                .allMatch(status -> status == 301 || status == 308);
    }

    private static long digestOf(FetchResult result) {
        return Hashing.farmHashFingerprint64()
                .hashBytes(result.getExchanges(result.getExchangesCount() - 1)
                        .getCapture()
                        .getPayloadDigest()
                        .toByteArray())
                .asLong();
    }

    private static long hash(String text) {
        return Hashing.farmHashFingerprint64().hashBytes(text.getBytes(UTF_8)).asLong();
    }
}
