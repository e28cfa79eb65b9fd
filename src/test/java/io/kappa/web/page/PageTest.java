package io.kappa.web.page;

import static io.kappa.text.Numbers.PAGE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kappa.KappaException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PageTest {
    @Test
    void textNeverBecomesMarkup() {
        String text = "'></script><marquee>%s&lt;";
        double[] one = {1};
        Page page = new Page(text);
        page.withNotes(List.of(text), 1)
                .section(text, text, true, () -> page.heading(text).text(text).warning(text))
                .table(new HtmlTable(text, text).row(text, text).linkedRow(text, text, text))
                .plots(new Plot(text, Axis.linear(text), Axis.log(text)).line(text, one, one));

        assertThat(page.html())
                .doesNotContain("<marquee>")
                .contains("<h1>&#39;&gt;&lt;/script&gt;&lt;marquee&gt;%s&amp;lt;</h1>");
    }

    @Test
    void aPlotIsSortedAndHasGapsWhereItsAxesCannotShowAValue() {
        double[] xs = {4, 0, 1, 2, 3};
        double[] ys = {40, 5, 10, Double.NaN, -30};

        Plot.Series series = new Plot("", Axis.log("x"), Axis.log("y"))
                .line("", xs, ys)
                .describe()
                .series()
                .get(0);

        assertThat(series.x()).containsExactly(1.0, 2.0, 3.0, 4.0);
        assertThat(series.y()).containsExactly(10.0, null, null, 40.0);
    }

    @Test
    void aPlaceThatCannotBeWrittenIsExplained(@TempDir Path folder) {
        assertThatThrownBy(() -> new Page("").write(folder))
                .isInstanceOf(KappaException.class)
                .hasMessageContaining("is a folder");
        assertThatThrownBy(() -> new Page("").write(folder.resolve("absent/page.html")))
                .isInstanceOf(KappaException.class)
                .hasMessageContaining("there is no folder " + folder.resolve("absent"));
    }

    @Test
    void numbersKeepTheirSignificantDigitsAtEverySize() {
        assertThat(PAGE.significant(0.012345, 3)).isEqualTo("0.0123");
        assertThat(PAGE.significant(9.996, 3)).isEqualTo("10.0");
        assertThat(PAGE.significant(-1234567.8, 3)).isEqualTo("−1,234,568");
        assertThat(PAGE.significant(3.6749e-5, 3)).isEqualTo("3.67e-5");
        assertThat(PAGE.fixed(-0.0004, 2)).isEqualTo("0.00");
        assertThat(PAGE.percent(0.0894, 1)).isEqualTo("8.9%");
        assertThat(PAGE.duration(163.2)).isEqualTo("163 s");
        assertThat(PAGE.duration(23_400.0)).isEqualTo("6.5 h");
        assertThat(PAGE.significant(Double.NaN, 3)).isEqualTo(PAGE.unknown());
    }
}
