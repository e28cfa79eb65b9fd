package io.kappa.text;

import static io.kappa.text.Numbers.TERMINAL;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NumbersTest {
    @ParameterizedTest
    @CsvSource({
        "0.58637, 0.586",
        "58.637, 58.6",
        "5863.7, 5864",
        "-58637.2, -58637",
        "999.7, 1000",
        "0.00001234, 1.2e-05"
    })
    void threeDigitsNeverRoundAWholeDigitAway(double value, String shown) {
        assertThat(TERMINAL.atMost(value, 3)).isEqualTo(shown);
    }
}
