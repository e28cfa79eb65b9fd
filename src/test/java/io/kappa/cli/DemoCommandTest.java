package io.kappa.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class DemoCommandTest {
    @Test
    void theDemoRecoversTheParametersThatItSimulated() {
        CommandRun demo = CommandRun.kappa("demo");

        assertThat(demo.exitCode()).as(demo.err()).isZero();
        MatchResult index = Pattern.compile("INDEX +CORRELATED +15.0% +([\\d.]+)% .* 120 s +([\\d.]+) s ")
                .matcher(demo.out())
                .results()
                .findFirst()
                .orElseThrow();
        // Three times the expected errors of 20 sessions.
        assertThat(Double.parseDouble(index.group(1))).isCloseTo(15, withinPercentage(12));
        assertThat(Double.parseDouble(index.group(2))).isCloseTo(120, withinPercentage(30));
        assertThat(demo.out())
                .containsPattern("LIQUID +UNCORRELATED.* constant")
                .containsPattern("REAL .* moves .* forecast")
                .containsPattern("STOCK .* surface")
                .contains("Black-Scholes", "100.0% are priced inside the spread", "Portfolios")
                .containsPattern("STOCK-\\S+ +Buy to offset");
        assertThat(demo.out().lines()).hasSizeLessThanOrEqualTo(32);
    }
}
