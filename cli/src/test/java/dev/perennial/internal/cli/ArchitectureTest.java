package dev.perennial.internal.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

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

    @ParameterizedTest
    @ValueSource(strings = {"scheduler", "fetcher", "parser", "estimator", "console"})
    void onlyTheCommandAndTheSimulatorKnowAService(String service) {
        noClasses()
                .that()
                .resideOutsideOfPackages(modules(service, "cli", "simulator"))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(modules(service))
                .check(PRODUCT);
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
        "ch.qos.logback.., cli"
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
        return Stream.of(names)
                .map(name -> "dev.perennial.internal." + name + "..")
                .toArray(String[]::new);
    }

    private static DescribedPredicate<JavaAccess<?>> named(String members) {
        Pattern pattern = Pattern.compile(members);
        return DescribedPredicate.describe(
                members,
                access -> pattern.matcher(access.getTargetOwner().getName() + "." + access.getName())
                        .matches());
    }
}
