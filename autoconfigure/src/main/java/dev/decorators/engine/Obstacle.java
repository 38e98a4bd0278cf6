package dev.decorators.engine;

/**
 * Why calls do not reach a method's decorators.
 *
 * @param reason continues "… cannot run, because"
 * @param cure an order without its full stop, to which other cures may be added
 */
public record Obstacle(String reason, String cure) {}
