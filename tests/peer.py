"""Random bonds, and QuantLib's figures for them."""

from datetime import date, timedelta

import QuantLib as ql


def peer_date(day):
    return ql.Date() if day is None else ql.Date(day.day, day.month, day.year)


def random_bond(chance, day_count, shape):
    """`shape` says which coupons are odd: regular (none), first, last or both."""
    frequency = chance.choice([1, 2, 4, 12])
    step = 12 // frequency
    # QuantLib sizes a 30/360 coupon by its days, so near a month's end its coupons are not level.
    month_ends = day_count == "ACT/ACT" and shape == "regular" and chance.random() < 0.3
    last = ql.Date(chance.randint(1, 27), chance.randint(1, 12), chance.randint(2030, 2060))
    last = ql.Date.endOfMonth(last) if month_ends else last
    count = chance.randint(3, 25 * frequency)
    first = (last - ql.Period(count * step, ql.Months)).to_date()
    dated = maturity = None
    if shape in ("first", "both"):
        dated = first - timedelta(chance.randint(3, 55 * step))
    if shape in ("last", "both"):
        maturity = last.to_date() + timedelta(chance.randint(3, 55 * step))
    start, end = dated or first, maturity or last.to_date()
    early = dated and chance.random() < 0.6
    settlement = start + timedelta(
        chance.randrange(((first if early else last.to_date()) - start).days)
    )
    if day_count != "ACT/ACT":
        dated, end, settlement = (
            d and date(d.year, d.month, min(d.day, 27)) for d in (dated, end, settlement)
        )
        maturity = maturity and end != last.to_date()
    return {
        "settlement": settlement,
        "maturity": end,
        "coupon": chance.randint(0, 80) / 8,
        "price": chance.uniform(96, 104)
        if (end - settlement).days < 700
        else chance.uniform(60, 140),
        "frequency": frequency,
        "day_count": day_count,
        "method": "icma",
        "dated_date": dated,
        "first_coupon": dated and first,
        "last_coupon": last.to_date() if maturity else None,
    }


def peer_bond(
    settlement,
    maturity,
    coupon,
    frequency,
    day_count,
    dated_date=None,
    first_coupon=None,
    last_coupon=None,
):
    """QuantLib's bond and its day counter."""
    end = peer_date(maturity)
    schedule = ql.Schedule(
        peer_date(dated_date or settlement - timedelta(800)),
        end,
        ql.Period(12 // frequency, ql.Months),
        ql.NullCalendar(),
        ql.Unadjusted,
        ql.Unadjusted,
        ql.DateGeneration.Backward,
        ql.Date.isEndOfMonth(end) and not last_coupon,
        peer_date(first_coupon),
        peer_date(last_coupon),
    )
    counter = {
        "ACT/ACT": ql.ActualActual(ql.ActualActual.ISMA),
        "30/360": ql.Thirty360(ql.Thirty360.USA),
        "30E/360": ql.Thirty360(ql.Thirty360.European),
    }[day_count]
    return ql.FixedRateBond(0, 100, schedule, [coupon / 100], counter, ql.Unadjusted), counter


def peer_figures(price, method, **terms):
    assert method == "icma"
    bond, counter = peer_bond(**terms)
    day, frequency, tools = peer_date(terms["settlement"]), terms["frequency"], ql.BondFunctions
    quote = ql.BondPrice(price, ql.BondPrice.Clean)
    found = tools.bondYield(bond, quote, counter, ql.Compounded, frequency, day, 1e-13, 200)
    rate = ql.InterestRate(found, counter, ql.Compounded, frequency)
    return {
        "accrued": bond.accruedAmount(day),
        "yield_": found * 100,
        "macaulay_duration": tools.duration(bond, rate, ql.Duration.Macaulay, day),
        "modified_duration": tools.duration(bond, rate, ql.Duration.Modified, day),
        "convexity": tools.convexity(bond, rate, day),
    }
