package dev.decorators.rendering;

import java.util.List;

/** Knows the names that give a secret away. */
final class SecretNames {

    private final List<String> words;

    SecretNames(List<String> words) {
        this.words = words.stream()
                .map(SecretNames::uniform)
                .filter(word -> !word.isEmpty())
                .toList();
    }

    boolean isSecret(CharSequence name) {
        String letters = uniform(name);
        for (String word : words) {
            if (letters.contains(word)) {
                return true;
            }
        }
        return false;
    }

    private static String uniform(CharSequence name) {
        StringBuilder letters = new StringBuilder(name.length());
        for (int at = 0; at < name.length(); at++) {
            if (Character.isLetterOrDigit(name.charAt(at))) {
                letters.append(Character.toLowerCase(name.charAt(at)));
            }
        }
        return letters.toString();
    }
}
