package com.example.shop;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import org.jspecify.annotations.Nullable;

@Entity
public class Item {
    @Id
    @GeneratedValue
    private @Nullable Long id;

    private String name;

    protected Item() {
        this("");
    }

    public Item(String name) {
        this.name = name;
    }
}
