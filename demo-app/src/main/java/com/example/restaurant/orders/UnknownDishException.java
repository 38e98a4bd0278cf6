package com.example.restaurant.orders;

/** Checked, which {@code @Transactional} would commit on and {@code @Transacted} does not. */
public final class UnknownDishException extends Exception {

    private static final long serialVersionUID = 1L;

    UnknownDishException(String dish) {
        super("'" + dish + "' is not on the menu");
    }
}
