package dev.perennial.internal.cli.loop;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

class EmbeddedScenarioTest extends CrawlScenario {
    @Override
    List<Object> storageFlags() {
        return List.of("--data", directory.resolve("data"));
    }

    @Override
    void startCrawl() throws IOException {
        start(Stream.concat(Stream.of("crawl"), web.server().seeds().stream()).toArray());
    }
}
