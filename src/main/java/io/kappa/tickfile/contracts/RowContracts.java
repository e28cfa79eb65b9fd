package io.kappa.tickfile.contracts;

import io.kappa.model.ExerciseStyle;
import io.kappa.model.OptionType;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.fields.Checks;
import io.kappa.tickfile.contracts.QuotedSeries.Naming;
import io.kappa.tickfile.layout.OptionColumn;
import io.kappa.tickfile.layout.OptionWords;
import io.kappa.tickfile.layout.QuoteLayout;
import io.kappa.tickfile.layout.QuoteLayout.OptionCells;
import io.kappa.tickfile.table.Cells;
import io.kappa.tickfile.table.Row;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the contract that each quote of one table names: by its id, its symbol or its terms. */
final class RowContracts {
    private static final int MAX_SPELLINGS = 1_000_000;
    private static final List<OptionColumn> NAMING = List.of(
            OptionColumn.ROOT, OptionColumn.UNDERLYING, OptionColumn.EXPIRY, OptionColumn.STRIKE, OptionColumn.TYPE);

    private final QuoteLayout layout;
    private final ContractTimes expiries;
    private final StrikeScale strikeScale;
    private final Underlyings underlyings;
    private final KnownActions actions;
    private final QuotedContracts contracts;
    private final Map<List<Object>, QuotedContracts.Target> bySpelling = new HashMap<>();

    RowContracts(
            QuoteLayout layout,
            ContractTimes expiries,
            StrikeScale strikeScale,
            Underlyings underlyings,
            KnownActions actions,
            QuotedContracts contracts) {
        this.layout = layout;
        this.expiries = expiries;
        this.strikeScale = strikeScale;
        this.underlyings = underlyings;
        this.actions = actions;
        this.contracts = contracts;
    }

    /** Throws {@link IllegalArgumentException} if the row names none. */
    QuotedContracts.Target of(Row row, OptionCells cells) {
        if (bySpelling.size() > MAX_SPELLINGS) {
            bySpelling.clear();
        }
        List<Object> spelling = new ArrayList<>(List.of(cells, QuoteLayout.cell(row, cells.id())));
        NAMING.forEach(column -> spelling.add(layout.cell(row, column)));
        return bySpelling.computeIfAbsent(spelling, unused -> find(row, cells));
    }

    /** Whether the row's spot is that of what the option delivers. Under an adjusted root such as XYZ1 it is not. */
    boolean isSpotOf(QuotedContracts.Target target) {
        return underlyings.hasTicks(target.underlying())
                || target.terms() == null
                || OptionSymbol.withoutRootDigit(target.underlying()).isEmpty();
    }

    /** The expiry whose forward the row gives in place of a spot, as on crypto exchanges. Null for the spot itself. */
    @Nullable
    Instant forwardsExpiry(QuotedContracts.Target target) {
        Contract terms = target.terms();
        return target.isOnCoin() && terms != null && !layout.hasIndexPrice() ? terms.expiry() : null;
    }

    private QuotedContracts.Target find(Row row, OptionCells cells) {
        String id = QuoteLayout.cell(row, cells.id());
        String root = withoutIndexMark(layout.cell(row, OptionColumn.ROOT));
        boolean isDesksId = !contracts.underlyingOf(id).isEmpty();
        boolean hasTerms = layout.has(OptionColumn.STRIKE)
                && (layout.has(OptionColumn.EXPIRY)
                        || !layout.unstated().expiry().isEmpty());
        // Only a crypto exchange's symbol knows more than the terms beside it, which lack its hour.
        Optional<OptionSymbol> symbol = OptionSymbol.parse(id)
                .or(() -> OptionSymbol.parseAnyForm(id).filter(loose -> !isDesksId && (loose.isOnCoin() || !hasTerms)));
        String named = Stream.of(
                        contracts.underlyingOf(id),
                        symbol.map(OptionSymbol::underlying).orElse(""),
                        OptionSymbol.underlyingOf(root),
                        OptionSymbol.underlyingOf(withoutIndexMark(layout.cell(row, OptionColumn.UNDERLYING))),
                        underlyings.only(),
                        hasTerms && underlyings.isEmpty() ? layout.unstated().underlying() : "")
                .filter(name -> !name.isEmpty())
                .findFirst()
                .orElseThrow(
                        () -> new IllegalArgumentException(
                                "the underlying" + (id.isEmpty() ? "" : " of " + Cells.quote(id))
                                        + " is not known; give it with --symbol or --quote-columns underlying=NAME, or the contract with --contracts"));
        String underlying = symbol.isPresent() || hasTerms
                ? actions.underlyingNamed(named, underlyings)
                : underlyings.spelling(named);
        String styleText = layout.cell(row, OptionColumn.STYLE);
        ExerciseStyle style = Cells.isMissing(styleText) ? null : OptionWords.style("style", styleText);
        if (symbol.isPresent()) {
            return contracts.byTerms(
                    underlying, id, Naming.SYMBOL, symbol.get(), expiries.expiryOf(symbol.get(), underlying), style);
        }
        if (!hasTerms) {
            return contracts.byId(underlying, id);
        }
        return byColumns(row, cells, underlying, style);
    }

    private QuotedContracts.Target byColumns(
            Row row, OptionCells cells, String underlying, @Nullable ExerciseStyle style) {
        String id = QuoteLayout.cell(row, cells.id());
        String root = withoutIndexMark(layout.cell(row, OptionColumn.ROOT));
        // Without a root, SPX may as well be SPXW, so only a root that the file states can expire at the open.
        String expiryText = layout.has(OptionColumn.EXPIRY)
                ? layout.cell(row, OptionColumn.EXPIRY)
                : layout.unstated().expiry();
        Instant expiry = expiries.expiry(expiryText, "the expiry", underlying, OptionSymbol.expiresAtOpen(root));
        if (expiry == null) {
            throw new IllegalArgumentException("the expiry is empty");
        }
        double strike = QuoteLayout.number(row, layout.indexOf(OptionColumn.STRIKE), layout.mark())
                / strikeScale.of(underlying, layout.spot(row));
        Checks.requirePositive("the strike", strike);
        String written = root.isEmpty() ? withoutIndexMark(layout.cell(row, OptionColumn.UNDERLYING)) : root;
        OptionSymbol option = new OptionSymbol(
                written.isEmpty() ? underlying : written,
                expiries.dateOf(expiry.minusNanos(1), underlying),
                type(row, cells),
                strike);
        return id.isEmpty()
                ? contracts.byTerms(
                        underlying,
                        option.text(),
                        root.isEmpty() ? Naming.TERMS : Naming.ROOT_AND_TERMS,
                        option,
                        expiry,
                        style)
                : contracts.byTerms(underlying, id, Naming.ID_AND_TERMS, option, expiry, style);
    }

    private OptionType type(Row row, OptionCells cells) {
        String text = layout.cell(row, OptionColumn.TYPE);
        return Optional.ofNullable(cells.type())
                .or(() -> OptionWords.type(text))
                .orElseThrow(() ->
                        new IllegalArgumentException("the type " + Cells.quote(text) + " is neither call nor put"));
    }

    private static String withoutIndexMark(String name) {
        return !name.isEmpty() && "^$_".indexOf(name.charAt(0)) >= 0 ? name.substring(1) : name;
    }
}
