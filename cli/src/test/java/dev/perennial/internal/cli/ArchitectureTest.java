package dev.perennial.internal.cli;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.simpleNameEndingWith;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.perennial.internal.core.collection.CollectionFlags;
import dev.perennial.internal.core.collection.CrawlCollection;
import dev.perennial.internal.core.settings.ConfigLevel;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;

/** The boundaries between the modules. A rule fails if it finds no class to judge. */
class ArchitectureTest {
    private static final JavaClasses PRODUCT = ArchConfiguration.withThreadLocalScope(configuration -> {
        configuration.setResolveMissingDependenciesFromClassPath(false);
        return new ClassFileImporter()
                .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
                .withImportOption(
                        location -> !location.contains("/internal/proto/") && !location.contains("/internal/testkit/"))
                .importPackages("dev.perennial");
    });

    private static final List<String> ROLES = List.of("scheduler", "fetcher", "parser", "estimator");

    /** From the bottom up. The simulator runs the roles in virtual time, for the command line. */
    private static final List<List<String>> LAYERS = List.of(
            List.of("core"),
            List.of("store", "bus"),
            List.of("policy", "content", "archive"),
            ROLES,
            List.of("admin", "runtime", "capture", "simulator"),
            List.of("console"),
            List.of("cli"));

    @Test
    void eachLayerImportsOnlyFromThoseBelow() {
        for (int layer = 0; layer < LAYERS.size() - 1; layer++) {
            noClasses()
                    .that()
                    .resideInAnyPackage(modules(LAYERS.get(layer).stream()))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(modules(LAYERS.stream().skip(layer + 1L).flatMap(List::stream)))
                    .check(PRODUCT);
        }
        classes()
                .should()
                .resideInAnyPackage(modules(LAYERS.stream().flatMap(List::stream)))
                .orShould()
                .resideInAPackage("dev.perennial.api")
                .check(PRODUCT);
    }

    @ParameterizedTest
    @FieldSource("ROLES")
    void noRoleImportsAnother(String role) {
        noClasses()
                .that()
                .resideInAnyPackage(modules(role))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(modules(ROLES.stream().filter(other -> !other.equals(role))))
                .check(PRODUCT);
    }

    @Test
    void packagesHaveNoCycles() {
        slices().matching("dev.perennial.(**)").should().beFreeOfCycles().check(PRODUCT);
    }

    @Test
    void theCommandLineAndTheConsoleLeaveTheCrawlToTheAssembly() {
        noClasses()
                .that()
                .resideInAnyPackage(modules("cli", "console"))
                .should()
                .dependOnClassesThat(
                        resideInAnyPackage(modules(Stream.concat(ROLES.stream(), Stream.of("store", "bus"))))
                                .and(not(simpleNameEndingWith("Settings"))))
                .check(PRODUCT);
    }

    @Test
    void onlyConfigRecordsAndTheAssemblyReadSettings() {
        noClasses()
                .that()
                .resideOutsideOfPackages(modules("cli", "simulator"))
                .and()
                .resideOutsideOfPackage("dev.perennial.internal.runtime")
                .and()
                .areNotAnnotatedWith(ConfigLevel.class)
                .and()
                // These check settings and make those of a stored collection.
                .doNotBelongToAnyOf(Settings.class, CrawlSettings.class, CollectionFlags.class, CrawlCollection.class)
                .should()
                .accessClassesThat()
                .belongToAnyOf(Settings.class)
                .check(PRODUCT);
    }

    @Test
    void onlyTheBackendKnowsWhereTheArchiveIs() {
        noClasses()
                .that()
                .resideOutsideOfPackages(modules("archive.storage", "runtime.backend", "store"))
                .should()
                .accessTargetWhere(named(".*\\.DirectoryArchiveStore\\..*|.*\\.DataDirectory\\.archive"))
                .check(PRODUCT);
    }

    @Test
    void theApiNeedsOnlyTheJdk() {
        classes()
                .that()
                .resideInAPackage("dev.perennial.api")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage("java..", "dev.perennial.api")
                .check(PRODUCT);
    }

    @Test
    void everyPackageSaysWhatItIsFor() throws IOException {
        Path root = Path.of(System.getProperty("perennial.root"));
        try (Stream<Path> files = Files.find(
                root,
                12,
                (file, attributes) -> root.relativize(file)
                        .toString()
                        .matches("(plugins/documents|[^/]+)/src/main/java/.*\\.java"))) {
            assertThat(files.map(Path::getParent).distinct())
                    .isNotEmpty()
                    .allSatisfy(directory ->
                            assertThat(directory.resolve("package-info.java")).exists());
        }
    }

    @Test
    void theLibrariesOfDecisionsTouchNoServerOrFile() {
        noClasses()
                .that()
                .resideInAnyPackage(modules("core", "policy", "content"))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(modules("bus", "store", "archive"))
                .orShould()
                .dependOnClassesThat()
                .haveNameMatching(
                        "io\\.(vertx|netty)\\..*|java\\.net\\.(http\\..*|.*Socket|URL.*Connection)|java\\.nio\\.(file\\.Files|channels\\..*)|java\\.io\\.File.*")
                .check(PRODUCT);
    }

    @ParameterizedTest
    @CsvSource({
        "org.apache.kafka.., bus",
        "com.datastax.., store",
        "org.rocksdb.., store",
        "picocli.., cli",
        "ch.qos.logback.., cli",
        "io.micrometer.., runtime"
    })
    void aLibraryStaysBehindOneModule(String library, String module) {
        noClasses()
                .that()
                .resideOutsideOfPackages(modules(module))
                .should()
                .dependOnClassesThat()
                .resideInAPackage(library)
                .check(PRODUCT);
    }

    @Test
    void theTimeOfDayComesFromTheCommand() {
        // The drivers compare it with the times of files, which no simulation sets.
        noClasses()
                .that()
                .resideOutsideOfPackages(modules("cli", "bus", "store"))
                .should()
                .accessTargetWhere(
                        named("java\\.lang\\.System\\.currentTimeMillis|java\\.time\\.\\w+\\.(now|system.*)"))
                .check(PRODUCT);
    }

    @Test
    void servicesDecideWithoutAStopwatchOrSleep() {
        noClasses()
                .that()
                .resideInAnyPackage(modules("core", "policy", "content", "scheduler", "estimator", "parser"))
                .and()
                .haveNameNotMatching(".*Role(\\$.*)?")
                .should()
                .accessTargetWhere(named("java\\.lang\\.(System\\.nanoTime|Thread\\.sleep|Math\\.random)"))
                .check(PRODUCT);
    }

    @Test
    void onlyTheCommandOwnsTheProcess() {
        noClasses()
                .that()
                .resideOutsideOfPackages(modules("cli"))
                .should()
                .accessTargetWhere(named("java\\.lang\\.System\\.(in|out|err|exit|getenv)"))
                .check(PRODUCT);
    }

    private static String[] modules(String... names) {
        return modules(Stream.of(names));
    }

    private static String[] modules(Stream<String> names) {
        return names.map(name -> "dev.perennial.internal." + name + "..").toArray(String[]::new);
    }

    private static DescribedPredicate<JavaAccess<?>> named(String members) {
        Pattern pattern = Pattern.compile(members);
        return DescribedPredicate.describe(
                members,
                access -> pattern.matcher(access.getTargetOwner().getName() + "." + access.getName())
                        .matches());
    }
}
