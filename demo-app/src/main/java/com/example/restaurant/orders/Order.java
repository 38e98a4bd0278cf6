package com.example.restaurant.orders;

import java.util.List;

/** An order as it is stored. */
public record Order(long id, List<String> dishes, int cents) {}
