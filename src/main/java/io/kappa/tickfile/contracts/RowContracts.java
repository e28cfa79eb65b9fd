package io.kappa.tickfile.contracts;

import io.kappa.model.ExerciseStyle;
import io.kappa.model.OptionType;
import io.kappa.pipeline.fields.Checks;
import io.kappa.tickfile.contracts.QuotedSeries.Naming;
import io.kappa.tickfile.layout.QuoteLayout;
import io.kappa.tickfile.table.Cells;
import io.kappa.tickfile.table.Row;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the contract that each row of one table of quotes names: by its id, its OSI symbol or its terms. */
final class RowContracts {
    private static final int MAX_SPELLINGS = 1_000_000;

    private final QuoteLayout layout;
    private final ContractTimes expiries;
    private final Underlyings underlyings;
    private final KnownActions actions;
    private final QuotedContracts contracts;
    private final Map<List<String>, QuotedContracts.Target> bySpelling = new HashMap<>();

    RowContracts(
            QuoteLayout layout,
            ContractTimes expiries,
            Underlyings underlyings,
            KnownActions actions,
            QuotedContracts contracts) {
        this.actions = actions;
        this.layout = layout;
        this.expiries = expiries;
        this.underlyings = underlyings;
        this.contracts = contracts;
    }

    /** Throws {@link IllegalArgumentException} if the row names none. */
    QuotedContracts.Target of(Row row) {
        if (bySpelling.size() > MAX_SPELLINGS) {
            bySpelling.clear();
        }
        return bySpelling.computeIfAbsent(
                List.of(
                        cell(row, layout.id()),
                        cell(row, layout.underlying()),
                        cell(row, layout.expiry()),
                        cell(row, layout.strike()),
                        cell(row, layout.type())),
                unused -> find(row));
    }

    private QuotedContracts.Target find(Row row) {
        String id = cell(row, layout.id());
        String root = cell(row, layout.underlying()).replaceFirst("^[\\^$]", "");
        Optional<OsiSymbol> osi = OsiSymbol.parse(id).or(() -> OsiSymbol.parse(root));
        String named = Stream.of(
                        contracts.underlyingOf(id),
                        osi.map(OsiSymbol::underlying).orElse(""),
                        OsiSymbol.underlyingOf(root),
                        underlyings.only())
                .filter(name -> !name.isEmpty())
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("the underlying of " + Cells.quote(id)
                        + " is not known; give the contract with --contracts, or add a column underlying"));
        String underlying = osi.isPresent() || layout.expiry() >= 0
                ? actions.underlyingNamed(named, underlyings)
                : underlyings.spelling(named);
        ExerciseStyle style = cell(row, layout.style()).isEmpty()
                ? null
                : Checks.oneOf("style", cell(row, layout.style()), ExerciseStyle.values());
        if (osi.isPresent()) {
            Naming naming = id.isEmpty() || OsiSymbol.parse(id).isPresent() ? Naming.SYMBOL : Naming.ID_AND_TERMS;
            return contracts.byTerms(
                    underlying,
                    id.isEmpty() ? root : id,
                    naming,
                    osi.get(),
                    expiries.expiryOf(osi.get(), underlying),
                    style);
        }
        if (layout.expiry() < 0) {
            return contracts.byId(underlying, id);
        }
        OptionType type = Checks.optionType(cell(row, layout.type()))
                .orElseThrow(() -> new IllegalArgumentException(
                        "the type " + Cells.quote(cell(row, layout.type())) + " is neither call nor put"));
        // Without a root, SPX may as well be SPXW, so only a root that the file states can expire at the open.
        boolean atOpen = layout.isUnderlyingARoot() && OsiSymbol.expiresAtOpen(root);
        Instant expiry = expiries.sessionTime(cell(row, layout.expiry()), "the expiry", underlying, atOpen);
        if (expiry == null) {
            throw new IllegalArgumentException("the expiry is empty");
        }
        double strike = QuoteReader.side(row, layout.strike(), layout.mark());
        Checks.requirePositive("the strike", strike);
        OsiSymbol option = new OsiSymbol(
                root.isEmpty() ? underlying : root, expiries.dateOf(expiry.minusNanos(1), underlying), type, strike);
        return id.isEmpty()
                ? contracts.byTerms(underlying, option.text(), Naming.TERMS, option, expiry, style)
                : contracts.byTerms(underlying, id, Naming.ID_AND_TERMS, option, expiry, style);
    }

    private static String cell(Row row, int column) {
        return column < 0 ? "" : Cells.unguard(row.text(column));
    }
}
