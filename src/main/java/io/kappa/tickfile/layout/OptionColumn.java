package io.kappa.tickfile.layout;

import io.kappa.tickfile.table.Cells;
import java.util.List;

/**
 * What a column of a chain or of a broker's positions can be for, with the names under which vendors publish it. Where a
 * header has several names for one purpose, the earlier here wins. Names are written as {@link Cells#key} leaves them.
 */
public enum OptionColumn {
    /** Names the option, whether or not the row has its terms too. */
    ID("""
            contractid optionsymbol contractsymbol osi osisymbol occsymbol rawsymbol contract option optionroot contractname
            instrumentname optionticker localsymbol tradingsymbol calls puts"""),
    /** Names the option or its underlying, as the cells show. */
    SYMBOL("symbol ticker instrument id actsymbol financialinstrument description"),
    ROOT("root optionroot"),
    UNDERLYING("underlying underlyingsymbol underlyingticker underlyingasset undsymbol stocksymbol basecurrency"),
    EXPIRY("""
            expiry expiration expirationdate expirydate expiredate expdate exdate maturity optionexpiration
            expirationtimestamp expirydt expirdate maturitydate expires exp lasttradedateorcontractmonth"""),
    STRIKE("strike strikeprice strikepr strkpric exerciseprice"),
    TYPE(
            "optiontype right cp cpflag callput putcall type optiontyp optntp opttype contracttype putorcall instrumenttype side"),
    STYLE("style exercise exercisestyle exercisetype optionstyle"),
    /** The underlying's price. */
    SPOT("""
            indexprice activeunderlyingprice underlyinglast underlyingprice underlyinglastprice underlyingvalue underlyingclose
            underlyingmid undprice undrlygpric ulprice stockpriceclose stockprice stkpx spot spotprice"""),
    SPOT_BID("underlyingbid underlyingbideod undbid"),
    SPOT_ASK("underlyingask underlyingaskeod undask"),
    /** When the option last traded, which may be months before its quote. */
    LAST_TRADE("lasttradetime lasttradedate lasttradedatetime lasttradedateedt lasttradedateest lasttraded lastdate"),
    POSITION("position quantity qty qtyquantity pos netqty netquantity netposition contracts"),
    /** Says whether a position is long or short. */
    SIDE("side longshort direction quantitydirection"),
    MULTIPLIER("multiplier mult contractmultiplier contractsize"),
    /** Says whether a position is in shares, options or something else. */
    ASSET_CLASS("assetclass assetcategory assettype securitytype sectype instrumenttype type"),
    /** Says whether a row is a whole position, or one of the lots in it. */
    DETAIL("levelofdetail datadiscriminator"),
    REPORT_DATE("reportdate");

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<String> names;

    OptionColumn(String names) {
        this.names = List.of(names.strip().split("\\s+"));
    }

    public List<String> names() {
        return names;
    }
}
