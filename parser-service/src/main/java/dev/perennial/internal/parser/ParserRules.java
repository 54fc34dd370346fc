package dev.perennial.internal.parser;

import dev.perennial.internal.archive.storage.ArchiveWriter;
import dev.perennial.internal.content.DocumentParser;
import dev.perennial.internal.core.scope.SeedScope;
import dev.perennial.internal.policy.RevisitAim;

/**
 * What a parser makes of the settings of one collection, or of one of its sites.
 *
 * @param selectors a hash that is the same wherever the same text counts
 */
record ParserRules(
        VersionComparer versions,
        int selectors,
        LinkRules links,
        LinkSignals signals,
        boolean coversAll,
        boolean reportsLinkHashes) {
    static ParserRules of(ArchiveWriter archive, ParserCollectionConfig config) {
        LinkRules links = new LinkRules(config.urls(), config.scope());
        DocumentParser documents =
                new DocumentParser(config.content(), config.order().order().topic());
        return new ParserRules(
                new VersionComparer(
                        archive,
                        documents,
                        config.content().conditions(),
                        config.revisits().aim() == RevisitAim.LONGEVITY),
                config.content().selectorsHash(),
                links,
                new LinkSignals(links, config.order()),
                new SeedScope(config.scope().mode()).coversAll(),
                config.revisits().yieldLearning());
    }
}
