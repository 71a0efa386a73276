"""Figures, notes and chart ranges that several calculators share."""

import math

import numpy as np

from bondstudio.calculators.report import Figure, figure
from bondstudio.calculators.units import PERCENT, VALUE, YEARS, YEARS_SQUARED
from bondstudio.core.arrays import Floats
from bondstudio.core.engine import Valuation
from bondstudio.core.yields import tax_equivalent

SPLIT_NOTE = (
    "The split method discounts the principal by year and the coupons by period, so a bond whose "
    "yield equals its coupon does not cost exactly 100."
)


def risk_figures(valuation: Valuation, to_cash: float) -> list[Figure]:
    """Durations, convexity and DV01; `to_cash` turns the valuation's prices into cash."""
    return [
        figure(
            "Macaulay duration",
            valuation.macaulay,
            YEARS,
            "The average time to the payments, each weighted by its present value.",
        ),
        figure(
            "Modified duration",
            valuation.modified,
            YEARS,
            "About the percentage that the price loses when the yield rises by one point.",
        ),
        figure(
            "Convexity",
            valuation.convexity,
            YEARS_SQUARED,
            "How much the price curve bends: its second derivative in yield, over the price.",
        ),
        figure(
            "DV01",
            valuation.dv01 * to_cash,
            VALUE,
            "What this holding loses when the yield rises by one basis point (0.01%).",
        ),
    ]


def current_yield_figure(annual_coupon: float, clean: float) -> Figure:
    """Income over price."""
    tip = "A year's coupons over the clean price; it ignores any gain or loss at the end."
    return figure("Current yield", annual_coupon / clean, PERCENT, tip)


def effective_yield_figure(rate: float, frequency: int) -> list[Figure]:
    """The effective annual yield, where the yield has one that can be stated."""
    with np.errstate(all="ignore"):
        effective = np.expm1(frequency * np.log1p(rate / frequency))
    tip = "The yield with interest on interest over a whole year."
    return [figure("Effective annual yield", effective, PERCENT, tip)] if effective < 1e300 else []


def tax_figures(rate: float, tax_percent: float | None) -> list[Figure]:
    """The tax-equivalent yield, if a tax rate was given."""
    if tax_percent is None:
        return []
    tip = "The yield that a fully taxed security needs to leave as much after tax."
    return [figure("Tax-equivalent yield", tax_equivalent(rate, tax_percent / 100), PERCENT, tip)]


def unit_note(per_100: float, typed_as_cash: bool, face: float, setting: str) -> list[str]:
    """A warning when a price makes far more sense in the unit that was not chosen."""
    other = per_100 * face / 100 if typed_as_cash else per_100 * 100 / face
    if 30 <= per_100 <= 250 or not 60 <= other <= 160:
        return []
    meant = "per 100" if typed_as_cash else "in cash"
    return [f"This price is {per_100:,.4g} per 100 of face. If it is {meant}, change “{setting}”."]


def yield_axis(percent: float) -> Floats:
    """Yields, in percent, for a chart. The range moves in steps, so it is still while dragging."""
    low = 0.0 if percent >= 0.5 else 2.0 * math.floor(percent / 2 - 0.75)
    steps = (10, 15, 20, 30, 50, 100)
    high = next((step for step in steps if step >= percent * 1.15), percent * 2)
    return np.linspace(low, high, 161)
