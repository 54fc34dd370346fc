package dev.perennial.internal.bench.article;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.hash.Hashing;
import com.google.common.io.MoreFiles;
import com.google.protobuf.ByteString;
import dev.perennial.internal.content.ArticleReader;
import dev.perennial.internal.content.ResponseHeaders;
import dev.perennial.internal.content.article.TextFormat;
import dev.perennial.internal.core.url.WebUrl;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The figures of docs/benchmarks.md. */
@Command(
        name = "ArticleBenchmark",
        mixinStandardHelpOptions = true,
        showDefaultValues = true,
        description = "Scores the main text of real pages against their true text, beside what other tools extracted.")
public final class ArticleBenchmark implements Callable<Integer> {
    /** The extractor may be tuned on one half of the pages, and is judged on the other. */
    private enum Half {
        TUNING,
        HELD_OUT;

        static Half of(String id) {
            return (Hashing.sha256().hashString(id, UTF_8).asBytes()[0] & 1) == 0 ? TUNING : HELD_OUT;
        }
    }

    @Parameters(paramLabel = "DIR", description = "Holds index.tsv, pages/, truth/ and published/.")
    private Path directory;

    @Option(names = "--half", description = "TUNING or HELD_OUT.")
    private Half half = Half.HELD_OUT;

    @Option(
            names = "--texts",
            paramLabel = "DIR",
            description = "Write each page's main text there, and print its score.")
    private Optional<Path> texts = Optional.empty();

    public static void main(String[] args) {
        System.exit(new CommandLine(new ArticleBenchmark())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .execute(args));
    }

    @Override
    public Integer call() throws IOException {
        Map<String, String> truths = new TreeMap<>();
        ShingleScore main = new ShingleScore();
        ShingleScore all = new ShingleScore();
        List<String> index = Files.readAllLines(directory.resolve("index.tsv"));
        System.out.printf("%-22s %9s %7s %7s%n", "", "precision", "recall", "F1");
        for (String line : index.subList(1, index.size())) {
            String[] idAndUrl = line.split("\t", -1);
            String id = idAndUrl[0];
            if (Half.of(id) == half) {
                String truth = Files.readString(directory.resolve("truth/" + id + ".txt"));
                truths.put(id, truth);
                String text = extract(id, idAndUrl[1], TextFormat.MAIN);
                main.add(truth, text);
                all.add(truth, extract(id, idAndUrl[1], TextFormat.TEXT));
                if (texts.isPresent()) {
                    Files.writeString(Files.createDirectories(texts.get()).resolve(id + ".txt"), text);
                    print(id, new ShingleScore().add(truth, text));
                }
            }
        }
        print("Perennial, main", main);
        print("Perennial, all text", all);
        printPublished(truths);
        System.out.println(truths.size() + " pages");
        return 0;
    }

    private String extract(String id, String url, TextFormat format) throws IOException {
        ByteString page = ByteString.copyFrom(Files.readAllBytes(directory.resolve("pages/" + id + ".html")));
        ResponseHeaders headers = name -> name.equals("Content-Type") ? List.of("text/html; charset=utf-8") : List.of();
        return new ArticleReader(List.of())
                .read(WebUrl.parse(url).orElseThrow(), headers, page, format)
                .orElseThrow()
                .article()
                .text();
    }

    private void printPublished(Map<String, String> truths) throws IOException {
        try (Stream<Path> files = Files.list(directory.resolve("published"))) {
            for (Path file : files.sorted().toList()) {
                JsonNode extracted = new ObjectMapper().readTree(file.toFile());
                ShingleScore score = new ShingleScore();
                truths.forEach(
                        (id, truth) -> score.add(truth, extracted.path(id).asText("")));
                print(MoreFiles.getNameWithoutExtension(file), score);
            }
        }
    }

    private static void print(String name, ShingleScore score) {
        System.out.printf(
                Locale.ROOT, "%-22s %9.3f %7.3f %7.3f%n", name, score.precision(), score.recall(), score.f1());
    }
}
