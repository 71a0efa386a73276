"""Solving the Curve tab: from the table of quotes to a curve."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from bondstudio.calculators.curve.inputs import CurveInputs, QuoteRow
from bondstudio.core import quoting
from bondstudio.core.arrays import Floats
from bondstudio.core.bootstrap import bootstrap
from bondstudio.core.curves import Curve, seasoned_bonds
from bondstudio.core.engine import Iteration, Valuation
from bondstudio.core.errors import InputError
from bondstudio.core.flows import Payments, payments
from bondstudio.core.interpolation import INTERPOLATIONS
from bondstudio.core.quotes import Instrument, Quote, instrument


@dataclass(frozen=True)
class CurveSolution:
    """The curve, with the quote and the instrument of each row."""

    inputs: CurveInputs
    quotes: list[Quote]
    instruments: list[Instrument]
    curve: Curve

    @property
    def exact(self) -> bool:
        """Whether the curve reprices every quote, and is not merely fitted to them."""
        return self.inputs.interpolation in INTERPOLATIONS

    @property
    def method(self) -> str:
        """A sentence on how the curve is drawn between its quotes."""
        return f"Between the quoted terms, {INTERPOLATIONS[self.inputs.interpolation].description}."

    @property
    def shown_as(self) -> int:
        """The compounding in which spot and forward rates are shown."""
        return self.inputs.compounding if self.inputs.shown_as is None else self.inputs.shown_as


@dataclass(frozen=True)
class PricedBond:
    """A bond's payments, per 100, each discounted on the curve."""

    payments: Payments
    valuation: Valuation
    trace: list[Iteration]


@lru_cache(maxsize=4)  # other tabs ask for the same curve at each keystroke
def solve(inputs: CurveInputs) -> CurveSolution:
    """The curve that reprices every quote."""
    if not inputs.quotes:
        raise InputError("quotes", "Add at least one quote.")
    quotes = [_quote(inputs, row, place) for place, row in enumerate(inputs.quotes)]
    instruments = [instrument(quote, inputs.compounding, inputs.frequency) for quote in quotes]
    for place, item in enumerate(instruments):
        if not (0 < item.cost < np.inf and item.amounts[-1] > 0):
            message = f"Row {place + 1}: no price above 0 goes with this quote."
            raise InputError("quotes", message, (place,), "value")
    curve = bootstrap(instruments, INTERPOLATIONS[inputs.interpolation])
    return CurveSolution(inputs, quotes, instruments, curve)


def _quote(inputs: CurveInputs, row: QuoteRow, place: int) -> Quote:
    start = (row.start or 0.0) if row.kind == "forward" else 0.0
    end, value = row.end or 0.0, row.value or 0.0
    if start > end - 1e-4:
        message = f"Row {place + 1}: a forward must end after it starts, at {start:g} years."
        raise InputError("quotes", message, (place,), "end")
    if row.is_price and value <= 0:
        message = f"Row {place + 1}: a price must be above 0, not {value:g}."
        raise InputError("quotes", message, (place,), "value")
    value = value * 100 / inputs.price_face if row.is_price else value / 100
    return Quote(row.kind, end, value, start, (row.coupon or 0.0) / 100)


def price_bond(solved: CurveSolution, years: float) -> PricedBond:
    """The tab's bond, priced off the curve."""
    inputs = solved.inputs
    flows = seasoned_bonds(years, inputs.coupon / 100, inputs.frequency)
    listed = payments(flows)
    dirty = float(listed.amount @ solved.curve.discount(listed.time / inputs.frequency))
    trace: list[Iteration] = []
    return PricedBond(listed, quoting.from_price(flows, dirty, "bond_term", trace), trace)


def table_terms(solved: CurveSolution) -> Floats:
    """The quoted terms, and the whole years among them."""
    knots = solved.curve.knots
    whole = np.arange(1.0, knots[-1])
    return np.union1d(knots, whole[np.abs(whole[:, None] - knots).min(axis=1) > 1e-6])


def term_name(years: float) -> str:
    """Such as "3m" or "2.5y"."""
    months = years * 12
    if 0 < years < 1 and abs(months * 2 - round(months * 2)) < 1e-6:
        return f"{round(months * 2) / 2:g}m"
    return f"{years:.5g}y"
