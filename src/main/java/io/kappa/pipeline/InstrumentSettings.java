package io.kappa.pipeline;

import io.kappa.calendar.TradingCalendar;

/** Everything, besides its input, that an instrument's output depends on. */
public record InstrumentSettings(
        TradingCalendar calendar, CalibrationSettings calibration, PricingSettings pricing, HedgingSettings hedging) {
    /** With a hedge for each contract. */
    public InstrumentSettings(TradingCalendar calendar, CalibrationSettings calibration, PricingSettings pricing) {
        this(calendar, calibration, pricing, HedgingSettings.DEFAULTS);
    }

    public static InstrumentSettings defaults(TradingCalendar calendar) {
        return new InstrumentSettings(calendar, CalibrationSettings.DEFAULTS, PricingSettings.DEFAULTS);
    }
}
