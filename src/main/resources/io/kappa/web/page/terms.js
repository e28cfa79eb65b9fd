/** What each heading of a table or a tile means, with its unit. The dashboard and the reports share these words. */
const Terms = (() => {
  const EACH_UNIT = "for one unit of the underlying";
  const MEANINGS = new Map(Object.entries({
    // The fit
    "Status": "Whether returns show a correlation time. While warming up or unusable, there is no new fit.",
    "Spot": "The underlying's last price.",
    "σ a year": "The fitted volatility: the standard deviation of a year's return, counting trading hours alone.",
    "σ per √second": "The same volatility for one second of trading.",
    "τ": "The correlation time: how long, in trading time, a move of the price tends to go on.",
    "Misfit": "The root mean square gap between the fitted and the measured variances, as a share of them.",
    "Noise variance": "What the bounce between bid and ask adds to the variance of a log return.",
    "Overnight move (rms)": "The root mean square return from a close to the next open.",
    "Prices use": "Where the σ in the options' prices comes from.",
    "Age": "The time since kappa published the last tick, by the wall clock.",
    "Ticks in all": "The ticks that were used since the instrument was first seen. The fit's window holds only the latest.",
    "Rejects": "The ticks that were refused, such as late ones and bad prints.",
    // One option
    "Position": "The options that the contract's own record holds, without fills. Negative is short.",
    "Held": "The position plus the fills. Negative is short.",
    "Multiplier": "The units of the underlying that one option covers.",
    "Quote": "Why the market's quote cannot be used, if it cannot.",
    "Bid": `What the market pays, ${EACH_UNIT}.`,
    "Ask": `What the market charges, ${EACH_UNIT}.`,
    "Price": `kappa's price, ${EACH_UNIT}.`,
    "Edge": "How far kappa's price lies above the ask or, if negative, below the bid. It is as often kappa's error as the market's.",
    "Value": "What the holding is worth in money: the quantity times the multiplier and the price.",
    "σ from": "The source of the σ in this price: the surface, the option's own quote, a figure given with the contract, " +
      "the forecast, the constant fit, or a provisional starting value.",
    "Option's σ": "The annual volatility in this price, over the trading time to expiry, with the nights folded in.",
    "Implied σ": "The σ at which kappa's price would be the mid, over trading time like the option's σ.",
    "Implied volatility": "The Black-Scholes volatility of the mid over calendar time, as a broker's screen shows it.",
    "Implied τ": "The correlation time at which the fitted or forecast σ would give the mid.",
    "Black-Scholes": "The price at the same σ with no correlation time.",
    "Price − BS": "What the correlation time adds to the Black-Scholes price.",
    "Delta": "The change in the price when the spot rises by 1.",
    "Gamma": "The change in the delta when the spot rises by 1.",
    "Vega": "The change in the price when σ rises by one percentage point.",
    "Theta": "The change in the price as one day passes.",
    "Rho": "The change in the price when the interest rate rises by one percentage point.",
    "Alpha": "The change in the price when τ grows by one minute.",
    // A portfolio
    "Contracts held": "How many different options are held.",
    "Shares": "The units of the underlying that are held. Negative is short.",
    "Session gain": "The gain in money since the last session's close.",
    "Gain in all": "The gain in money since the first position or fill, after fees.",
    "Net delta": "The gain in money when the spot rises by 1, and so the number of shares that the holdings are like.",
    "Net gamma": "The change in the net delta when the spot rises by 1.",
    "1% delta": "The gain in money from delta when the spot rises by 1%.",
    "1% gamma": "The further gain in money from gamma when the spot moves by 1% either way.",
    "Net vega": "The gain in money when every σ rises by one percentage point.",
    "Net theta": "The gain in money as one day passes.",
    "Net rho": "The gain in money when the interest rate rises by one percentage point.",
    "Net alpha": "The gain in money when τ grows by one minute.",
    "Session risk": "The standard deviation of one session's gain, in money. A total adds the risks up, " +
      "as if all underlyings moved as one. Every total takes all money to be in one currency.",
    "From delta": "The gain from the spot's moves, to first order.",
    "From gamma": "The gain from the size of the spot's moves.",
    "From vega": "The gain from changes of σ.",
    "From theta": "The gain from the passing of time.",
    "From trading": "What the fills gained against kappa's prices, less their fees.",
    "Unexplained": "The rest of the gain, which the Greeks do not account for.",
    "σ moves by": "Percentage points added to every option's annual σ. Each cell is the gain in money, with all holdings priced again.",
    // Trades and hedges
    "Order": "What to buy or sell: a number of options, or of units of the underlying.",
    "As of": "The market's time when the trade was worked out, in UTC.",
    "Trade price": `The ask for a purchase and the bid for a sale, ${EACH_UNIT}. Shares are at the spot plus or less share-cost.`,
    "Cost": "The money to pay for this row, with the multiplier. It is negative for a sale.",
    "Then held": "What you hold once this row is filled. Trade to this figure, and you cannot trade twice.",
    "Risk before": "The standard deviation of the underlying's gain in one session, in money, before its order.",
    "Risk after": "The same once all rows of that order are filled.",
    "Hedge strike": "The strike of the second option, with which the contract is hedged.",
    "Hedge expiry": "The expiry of that second option, in UTC.",
    "ψ": "How many of the second option move like one of the contract.",
    "Signalled trade": "The second options that this signal buys or sells.",
    "To hold": "The second options to hold for the whole position.",
    "Traded in all": "The second options that all signals bought and sold.",
    "Bonds": "The cash that, with ψ second options, makes up the price of one option.",
    "ψ-hedge ties up": "The value of the second options that hedge one option. It is not the cost of a trade.",
    "Delta hedge ties up": "The value of the shares that would hedge one option instead.",
    // A surface
    "Days": "Calendar days to the expiry.",
    "Forward": "The strike at which a European call and put are worth the same.",
    "Discount": "What 1 paid at the expiry is worth today.",
    "Rate": "The annual interest rate of that discount. It is left out within a week of the expiry.",
    "Yield": "The annual yield that then takes the spot to the forward.",
    "Quotes": "How many quotes the smile was fitted to.",
    "Inside": "The share of them that the surface prices between the bid and the ask.",
    "Put 10": "Put 10 to Call 10 are the volatilities at the strikes with these deltas, in hundredths. They are annual, over calendar time.",
    "At forward": "The volatility where the strike is the forward.",
    "Volatility": "The surface's volatility for this option: annual, over calendar time.",
    "Implied": "The mid's volatility, on the same clock.",
    // A backtest of one option
    "Rebalances": "How many times in its life each option's hedge was set.",
    "Mean error": "The seller's mean gain in the end, as a multiple of the premium.",
    "Deviation": "The standard deviation of that gain. 5%, Median and 95% are its quantiles.",
    "Turnover": "The value of all that was bought and sold, as a multiple of the premium.",
    "Costs": "What that trading cost, as a multiple of the premium.",
    "Spread": "What the trades lost against the mids, as a share of the book's premium.",
  }));

  /** A fold that explains those of the labels that need it. It is hidden if none does. */
  function legend(labels) {
    const known = labels.filter((label) => MEANINGS.has(label));
    const items = known.map((label) => Dom.element("div", {}, Dom.element("dt", {}, label), " ", Dom.element("dd", {}, MEANINGS.get(label))));
    const fold = Dom.element("details", { class: "terms" }, Dom.element("summary", {}, "What these mean"), Dom.element("dl", {}, ...items));
    fold.hidden = known.length === 0;
    return fold;
  }

  /** Has an element show its label's meaning under the pointer. */
  function explain(element, label) {
    if (MEANINGS.has(label)) element.title = MEANINGS.get(label);
    return element;
  }

  return { legend, explain };
})();
