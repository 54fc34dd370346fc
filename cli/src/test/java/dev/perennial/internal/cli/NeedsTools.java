package dev.perennial.internal.cli;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.ConditionEvaluationResult;
import org.junit.jupiter.api.extension.ExecutionCondition;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.platform.commons.support.AnnotationSupport;

/** Leaves a test out where a program that it runs is missing. Under ./check, which installs them, it fails instead. */
@Target({ElementType.TYPE, ElementType.METHOD})
@Retention(RetentionPolicy.RUNTIME)
@ExtendWith(NeedsTools.Condition.class)
public @interface NeedsTools {
    ExternalTool[] value();

    final class Condition implements ExecutionCondition {
        @Override
        public ConditionEvaluationResult evaluateExecutionCondition(ExtensionContext context) {
            String missing = AnnotationSupport.findAnnotation(context.getElement(), NeedsTools.class).stream()
                    .flatMap(needs -> Stream.of(needs.value()))
                    .filter(tool -> !tool.isInstalled())
                    .map(ExternalTool::label)
                    .collect(Collectors.joining(", "));
            if (missing.isEmpty()) {
                return ConditionEvaluationResult.enabled("its programs are installed");
            }
            if (Boolean.getBoolean("perennial.needAllTools")) {
                throw new IllegalStateException("./check should have installed " + missing);
            }
            return ConditionEvaluationResult.disabled("needs " + missing + ", which ./check installs");
        }
    }
}
