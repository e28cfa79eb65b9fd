package io.kappa.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExtremeTermsTest {
    @ParameterizedTest
    @CsvSource({
        "CALL, 10, 10, 1, 0, 90, 1",
        "CALL, 2, 100, -0.05, 0, 90, 1",
        "CALL, 10, 10, 0, 0, 1e50, 1",
        "CALL, 10, 100, 1, 0.05, 90, 0",
        "PUT, 10, 100, 1, 1, 1e4, 0",
        "PUT, 2, 1, 0, 0.05, 1e-50, 1"
    })
    void anAmericanOptionIsWorthNoMoreThanWhatExerciseGives(
            OptionType type, double sigma, double years, double rate, double yield, double strike, double dividend) {
        OptionLife life = OptionLife.even(
                new ModelParameters(sigma, 0),
                new Expiry(years, years, rate, yield),
                UnderlyingKind.SPOT,
                List.of(new CashDividend(years / 2, dividend)));
        Valuation value = new ContractPricer(life, ExerciseStyle.AMERICAN).value(type, 100, strike);

        assertThat(value.price()).isBetween(0.0, type == OptionType.CALL ? 100 : strike);
        assertThat(Math.abs(value.delta())).isLessThanOrEqualTo(1.001);
    }

    @Test
    void theOldestTablesGoWhenTheBudgetIsSpent() {
        OptionLife life =
                OptionLife.even(new ModelParameters(0.3, 0), new Expiry(1, 1, 0.05, 0), UnderlyingKind.SPOT, List.of());
        PremiumTable table = new PremiumTable(life, ExerciseStyle.AMERICAN, OptionType.PUT, 1);
        TableBudget budget = new TableBudget(2 * table.bytes());
        List<TableBudget.Slot> slots =
                Stream.generate(TableBudget.Slot::new).limit(3).toList();

        slots.forEach(slot -> budget.keep(slot, table));

        assertThat(slots).extracting(TableBudget.Slot::table).containsExactly(null, table, table);
    }
}
