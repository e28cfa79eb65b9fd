package io.kappa.cli.flags;

import io.kappa.text.Numbers;
import picocli.CommandLine.Option;

/** The single clock of the commands that have no calendar, as a picocli mixin. Variance and interest both run on it. */
public final class DayCount {
    private static final double SECONDS_PER_MINUTE = 60;
    private static final double SECONDS_PER_HOUR = 3600;

    @Option(
            names = "--days-per-year",
            paramLabel = "DAYS",
            defaultValue = "252",
            description = "Trading days in a year. Default: 252.")
    private double daysPerYear;

    @Option(
            names = "--hours-per-day",
            paramLabel = "HOURS",
            defaultValue = "6.5",
            description = "Trading hours in a day. Default: 6.5.")
    private double hoursPerDay;

    public void check() {
        new Range(1, 366, "days").require("--days-per-year", daysPerYear);
        new Range(0.01, 24, "hours").require("--hours-per-day", hoursPerDay);
    }

    public double years(TradingTime time) {
        return time.inYears(secondsPerDay(), daysPerYear);
    }

    public double daysPerYear() {
        return daysPerYear;
    }

    public double secondsPerYear() {
        return secondsPerDay() * daysPerYear;
    }

    /** A time in years, written in the unit that suits it and in a form that the flags accept. */
    public String describe(double years) {
        double seconds = years * secondsPerYear();
        if (years >= 1) {
            return Numbers.asFlag(years) + "y";
        }
        if (years >= 1 / daysPerYear) {
            return Numbers.asFlag(years * daysPerYear) + "d";
        }
        return seconds < SECONDS_PER_MINUTE
                ? Numbers.asFlag(seconds) + "s"
                : Numbers.asFlag(seconds / SECONDS_PER_MINUTE) + "min";
    }

    @Override
    public String toString() {
        return "a year is " + Numbers.asFlag(daysPerYear) + " days of " + Numbers.asFlag(hoursPerDay) + " hours";
    }

    private double secondsPerDay() {
        return hoursPerDay * SECONDS_PER_HOUR;
    }
}
