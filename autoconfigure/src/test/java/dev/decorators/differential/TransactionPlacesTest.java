package dev.decorators.differential;

import static org.springframework.transaction.support.TransactionSynchronizationManager.isActualTransactionActive;
import static org.springframework.transaction.support.TransactionSynchronizationManager.isCurrentTransactionReadOnly;
import static org.springframework.transaction.support.TransactionSynchronizationManager.registerSynchronization;

import dev.decorators.support.Database;
import dev.decorators.transaction.Transacted;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.CacheEvict;
import org.springframework.cache.annotation.CachePut;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.ProxyType;
import org.springframework.context.annotation.Proxyable;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.transaction.TransactionExecution;
import org.springframework.transaction.TransactionExecutionListener;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.TransactionSynchronization;

/** Which declaration has the say on a method, and where the transaction stands among Spring's other advice. */
class TransactionPlacesTest extends TransactionScenarios {

    @TestFactory
    Stream<DynamicTest> nearestDeclaration() {
        return compare(Declarations.class);
    }

    @TestFactory
    Stream<DynamicTest> besideCaching() {
        return compare(Caching.class);
    }

    static String state() {
        return !isActualTransactionActive() ? "none" : isCurrentTransactionReadOnly() ? "reading" : "writing";
    }

    @Transacted(readOnly = true)
    static class OursOnClass {
        public String plain() {
            return state();
        }

        @Transacted
        public String ours() {
            return state();
        }

        @Transactional
        public String springs() {
            return state();
        }

        @jakarta.transaction.Transactional
        public String jakartas() {
            return state();
        }

        @Transactional(propagation = Propagation.NEVER)
        public String never() {
            return state();
        }

        @Override
        public String toString() {
            return state();
        }
    }

    @Transactional(readOnly = true, propagation = Propagation.REQUIRES_NEW)
    static class SpringsOnClass {
        public String plain() {
            return state();
        }

        @Transacted
        public String ours() {
            return state();
        }

        @Transacted(propagation = Propagation.NOT_SUPPORTED)
        public String without() {
            return state();
        }

        @Transacted
        protected String hidden() {
            return state();
        }
    }

    static class Base {
        public String inherited() {
            return state();
        }
    }

    @Transacted(readOnly = true)
    static class ReadingHeir extends Base {}

    @Transacted
    static class WritingHeir extends Base {
        public String own() {
            return state();
        }
    }

    @Transacted(readOnly = true)
    static class HeirOfWriter extends WritingHeir {}

    @Transactional
    static class SpringsBase extends Base {
        public String own() {
            return state();
        }
    }

    @Transacted(readOnly = true)
    static class HeirOfSprings extends SpringsBase {
        public String added() {
            return state();
        }
    }

    @Transacted(readOnly = true)
    interface Port<T> {
        String find(T key);

        @Transacted
        String store(T key);
    }

    static class Adapter implements Port<Integer> {
        @Override
        public String find(Integer key) {
            return state();
        }

        @Override
        public String store(Integer key) {
            return state();
        }
    }

    @Transacted(propagation = Propagation.NOT_SUPPORTED)
    static class HeirWithout extends WritingHeir {}

    @Transacted(readOnly = true)
    static class OverridingHeir extends OursOnClass {
        @Override
        public String ours() {
            return state();
        }
    }

    static class SilentHeir extends WritingHeir {
        String added() {
            return state();
        }
    }

    @Transacted(readOnly = true)
    interface Reader {}

    static class HeirAndReader extends WritingHeir implements Reader {
        public String added() {
            return state();
        }
    }

    @Transacted
    @Proxyable(ProxyType.TARGET_CLASS)
    static class Starting implements SmartInitializingSingleton {
        private String atStart;

        @Override
        public void afterSingletonsInstantiated() {
            atStart = state();
        }

        public String atStart() {
            return atStart;
        }
    }

    @Import({
        Database.class,
        HeirWithout.class,
        OverridingHeir.class,
        SilentHeir.class,
        HeirAndReader.class,
        Starting.class,
        OursOnClass.class,
        SpringsOnClass.class,
        ReadingHeir.class,
        WritingHeir.class,
        HeirOfWriter.class,
        HeirOfSprings.class,
        Adapter.class
    })
    static class Declarations implements Script {
        @Autowired
        ApplicationContext context;

        @Autowired
        Port<Integer> port;

        @Override
        public List<String> takeRows() {
            return List.of();
        }

        @Sees("[reading, writing] []")
        Object methodBeatsClass() {
            return List.of(
                    bean(OursOnClass.class).plain(), bean(OursOnClass.class).ours());
        }

        @Sees("writing []")
        Object springsOnMethodBeatsOursOnClass() {
            return bean(OursOnClass.class).springs();
        }

        @Sees("writing []")
        Object jakartasOnMethodBeatsOursOnClass() {
            return bean(OursOnClass.class).jakartas();
        }

        @Sees("none []")
        Object springsOnMethodCanDoWithout() {
            return bean(OursOnClass.class).never();
        }

        @Sees("none []")
        Object methodsOfObjectAreLeftAlone() {
            return bean(OursOnClass.class).toString();
        }

        @Sees("[reading, writing] []")
        Object oursOnMethodBeatsSpringsOnClass() {
            return List.of(
                    bean(SpringsOnClass.class).plain(),
                    bean(SpringsOnClass.class).ours());
        }

        @Sees("none []")
        Object oursOnMethodCanDoWithout() {
            return bean(SpringsOnClass.class).without();
        }

        @Sees("writing []")
        Object protectedMethod() {
            return bean(SpringsOnClass.class).hidden();
        }

        @Sees("none []")
        Object readOnlyClassLeavesInheritedMethodsAlone() {
            return bean(ReadingHeir.class).inherited();
        }

        @Sees(value = "none []", ours = "writing []")
        Object methodThatWritingClassInherits() {
            return bean(WritingHeir.class).inherited();
        }

        @Sees("writing []")
        Object inheritedMethodKeepsWhatItsOwnClassSays() {
            return bean(HeirOfWriter.class).own();
        }

        @Sees("[writing, reading] []")
        Object inheritedMethodKeepsSprings() {
            return List.of(
                    bean(HeirOfSprings.class).own(), bean(HeirOfSprings.class).added());
        }

        @Sees("writing []")
        Object heirCannotTakeTheTransactionFromAnInheritedMethod() {
            return bean(HeirWithout.class).own();
        }

        @Sees("writing []")
        Object overriddenMethodBeatsTheClass() {
            return bean(OverridingHeir.class).ours();
        }

        @Sees("writing []")
        Object superclassCoversPackagePrivateMethodOfItsHeir() {
            return bean(SilentHeir.class).added();
        }

        @Sees("reading []")
        Object interfaceBeatsSuperclass() {
            return bean(HeirAndReader.class).added();
        }

        @Sees(value = "writing []", ours = "none []")
        Object lifecycleCallbackOfAnnotatedClass() {
            return context.getBean(Starting.class).atStart();
        }

        @Sees("[reading, writing] []")
        Object genericInterface() {
            return List.of(port.find(1), port.store(1));
        }

        private <T> T bean(Class<T> type) {
            return context.getBean(type.getName(), type);
        }
    }

    static class Notes {
        @Autowired
        JdbcTemplate jdbc;

        @Cacheable("notes")
        @Transacted(readOnly = true)
        public Integer count(String text) {
            return jdbc.queryForObject("select count(*) from note where text = ?", Integer.class, text);
        }

        @CacheEvict(cacheNames = "notes", key = "#text")
        @Transacted
        public void add(String text, Runnable beforeCommit) {
            insert(text, beforeCommit);
        }

        @CachePut(cacheNames = "notes", key = "#text")
        @Transacted
        public Integer put(String text, Runnable beforeCommit) {
            insert(text, beforeCommit);
            return 1;
        }

        private void insert(String text, Runnable beforeCommit) {
            jdbc.update("insert into note values (?)", text);
            registerSynchronization(new TransactionSynchronization() {
                @Override
                public void beforeCommit(boolean readOnly) {
                    beforeCommit.run();
                }
            });
        }
    }

    @Configuration(proxyBeanMethods = false)
    @EnableCaching
    static class Caches {
        @Bean
        CacheManager caches() {
            return new ConcurrentMapCacheManager();
        }
    }

    /** Caching comes first, as the application's own configuration comes before Boot's. */
    @Import({Caches.class, Database.class, Notes.class})
    static class Caching implements Script {
        @Autowired
        Notes notes;

        @Autowired
        ApplicationContext context;

        @Override
        public List<String> takeRows() {
            return Database.takeNotes(context);
        }

        @Sees("1 [a]")
        Object evictionFollowsTheCommit() {
            notes.add(
                    "a",
                    () -> CompletableFuture.supplyAsync(() -> notes.count("a"), task -> new Thread(task).start())
                            .join());
            return notes.count("a");
        }

        @Sees("0 []")
        Object failedCommitPutsNothingInTheCache() {
            attempt(() -> notes.put("b", () -> {
                throw new IllegalStateException();
            }));
            return notes.count("b");
        }

        @Sees("0 []")
        Object hitBeginsNoTransaction() {
            notes.count("c");
            AtomicInteger begun = new AtomicInteger();
            context.getBean(DataSourceTransactionManager.class).addListener(new TransactionExecutionListener() {
                @Override
                public void beforeBegin(TransactionExecution transaction) {
                    begun.incrementAndGet();
                }
            });
            notes.count("c");
            return begun;
        }
    }
}
