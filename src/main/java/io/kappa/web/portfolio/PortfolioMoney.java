package io.kappa.web.portfolio;

import io.kappa.pipeline.Portfolio;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The figures of a portfolio that are in money, and so can be added across underlyings of one currency.
 *
 * @param deltaPerPercent the gain from a rise of the spot by 1%, to first order
 * @param gammaPerPercent the further gain from a move of 1% either way
 * @param risk the deviation of one session's gain; null if any is unknown. A sum of risks is what they would come to if all
 *     underlyings moved as one, so it is an upper bound.
 */
public record PortfolioMoney(
        double value,
        double sessionGain,
        double gain,
        double deltaPerPercent,
        double gammaPerPercent,
        double vegaPerPoint,
        double thetaPerDay,
        double rhoPerPoint,
        @Nullable Double risk) {

    private static final PortfolioMoney NOTHING = new PortfolioMoney(0, 0, 0, 0, 0, 0, 0, 0, 0.0);

    static PortfolioMoney of(Portfolio held) {
        double onePercent = held.spot() / 100;
        return new PortfolioMoney(
                held.value(),
                held.sessionGain(),
                held.gain(),
                held.delta() * onePercent,
                held.gamma() * onePercent * onePercent / 2,
                held.vegaPerPoint(),
                held.thetaPerDay(),
                held.rhoPerPoint(),
                held.risk());
    }

    public static PortfolioMoney totalOf(List<PortfolioRow> rows) {
        return rows.stream().map(PortfolioRow::money).reduce(NOTHING, PortfolioMoney::plus);
    }

    private PortfolioMoney plus(PortfolioMoney other) {
        return new PortfolioMoney(
                value + other.value,
                sessionGain + other.sessionGain,
                gain + other.gain,
                deltaPerPercent + other.deltaPerPercent,
                gammaPerPercent + other.gammaPerPercent,
                vegaPerPoint + other.vegaPerPoint,
                thetaPerDay + other.thetaPerDay,
                rhoPerPoint + other.rhoPerPoint,
                risk == null || other.risk == null ? null : risk + other.risk);
    }
}
