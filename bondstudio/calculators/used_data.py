"""The part of the market data that a session's results can depend on."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from dateutil.relativedelta import relativedelta

from bondstudio.calculators.session import Session
from bondstudio.core.conventions.dates import EARLIEST, LATEST
from bondstudio.core.market_data import NO_DATA, CurveDay, MarketData, SeriesName, key_of
from bondstudio.core.securities.security import Security

# Each kind's series, and how many months before its earliest date it can look back: an index
# lag and a year's inflation, or an FRN's whole life if it has no dated date.
_NEEDS: dict[str, tuple[SeriesName, int]] = {
    "tips": ("us_cpi", 16),
    "linker": ("uk_rpi", 21),
    "frn": ("bills", 25),
}
_CURVES = ("nominal_curves", "real_curves")


def used_data(session: Session) -> MarketData:
    """Each series that a security needs, from before its first date to its maturity.

    Of the curves, only the days in use. The lists are not among them: a security has its own copy
    of its terms.
    """
    if session.data == NO_DATA:
        return NO_DATA
    spans: dict[str, tuple[date, date]] = {}
    for security, days in _securities(session):
        if (kind := security.kind) in _NEEDS:
            first, last = spans.get(kind, (LATEST, EARLIEST))
            first = min(first, *filter(None, (security.dated_date, *days)))
            spans[kind] = first, max(last, security.maturity or LATEST)
    kept = {}
    for kind, (first, last) in spans.items():
        series, months = _NEEDS[kind]
        start = max(first, EARLIEST) - relativedelta(months=months, day=1)
        kept[str(series)] = tuple(
            r for r in getattr(session.data, series) if start <= key_of(r) <= last
        )
    for name in _CURVES:
        used = {each for p in session.problems if (each := _curve_used(p.inputs, session, name))}
        kept[name] = tuple(sorted(used))
    return MarketData(**kept)


def with_curves_kept(session: Session) -> Session:
    """The session to save: each problem on a stored curve remembers that curve's day."""
    problems = []
    for problem in session.problems:
        inputs = problem.inputs
        days = [each.day for series in _CURVES if (each := _curve_used(inputs, session, series))]
        # A curve of the settlement day itself cannot be overtaken.
        if days and max(days) < (settles := _settles(inputs)):
            curve = inputs.curve.changed(kept=(settles, max(days)))
            problem = problem.changed(inputs=inputs.changed(curve=curve))
        problems.append(problem)
    return session.changed(problems=tuple(problems))


def _settles(inputs: Any) -> date:
    day: date = getattr(inputs, "curve_day", inputs.settlement)
    return day


def _curve_used(inputs: Any, session: Session, series: str) -> CurveDay | None:
    choice = getattr(inputs, "curve", None)
    if choice is None or getattr(choice, "curve_from", "") != "treasury":
        return None
    day: CurveDay | None = choice.stored(session.data, _settles(inputs), series == "real_curves")
    return day


def _securities(session: Session) -> Iterator[tuple[Security, tuple[date | None, ...]]]:
    for inputs in (problem.inputs for problem in session.problems):
        if hasattr(inputs, "holdings") or hasattr(inputs, "offers"):
            for row in getattr(inputs, "holdings", ()) or getattr(inputs, "offers", ()):
                yield row.security, (row.settlement or inputs.settlement, row.bought_on)
        elif hasattr(inputs, "security"):
            day = inputs.trade_date if inputs.timing == "trade" else inputs.settlement
            yield inputs.security, (day, inputs.bought_on)
