package io.kappa.tickfile.layout;

import java.util.List;

/**
 * What a column can be for, with the names under which vendors publish it. Where a header has several names for one
 * role, the earlier here wins. Names are written as {@link io.kappa.tickfile.table.Cells#key} leaves them.
 */
enum Role {
    TIME("""
            tsevent exchangetimestamp exchangetime timestamp datetime tradetime transacttime transactiontime time
            siptimestamp participanttimestamp eventtime quotetime ticktime lasttradetime timem ts t dt times unix
            unixtime unixtimestamp epoch epochtime timeexchange opentime starttime windowstart timeperiodstart bartime
            closetime endtime updatetime createdat executedat tsrecv localtimestamp timeofday msofday zeit uhrzeit
            zeitstempel datumzeit heure horodatage hora fechahora datahora ora tijd время 时间 成交时间 時間 時刻 日時 시간"""),
    DATE("""
            date tradedate tradingdate tradingday dates datum fecha data jour дата 日期 交易日期 日付 일자"""),
    YEAR("year yyyy yr"),
    MONTH("month mon"),
    DAY("day dd"),
    HOUR("hour hours hr hh"),
    MINUTE("minute minutes min"),
    SECOND("second seconds sec ss"),
    MILLISECOND("millisecond milliseconds millis millisec msec ms updatemillisec"),
    MICROSECOND("microsecond microseconds micros usec"),
    NANOSECOND("nanosecond nanoseconds nanos nsec"),
    TIME_SUFFIX("ampm meridiem timezone tz zone utcoffset"),
    SYMBOL("""
            symbol ticker sym symroot tickersymbol tradingsymbol symbolid ric instrument instrumentname instid pair
            currencypair ccypair productid secid seccode tscode stockcode security securityid contract stock asset
            product isin instrumentid code underlying market name s wertpapier wkn symbole simbolo тикер 代码 证券代码
            股票代码 銘柄 銘柄コード 종목코드"""),
    SYMBOL_SUFFIX("symsuffix"),
    /** No symbol by its name, and never the tick's time, but it may tell one instrument from another. */
    TERMS(
            "id currency expiry expiration expirationdate expirydate expiredate maturity strike delivery settlementdate settledate valuedate"),
    PRICE("""
            price tradeprice tradedprice last lastprice lasttradeprice lasttradedprice lasttrade ltp pxlast lastpx
            tradepx trdprc1 lastsale currentprice current px p prc close closeprice priceclose closingprice closelast pxclose endprice adjclose adjustedclose
            mid midprice midpoint midclose kurs preis letzter schluss schlusskurs prix cours dernier cloture precio
            ultimo cierre prezzo preco koers prijs цена 价格 成交价 成交价格 最新价 收盘 收盘价 價格 成交價 価格 約定値 終値
            체결가 현재가 종가"""),
    /** A price, unless the file has a better one or has quotes. */
    LESSER_PRICE("c rate spot value level nav markprice indexprice settle settlement"),
    BID("bestbid bid bidclose closebid bidc pxbid nbb bp b buyprice geld geldkurs"),
    ASK("bestask bestoffer ask offer ofr askclose closeask askc pxask nbo ap a sellprice brief briefkurs"),
    /** Says whether a row is a trade, a bid or an ask. */
    TYPE("type ticktype eventtype event action"),
    SALE_CONDITION("salecondition saleconditions trscond cond"),
    CORRECTION("tradecorrectionindicator trcorr corr correction"),
    /** True for a row that should not be used. */
    FLAG("suspicious cancelled canceled iscancelled iscanceled"),
    /** Known, and of no use here. Knowing them keeps them from being taken for something else. */
    OTHER("""
            open high low o h l v q openprice highprice lowprice volume vol size qty quantity amount shares turnover
            tradevolume tradesize lastsize bidsize asksize bidvolume askvolume bidqty askqty tickvol tickvolume count
            trades spread change openinterest oi tradeid sequence seq sequencenumber row side exchange ex venue
            flags conditions per freq prev previous volumen menge stuck umsatz""");

    private final String names;

    Role(String names) {
        this.names = names;
    }

    List<String> names() {
        return List.of(names.split("\\s+"));
    }
}
