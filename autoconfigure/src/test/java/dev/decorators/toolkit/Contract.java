package dev.decorators.toolkit;

import jakarta.persistence.Basic;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;

/** Has an attribute that is lazy once the class is enhanced. */
@Entity
public class Contract {

    @Id
    private Long id;

    private String title;

    @Basic(fetch = FetchType.LAZY)
    private String text;

    @Override
    public String toString() {
        return text;
    }
}
