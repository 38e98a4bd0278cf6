package dev.decorators.behaviour;

import static org.assertj.core.api.Assertions.assertThat;

import dev.decorators.logging.Quietly;
import dev.decorators.support.Database;
import dev.decorators.support.InEveryMode;
import dev.decorators.transaction.Transacted;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.support.TransactionTemplate;

class QuietlyInTransactionTest extends InEveryMode {

    static class Receipts {
        @Autowired
        private JdbcTemplate jdbc;

        @Quietly
        public void bare() {
            failAfterWriting("bare");
        }

        @Quietly
        @Transacted(propagation = Propagation.NESTED)
        public void nested() {
            failAfterWriting("nested");
        }

        private void failAfterWriting(String text) {
            jdbc.update("insert into note values (?)", text);
            throw new IllegalStateException();
        }
    }

    @Test
    void halfWorkInTheCallersTransactionIsNamedOrUndone() {
        app(Database.class, Receipts.class).run(context -> {
            Receipts receipts = context.getBean(Receipts.class);
            new TransactionTemplate(context.getBean(PlatformTransactionManager.class)).executeWithoutResult(status -> {
                receipts.bare();
                receipts.nested();
            });
            assertThat(Database.notes(context)).containsExactly("bare");
            receipts.bare();
            assertThat(logs.of(Receipts.class).get(0)).contains("inside its caller's transaction", "is still part of that");
            assertThat(logs.of(Receipts.class).get(2)).endsWith("which @Quietly swallowed");
        });
    }
}
