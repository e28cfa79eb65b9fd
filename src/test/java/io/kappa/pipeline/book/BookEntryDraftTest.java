package io.kappa.pipeline.book;

import static org.assertj.core.api.Assertions.assertThat;

import io.kappa.model.OptionType;
import io.kappa.pipeline.BookEntry;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractState;
import java.lang.reflect.Field;
import java.lang.reflect.RecordComponent;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;

class BookEntryDraftTest {
    /** Two components of one type could change places without a word from the compiler. */
    @Test
    void eachFieldArrivesUnderItsOwnName() throws ReflectiveOperationException {
        Map<Class<?>, Object> marks = Map.of(
                double.class,
                0.125,
                Double.class,
                0.125,
                boolean.class,
                true,
                String.class,
                "mark",
                Instant.class,
                Instant.EPOCH);
        Contract contract = Contract.of("c", "A", OptionType.CALL, 100, Instant.parse("2026-04-17T20:00:00Z"));

        for (RecordComponent component : BookEntry.class.getRecordComponents()) {
            BookEntryDraft draft = new BookEntryDraft(contract, ContractState.LIVE);
            Field field = BookEntryDraft.class.getDeclaredField(component.getName());
            field.setAccessible(true);
            if (marks.containsKey(field.getType())) {
                field.set(draft, marks.get(field.getType()));
            }

            assertThat(component.getAccessor().invoke(draft.toEntry()))
                    .as(component.getName())
                    .isEqualTo(field.get(draft));
        }
    }
}
