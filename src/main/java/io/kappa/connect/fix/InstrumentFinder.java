package io.kappa.connect.fix;

import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.connect.Intake;
import io.kappa.model.ExerciseStyle;
import io.kappa.model.OptionType;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.fields.Checks;
import io.kappa.tickfile.contracts.ListedOption;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.apache.commons.lang3.StringUtils;

/** Finds what a message is about, and lists each new option. All sessions share one, so that quotes and fills agree on ids. */
final class InstrumentFinder {
    /** A listed share option covers this many shares. */
    private static final double USUAL_MULTIPLIER = 100;

    /** What the standard puts into tag 55 for a product that has no symbol. */
    private static final String NO_SYMBOL = "[N/A]";

    private final SymbolMap symbols;
    private final Function<String, TradingCalendar> calendars;

    /** A venue may describe an instrument once, and give only its tag 48 from then on. */
    private final Map<String, Traded> bySecurityId = new HashMap<>();

    private final Map<ListedOption, Traded> options = new HashMap<>();
    private final Set<Traded> listed = new HashSet<>();
    private final List<Contract> unlisted = new ArrayList<>();

    InstrumentFinder(SymbolMap symbols, Function<String, TradingCalendar> calendars) {
        this.symbols = symbols;
        this.calendars = calendars;
    }

    static boolean namesInstrument(Fields fields) {
        return fields.has(Tag.SYMBOL) || fields.has(Tag.SECURITY_ID);
    }

    /** {@code requestId} is that of the subscription that this answers, or empty. */
    Traded find(Fields fields, String requestId, SessionPlan session) {
        String securityId = fields.text(Tag.SECURITY_ID);
        String symbol = fields.is(Tag.SYMBOL, NO_SYMBOL) ? "" : fields.text(Tag.SYMBOL);
        Traded known = bySecurityId.get(securityId);
        if (known != null && leavesItToTheId(fields, symbol, known)) {
            return known;
        }
        String venueId = securityId;
        if (!symbols.venueIds().contains(securityId)) {
            if (!symbol.isEmpty()) {
                venueId = symbol;
            } else if (symbols.venueIds().contains(requestId)) {
                venueId = requestId;
            }
        }
        if (venueId.isEmpty()) {
            throw new IllegalArgumentException("it names no instrument in tag 55 or 48");
        }
        String root = symbols.nameOf(symbol.isEmpty() ? venueId : symbol);
        Optional<ListedOption> option = symbols.option(venueId)
                .or(() -> symbols.option(securityId))
                .or(() -> symbols.option(symbol))
                .or(() -> isOption(fields) ? Optional.of(byTerms(fields, root)) : Optional.empty());
        Traded traded = option.isPresent()
                ? options.computeIfAbsent(option.get(), terms -> describe(terms, fields, session))
                : new Traded(symbols.nameOf(venueId), null);
        // A bare id that nothing explains may yet be described, and one that the user has mapped keeps its meaning.
        if (!securityId.isEmpty()
                && !symbols.venueIds().contains(securityId)
                && (option.isPresent() || !venueId.equals(securityId))) {
            bySecurityId.put(securityId, traded);
        }
        return traded;
    }

    /** What a message says itself comes first, since some give an option the tag 48 of its underlying. */
    private boolean leavesItToTheId(Fields fields, String symbol, Traded known) {
        if (fields.has(Tag.STRIKE_PRICE) || symbols.option(symbol).isPresent()) {
            return false;
        }
        return known.option() == null
                ? symbol.isEmpty() && !isOption(fields)
                : isOption(fields) || !fields.has(Tag.SECURITY_TYPE);
    }

    /** Notes that the pipeline is about to need this instrument's contract. */
    void require(Traded traded) {
        if (traded.option() != null && listed.add(traded)) {
            unlisted.addAll(traded.contracts());
        }
    }

    /** Lists the required contracts together, since each listing costs a look at the topic. */
    void listRequired(Intake intake) {
        if (!unlisted.isEmpty()) {
            intake.list(List.copyOf(unlisted));
            unlisted.clear();
        }
    }

    private static boolean isOption(Fields fields) {
        return fields.text(Tag.SECURITY_TYPE).matches("OPT|OO[FPC]")
                || fields.text(Tag.CFI_CODE).startsWith("O")
                || (!fields.has(Tag.SECURITY_TYPE) && fields.number(Tag.STRIKE_PRICE, 0) > 0);
    }

    private static ListedOption byTerms(Fields fields, String root) {
        // FIX 4.4 has the type in the CFI code, as in OCASPS for an American call.
        String cfiCode = fields.text(Tag.CFI_CODE);
        String putOrCall = !fields.has(Tag.PUT_OR_CALL) && cfiCode.matches("O[CP].*")
                ? cfiCode.substring(1, 2)
                : fields.required(Tag.PUT_OR_CALL);
        OptionType type = switch (putOrCall) {
            case "0", "P" -> OptionType.PUT;
            case "1", "C" -> OptionType.CALL;
            default -> throw fields.malformed(Tag.PUT_OR_CALL, "0 for a put or 1 for a call");
        };
        double strike = fields.number(Tag.STRIKE_PRICE);
        Checks.requirePositive("the strike in tag 202", strike);
        return new ListedOption(root, expiryDate(fields), type, strike);
    }

    private static LocalDate expiryDate(Fields fields) {
        if (fields.has(Tag.MATURITY_DATE)) {
            return FixTimes.date(fields, Tag.MATURITY_DATE, fields.text(Tag.MATURITY_DATE));
        }
        String month = fields.text(Tag.MATURITY_MONTH_YEAR);
        if (month.length() <= "202603".length() && !fields.has(Tag.MATURITY_DAY)) {
            throw new IllegalArgumentException("the option has no day of expiry in tag 541, or in tags 200 and 205");
        }
        return FixTimes.date(
                fields, Tag.MATURITY_MONTH_YEAR, month + StringUtils.leftPad(fields.text(Tag.MATURITY_DAY), 2, '0'));
    }

    private Traded describe(ListedOption option, Fields fields, SessionPlan session) {
        String underlying = symbols.nameOf(
                fields.has(Tag.UNDERLYING_SYMBOL) ? fields.text(Tag.UNDERLYING_SYMBOL) : option.underlying());
        ExerciseStyle style = switch (StringUtils.mid(fields.text(Tag.CFI_CODE), 2, 1)) {
            case "A" -> ExerciseStyle.AMERICAN;
            case "E" -> ExerciseStyle.EUROPEAN;
            default -> option.usualStyle();
        };
        Traded traded = new Traded(
                underlying,
                new Traded.Terms(
                        symbols.contractId(option),
                        option.type(),
                        option.strike(),
                        Micros.of(option.expiry(calendars.apply(underlying))),
                        style,
                        fields.number(Tag.CONTRACT_MULTIPLIER, USUAL_MULTIPLIER),
                        Double.parseDouble(session.text("OptionRate")),
                        Double.parseDouble(session.text("OptionYield"))));
        // Terms that give no contract must fail here, before anything keeps them.
        Objects.requireNonNull(traded.contracts());
        return traded;
    }
}
