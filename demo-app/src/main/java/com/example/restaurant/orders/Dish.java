package com.example.restaurant.orders;

/** Something on the menu. */
public record Dish(String name, int cents) {}
