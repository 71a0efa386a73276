"""The choice of a curve and an option model, for every tab that measures bonds against one.

Inputs hold a `CurveChoice` as `curve`, `expose` its `NAMES`, and put `SECTION` in their form.
"""

import math
from bisect import bisect_right
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from typing import Any, Literal, Self

from bondstudio.calculators.catalog import CALCULATORS
from bondstudio.calculators.framework import fields, slips
from bondstudio.calculators.framework.fields import FREQUENCY_NAMES, is_one_of
from bondstudio.calculators.framework.form import Field, Kind, Limits, Section
from bondstudio.calculators.framework.problem import Others, Use
from bondstudio.calculators.framework.report import Doubt
from bondstudio.core.conventions.dates import LATEST
from bondstudio.core.curves.bootstrap import bootstrap
from bondstudio.core.curves.curve import Curve
from bondstudio.core.curves.interpolation import INTERPOLATIONS
from bondstudio.core.curves.quotes import Quote, instrument
from bondstudio.core.errors import InputError
from bondstudio.core.inputs import Inputs
from bondstudio.core.market_data import CurveDay, MarketData, MissingData, SeriesName
from bondstudio.core.numerics.arrays import floats
from bondstudio.core.options.hull_white import MOST_REVERSION, MOST_VOLATILITY, HullWhite
from bondstudio.notation.style import quoted

STALE_DAYS = 7
_OVERHANG = 0.5  # years; a new 30-year bond can run a little past the curve's last term


class CurveChoice(Inputs, frozen=True, kw_only=True):
    """`volatility` is in basis points a year, and the other two numbers are percent.

    A saved session has in `kept` a settlement day and the day of the stored curve used for it, so
    that a curve which is published later changes nothing.
    """

    curve_from: Literal["none", "problem", "treasury", "flat"] = "none"
    flat_rate: float = 4.0
    volatility: float = 100.0
    mean_reversion: float = 3.0
    kept: tuple[date, date] | None = None

    def changed(self, **values: Any) -> Self:
        """A curve that is chosen anew is the latest."""
        return super().changed(**({"kept": None} if "curve_from" in values else {}) | values)

    def __bool__(self) -> bool:
        """Whether there is a curve."""
        return self.curve_from != "none"

    def uses(self) -> list[Use]:
        """The problem that it draws on, if any."""
        return [Use("curve", "Curve")] if self.curve_from == "problem" else []

    def stored(self, data: MarketData, day: date, real: bool) -> CurveDay | None:
        """The Treasury's last curve up to `day`."""
        days = data.real_curves if real else data.nominal_curves
        last = self.kept[1] if self.kept and self.kept[0] == day else day
        place = bisect_right(days, last, key=lambda each: each.day)
        return days[place - 1] if place else None


NAMES = ("curve_from", "flat_rate", "volatility", "mean_reversion")
SOURCES = {
    "none": "No curve",
    "treasury": "Treasury curve",
    "problem": "A Curve problem",
    "flat": "A flat rate",
}


def _slip_in_volatility(value: float, _unit: str, _inputs: Any) -> slips.Slip | None:
    if not 0 < value < 3:
        return None
    meant = round(value * (10_000 if value < 0.03 else 100), 6)
    return slips.Slip("{typed} bp is almost no volatility. Is it in another unit?", meant)


_chosen = is_one_of("curve_from", "problem", "treasury", "flat")
CURVE = fields.choice(
    "curve_from",
    "Spread over",
    "The curve for spreads and for valuing calls and puts. The Treasury's is the last one stored "
    "up to settlement.",
    SOURCES,
)
FLAT_RATE = fields.percent(
    "flat_rate",
    "Flat rate",
    "The spot rate at every term.",
    limits=Limits(-50, 200),
    when=is_one_of("curve_from", "flat"),
)
MODEL = (
    Field(
        "volatility",
        "Volatility",
        Kind.NUMBER,
        "The standard deviation of the short rate over a year. Calls and puts gain with it.",
        unit="bp a year",
        limits=Limits(0, MOST_VOLATILITY * 1e4),
        step=5,
        when=_chosen,
        suspect=_slip_in_volatility,
    ),
    fields.percent(
        "mean_reversion",
        "Mean reversion",
        "How fast a move in the short rate fades. The more it fades, the less long rates move.",
        unit="% a year",
        limits=Limits(0, MOST_REVERSION * 100),
        step=0.5,
        when=_chosen,
    ),
)
SECTION = Section("Curve and spreads", (CURVE, FLAT_RATE, *MODEL), aside=True)


@dataclass(frozen=True)
class Chosen:
    """A curve and a model. `name` reads on from "over"; what is None or empty is not known."""

    curve: Curve
    model: HullWhite
    name: str
    day: date | None = None
    currency: str = ""
    real: bool | None = None

    def doubts(
        self, settlement: date | None, currency: str = "", indexed: bool = False, years: float = 0
    ) -> list[str]:
        """Why this curve may not suit a bond whose last payment is `years` away."""
        found = []
        if self.day and settlement and abs(gap := (settlement - self.day).days) > STALE_DAYS:
            found.append(
                f"The curve is that of {self.day}, {abs(gap):,} days "
                f"{'before' if gap > 0 else 'after'} settlement, so the spreads include the move "
                "in rates between the two."
            )
        if self.currency and currency and currency != self.currency:
            found.append(
                f"The curve is in {self.currency} and the bond in {currency}, so the spreads "
                "include the gap between the two currencies' rates."
            )
        if indexed and not self.real:
            found.append("An indexed bond's payments are real, so it needs a curve of real rates.")
        if self.real and not indexed:
            found.append("The curve is of real rates, but the bond is not indexed.")
        if years > (last := float(self.curve.knots[-1])) + _OVERHANG:
            found.append(
                f"The curve is too short: it ends at {last:.3g} years and the bond at {years:.3g}. "
                "The rates beyond its end are a guess."
            )
        return [Doubt(words) for words in found]


def chosen(
    choice: CurveChoice,
    others: Others,
    data: MarketData,
    settlement: date,
    *,
    real: bool = False,
    frequency: int = 2,
) -> Chosen | None:
    """None without a curve. A flat rate compounds `frequency` times a year.

    Raises an InputError, which is a MissingData if no Treasury curve is stored. An unchanged
    choice gives an equal result, so it can be the key of a cache.
    """
    if not choice:
        return None
    model = HullWhite(choice.volatility / 1e4, choice.mean_reversion / 100)
    if choice.curve_from == "flat":
        name = f"a flat {choice.flat_rate:g}%, {FREQUENCY_NAMES[frequency].lower()}"
        return Chosen(flat_curve(choice.flat_rate / 100, frequency), model, name)
    if choice.curve_from == "problem":
        source = others("curve")
        try:
            curve = CALCULATORS["curve"].curve(source.inputs)
        except InputError as error:
            raise InputError("curve_from", f"In {quoted(source.name)}: {error}") from None
        return Chosen(curve, model, f"the curve of {quoted(source.name)}", source.inputs.day)
    title = f"Treasury {'real ' * real}curve"
    if (day := choice.stored(data, settlement, real)) is None:
        series: SeriesName = "real_curves" if real else "nominal_curves"
        when = f" for {settlement} or before" * (settlement < LATEST)
        message = f"No {title} is stored{when}, so there are no spreads."
        raise MissingData("curve_from", message, series, settlement)
    return Chosen(treasury_curve(day), model, f"the {title} of {day.day}", day.day, "USD", real)


@lru_cache(maxsize=8)
def flat_curve(rate: float, frequency: int) -> Curve:
    """One spot rate, as a fraction, for every term."""
    force = frequency * math.log1p(rate / frequency)
    return Curve(lambda years: -force * years, floats(1000.0))


@lru_cache(maxsize=8)
def treasury_curve(day: CurveDay) -> Curve:
    """The curve through a day's par yields, as the Curve tab draws it."""
    quotes = [
        Quote("par", term, rate / 100) for term, rate in zip(day.terms, day.rates, strict=True)
    ]
    try:
        return bootstrap([instrument(each, 2, 2) for each in quotes], INTERPOLATIONS["log-linear"])
    except InputError:
        raise InputError("curve_from", f"No curve fits the stored yields of {day.day}.") from None
