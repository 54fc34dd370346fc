package dev.perennial.internal.cli.release;

import com.google.common.reflect.ClassPath;
import java.io.IOException;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Finds classes without naming them. */
final class ProductClasses {
    private ProductClasses() {}

    static Stream<Class<?>> named(Predicate<String> wanted) throws IOException {
        return ClassPath.from(ProductClasses.class.getClassLoader()).getAllClasses().stream()
                .filter(found -> found.getName().startsWith("dev.perennial.") && wanted.test(found.getName()))
                .map(ClassPath.ClassInfo::load);
    }
}
