package com.example.restaurant;

/** Prints the tour, indented as the log lines between its own are. */
final class Narration {

    private Narration() {}

    static void heading(String text) {
        System.out.println(System.lineSeparator() + "== " + text);
    }

    static void say(String text) {
        System.out.println("   " + text);
    }
}
