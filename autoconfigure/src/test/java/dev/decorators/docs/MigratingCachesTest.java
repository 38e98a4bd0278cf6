package dev.decorators.docs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.decorators.cache.Memoized;
import dev.decorators.cache.Memos;
import dev.decorators.support.Database;
import dev.decorators.support.WithApp;
import dev.decorators.transaction.Transacted;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.core.JdbcTemplate;

/** The example of moving from {@code @Cacheable} and {@code @CacheEvict}. */
class MigratingCachesTest extends WithApp {

    static class Notes {
        private final JdbcTemplate jdbc;
        private final Memos memos;

        Notes(JdbcTemplate jdbc, Memos memos) {
            this.jdbc = jdbc;
            this.memos = memos;
        }

        // example: from-cacheable
        @Memoized(ttl = "1h") // was @Cacheable("notes")
        public List<String> all() {
            return List.copyOf(jdbc.queryForList("select text from note", String.class));
        }

        @Transacted // had @CacheEvict(cacheNames = "notes", allEntries = true)
        public void add(String text) {
            jdbc.update("insert into note values (?)", text);
            memos.evict(this, "all");
        }
        // end
    }

    @Test
    void writeThatCommitsIsSeenAndOneThatFailsForgetsNothing() {
        app(Database.class, Notes.class)
                .withPropertyValues("decorators.misuse=fail")
                .run(context -> {
                    Notes notes = context.getBean(Notes.class);
                    assertThat(notes.all()).isEmpty();
                    notes.add("soup");
                    List<String> remembered = notes.all();
                    assertThatThrownBy(() -> notes.add("too long".repeat(20))).isInstanceOf(DataAccessException.class);
                    assertThat(notes.all()).containsExactly("soup").isSameAs(remembered);
                });
    }
}
