package dev.perennial.internal.cli.release;

import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.EnumDescriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Descriptors.FileDescriptor;
import java.io.IOException;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;

/** One line for each field and enum value of the compiled Protocol Buffers schema. */
final class ProtobufFacts {
    private ProtobufFacts() {}

    static Set<String> read() throws IOException, ReflectiveOperationException {
        Set<String> facts = new TreeSet<>();
        for (Class<?> outer :
                ProductClasses.named(name -> name.endsWith("Proto")).toList()) {
            FileDescriptor file =
                    (FileDescriptor) outer.getMethod("getDescriptor").invoke(null);
            file.getMessageTypes().forEach(message -> addMessage(facts, message));
            file.getEnumTypes().forEach(type -> addEnum(facts, type));
        }
        return facts;
    }

    private static void addMessage(Set<String> facts, Descriptor message) {
        facts.add("message " + message.getFullName());
        message.getFields()
                .forEach(field -> facts.add("field " + field.getFullName() + " = " + field.getNumber() + " "
                        + labelOf(field) + " " + typeOf(field)));
        message.getNestedTypes().forEach(nested -> addMessage(facts, nested));
        message.getEnumTypes().forEach(type -> addEnum(facts, type));
    }

    private static void addEnum(Set<String> facts, EnumDescriptor type) {
        type.getValues()
                .forEach(value ->
                        facts.add("enum " + type.getFullName() + " " + value.getName() + " = " + value.getNumber()));
    }

    private static String labelOf(FieldDescriptor field) {
        if (field.getRealContainingOneof() != null) {
            return "oneof:" + field.getRealContainingOneof().getName();
        }
        if (field.isRepeated()) {
            return "repeated";
        }
        return field.hasPresence() ? "optional" : "implicit";
    }

    private static String typeOf(FieldDescriptor field) {
        return switch (field.getType()) {
            case MESSAGE -> field.getMessageType().getFullName();
            case ENUM -> field.getEnumType().getFullName();
            default -> field.getType().name().toLowerCase(Locale.ROOT);
        };
    }
}
