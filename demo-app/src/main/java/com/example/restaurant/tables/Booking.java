package com.example.restaurant.tables;

/** A table for a guest, and the event that says it was booked. */
public record Booking(String guest, int table) {}
