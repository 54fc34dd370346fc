package dev.perennial.internal.core.url;

import com.google.common.base.Splitter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** IP addresses in all the spellings that a URL may use, rewritten in their one serialised form. Failure is null. */
final class IpLiterals {
    private static final long TOO_LARGE = 1L << 32;
    private static final Pattern PIECE = Pattern.compile("\\p{XDigit}{1,4}");
    private static final Pattern DOTTED_QUAD = Pattern.compile("(?:0|[1-9]\\d{0,2})(?:\\.(?:0|[1-9]\\d{0,2})){3}");

    private IpLiterals() {}

    /** Whether a lower-case name must be read as an IPv4 address. */
    static boolean endsInNumber(String name) {
        int end = name.endsWith(".") ? name.length() - 1 : name.length();
        int start = name.lastIndexOf('.', end - 1) + 1;
        if (start == end || !UrlParser.isDigit(name.charAt(start))) {
            return false;
        }
        String last = name.substring(start, end);
        return number(last) >= 0 || digits(last, 10) >= 0;
    }

    static @Nullable String ipv4(String name) {
        long address = ipv4Bits(name.endsWith(".") ? name.substring(0, name.length() - 1) : name);
        return address < 0
                ? null
                : (address >> 24) + "." + (address >> 16 & 255) + "." + (address >> 8 & 255) + "." + (address & 255);
    }

    /** Takes the text between the brackets, and returns the address with them. */
    static @Nullable String ipv6(String text) {
        int gap = text.indexOf("::");
        List<Integer> head = pieces(gap < 0 ? text : text.substring(0, gap), gap < 0);
        List<Integer> tail = pieces(gap < 0 ? "" : text.substring(gap + 2), true);
        if (head == null || tail == null) {
            return null;
        }
        int missing = 8 - head.size() - tail.size();
        if (gap < 0 ? missing != 0 : missing < 1) {
            return null;
        }
        head.addAll(Collections.nCopies(missing, 0));
        head.addAll(tail);
        for (int zeros = 8; zeros > 1; zeros--) {
            int at = Collections.indexOfSubList(head, Collections.nCopies(zeros, 0));
            if (at >= 0) {
                return "[" + hex(head.subList(0, at)) + "::" + hex(head.subList(at + zeros, 8)) + "]";
            }
        }
        return "[" + hex(head) + "]";
    }

    private static @Nullable List<Integer> pieces(String text, boolean endsAddress) {
        List<String> parts =
                text.isEmpty() ? List.of() : Splitter.on(':').limit(9).splitToList(text);
        List<Integer> pieces = new ArrayList<>();
        for (int i = 0; i < parts.size(); i++) {
            String part = parts.get(i);
            long embedded = endsAddress
                            && i == parts.size() - 1
                            && DOTTED_QUAD.matcher(part).matches()
                    ? ipv4Bits(part)
                    : -1;
            if (embedded >= 0) {
                pieces.add((int) (embedded >> 16));
                pieces.add((int) (embedded & 0xFFFF));
            } else if (PIECE.matcher(part).matches()) {
                pieces.add(Integer.parseInt(part, 16));
            } else {
                return null;
            }
        }
        return pieces;
    }

    private static String hex(List<Integer> pieces) {
        return pieces.stream().map(Integer::toHexString).collect(Collectors.joining(":"));
    }

    private static long ipv4Bits(String name) {
        List<String> parts = Splitter.on('.').limit(4).splitToList(name);
        long address = 0;
        for (int i = 0; i < parts.size(); i++) {
            // The last number fills all the bytes that remain.
            int bits = i == parts.size() - 1 ? 32 - 8 * i : 8;
            long number = number(parts.get(i));
            if (number < 0 || number >= 1L << bits) {
                return -1;
            }
            address = address << bits | number;
        }
        return address;
    }

    private static long number(String part) {
        if (part.isEmpty()) {
            return -1;
        }
        return part.startsWith("0x") ? digits(part.substring(2), 16) : digits(part, part.startsWith("0") ? 8 : 10);
    }

    private static long digits(String text, int radix) {
        long value = 0;
        for (int i = 0; i < text.length(); i++) {
            int digit = Character.digit(text.charAt(i), radix);
            if (digit < 0) {
                return -1;
            }
            value = Math.min(TOO_LARGE, value * radix + digit);
        }
        return value;
    }
}
