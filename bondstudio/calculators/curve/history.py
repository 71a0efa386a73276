"""A file's history of curves, and the quotes that come from it."""

from bisect import bisect_right
from collections.abc import Sequence
from datetime import date

from bondstudio.calculators.curve.inputs import CurveInputs, History, HistoryDay, QuoteRow
from bondstudio.core import market_data
from bondstudio.core.errors import InputError

_BOND_FIELDS = ("bond_term", "coupon", "bond_frequency", "face")


def curve_day(history: History, day: date, field: str) -> HistoryDay:
    """The last curve on or before `day`."""
    place = bisect_right(history.days, day, key=lambda row: row.day)
    if not place:
        start = f" starts on {history.days[0].day}" if history.days else " is empty"
        raise InputError(field, f"The history{start}.")
    return history.days[place - 1]


def quotes_on(history: History, row: HistoryDay) -> tuple[QuoteRow, ...]:
    """One day's quotes. A forward starts at the term before its own."""
    forward = history.kind == "forward"
    return tuple(
        QuoteRow(kind=history.kind, start=start if forward else None, end=end, value=rate)
        for start, end, rate in zip((0.0, *history.terms), history.terms, row.rates, strict=False)
        if rate is not None
    )


def of_par_curves(curves: Sequence[market_data.CurveDay]) -> History:
    """Stored curves, whose terms may differ from day to day, as one history."""
    terms = sorted({term for each in curves for term in each.terms})
    known = (dict(zip(each.terms, each.rates, strict=True)) for each in curves)
    days = (
        HistoryDay(day=each.day, rates=tuple(map(rates.get, terms)))
        for each, rates in zip(curves, known, strict=True)
    )
    return History(terms=tuple(terms), days=tuple(days))


def with_history(inputs: CurveInputs, history: History) -> CurveInputs:
    """The inputs on the last full day of a newly opened history."""
    recent = history.days[-5:]
    last = max(reversed(recent), key=lambda row: len(quotes_on(history, row)))
    quoted = with_quotes(inputs, quotes_on(history, last), history.compounding)
    return quoted.changed(history=history, day=last.day)


def with_quotes(inputs: CurveInputs, quotes: tuple[QuoteRow, ...], compounding: int) -> CurveInputs:
    """The inputs with other quotes, per 100. Coupons follow the compounding, unless continuous.

    The example's bond goes with the example's quotes; one that the user has changed stays.
    """
    example = CurveInputs()
    untouched = all(getattr(inputs, name) == getattr(example, name) for name in _BOND_FIELDS)
    return inputs.changed(
        bond_term=None if untouched else inputs.bond_term,
        quotes=quotes,
        frequency=compounding or 2,
        compounding=compounding,
        price_face=100.0,
        history=None,
        day=None,
        compare_day=None,
    )


def follow(before: CurveInputs, after: CurveInputs) -> CurveInputs:
    """A new date brings that day's quotes."""
    history, day = after.history, after.day
    if (
        history is None
        or day is None
        or day == before.day
        or not history.days
        or day < history.days[0].day
    ):
        return after
    return after.changed(quotes=quotes_on(history, curve_day(history, day, "day")))
