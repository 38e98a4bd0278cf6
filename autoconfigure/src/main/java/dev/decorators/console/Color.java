package dev.decorators.console;

/** The eight colours that every ANSI terminal has, in the order of their codes, 30 to 37. */
public enum Color {
    BLACK,
    RED,
    GREEN,
    ORANGE,
    BLUE,
    PURPLE,
    CYAN,
    LIGHT_GREY;

    String paint(String text) {
        return "\033[" + (30 + ordinal()) + "m" + text + "\033[0m";
    }
}
