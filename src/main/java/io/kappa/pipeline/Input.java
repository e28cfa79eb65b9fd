package io.kappa.pipeline;

/** Anything that {@link Instrument#accept} takes. */
public sealed interface Input extends Incoming
        permits Ticks, Clock, ContractChange, InstrumentAction, OptionQuote, Reset {}
