package io.kappa.pipeline;

/** What an instrument is fed. */
public sealed interface Input permits Ticks, Clock, ContractChange, InstrumentAction, OptionQuote, Reset {}
