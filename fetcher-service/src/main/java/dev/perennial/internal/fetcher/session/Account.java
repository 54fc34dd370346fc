package dev.perennial.internal.fetcher.session;

import dev.perennial.internal.core.InputException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A user's name and password, and where they are for. No message quotes the text. */
record Account(String place, String user, String password) {
    private static final Pattern FORM = Pattern.compile("(\\S+)\\s+([^:\\p{Cntrl}]+):[ \\t]*(\\P{Cntrl}*)");

    static Account parse(String text, String kindOfPlace) {
        Matcher parts = FORM.matcher(text.strip());
        if (!parts.matches()) {
            throw malformed(kindOfPlace);
        }
        return new Account(parts.group(1), parts.group(2), parts.group(3));
    }

    static InputException malformed(String kindOfPlace) {
        return new InputException("expected " + kindOfPlace + ", a space and USER:PASSWORD");
    }

    @Override
    public String toString() {
        return place + " " + user;
    }
}
