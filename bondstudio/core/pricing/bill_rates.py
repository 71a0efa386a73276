"""Bills: one payment, and the many ways of quoting what is paid for it."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from bondstudio.core.conventions import dates
from bondstudio.core.numerics.arrays import Bools, Columns, Floats, Ints, floats
from bondstudio.core.pricing.closed_form import Valuation

# The Treasury treats a bill of up to this many days as a half-year bill.
TREASURY_HALF_YEAR = 183


@dataclass(frozen=True, eq=False)
class BillTerm(Columns):
    """The time to maturity, in the years of each quoting convention."""

    days: Floats
    bank_years: Floats  # of 360 days
    years: Floats  # of 365 days
    simple_years: Floats  # as `years`, but 52 weeks make a year when the term is in weeks
    year_days: Floats  # the Treasury's year: 365 or 366

    @classmethod
    def of_days(cls, days: Floats | float, year_days: Floats | float = 365.0) -> "BillTerm":
        """A term in actual days."""
        count = floats(days)
        return cls.broadcast(
            days=count,
            bank_years=count / 360,
            years=count / 365,
            simple_years=count / 365,
            year_days=floats(year_days),
        )

    @classmethod
    def of_dates(cls, settlement: Ints, maturity: Ints) -> "BillTerm":
        """The term between day numbers; the Treasury's year is the one after settlement."""
        month, day = dates.split(settlement)
        year_days = dates.day_in_month(month + 12, day) - settlement
        return cls.of_days(floats(maturity - settlement), floats(year_days))

    @classmethod
    def of_weeks(cls, weeks: float) -> "BillTerm":
        """A term in weeks of 7 days."""
        return cls.of_days(7 * weeks).changed(simple_years=weeks / 52)

    @classmethod
    def of_months(cls, months: float) -> "BillTerm":
        """A term in twelfths of a year, whichever year a measure uses."""
        return cls.of_days(months / 12 * 365).changed(bank_years=months / 12)

    @property
    def treasury_years(self) -> Floats:
        """The term in years of 365 or 366 days."""
        return self.days / self.year_days

    @property
    def beyond_half_year(self) -> Bools:
        """Whether a coupon bond of this term would pay a coupon on the way."""
        return self.simple_years > 0.5

    @property
    def beyond_treasury_half_year(self) -> Bools:
        """The same, as the Treasury decides it."""
        return self.days > TREASURY_HALF_YEAR


@dataclass(frozen=True)
class Measure:
    """One way to quote a bill: the rate at a price per 100, and the price at a rate."""

    name: str
    label: str
    description: str
    rate: Callable[[BillTerm, Floats], Floats]
    price: Callable[[BillTerm, Floats], Floats]


def gain(price: Floats) -> Floats:
    """The return over the bill's whole life."""
    return (100 - price) / price


def coupon_equivalent(price: Floats, years: Floats, long: Bools) -> Floats:
    """The simple yield or, where `long`, the root Y of P(1 + Y/2)(1 + Y(years − 1/2)) = 100."""
    earned = gain(price)
    with np.errstate(all="ignore"):
        # The form of the quadratic's root that does not cancel just beyond half a year.
        root = 2 * earned / (years + np.sqrt(years**2 + (2 * years - 1) * earned))
    return np.where(long, root, earned / years)


def _coupon_equivalent_price(rate: Floats, years: Floats, long: Bools) -> Floats:
    first, second = np.where(long, 1 + rate / 2, 1.0), 1 + rate * (years - long / 2)
    return np.where((first > 0) & (second > 0), 100 / (first * second), np.nan)


def treasury_price(price: Floats) -> Floats:
    """The price rounded to 6 decimals, as the Treasury does before it works out the rate."""
    return np.round(price, 6)


MEASURES = {
    measure.name: measure
    for measure in (
        Measure(
            "discount_rate",
            "Discount rate",
            "The discount as a share of the face value, over a year of 360 days.",
            lambda term, price: (100 - price) / 100 / term.bank_years,
            lambda term, rate: 100 * (1 - rate * term.bank_years),
        ),
        Measure(
            "investment_rate",
            "Investment rate",
            "The US Treasury's published yield: bond-equivalent, with 366 days when the coming "
            "year holds a 29 February.",
            lambda term, price: coupon_equivalent(
                treasury_price(price), term.treasury_years, term.beyond_treasury_half_year
            ),
            lambda term, rate: _coupon_equivalent_price(
                rate, term.treasury_years, term.beyond_treasury_half_year
            ),
        ),
        Measure(
            "simple_yield",
            "Simple yield",
            "The gain as a share of the price paid, over a year of 365 days, not compounded.",
            lambda term, price: gain(price) / term.simple_years,
            lambda term, rate: 100 / (1 + rate * term.simple_years),
        ),
        Measure(
            "money_market_yield",
            "Money-market yield",
            "The gain as a share of the price paid, over a year of 360 days.",
            lambda term, price: gain(price) / term.bank_years,
            lambda term, rate: 100 / (1 + rate * term.bank_years),
        ),
        Measure(
            "bond_equivalent_yield",
            "Bond-equivalent yield",
            "The yield to compare with a semiannual bond's: simple up to half a year, and "
            "compounded once beyond it.",
            lambda term, price: coupon_equivalent(price, term.simple_years, term.beyond_half_year),
            lambda term, rate: _coupon_equivalent_price(
                rate, term.simple_years, term.beyond_half_year
            ),
        ),
        Measure(
            "effective_yield",
            "Effective annual yield",
            "What a year would earn if the bill were bought again and again at this price.",
            lambda term, price: np.expm1(np.log1p(gain(price)) / term.years),
            lambda term, rate: 100 / (1 + rate) ** term.years,
        ),
    )
}


def bill_valuation(term: BillTerm, price: Floats, treasury: Bools) -> Valuation:
    """Yield and risk: on the investment rate where `treasury`, else on the simple yield."""
    with np.errstate(all="ignore"):
        rate = np.where(
            treasury,
            MEASURES["investment_rate"].rate(term, price),
            MEASURES["simple_yield"].rate(term, price),
        )
        years = np.where(treasury, term.treasury_years, term.simple_years)
        half = (treasury & term.beyond_treasury_half_year) / 2
        first, second = half / (1 + rate * half), (years - half) / (1 + rate * (years - half))
    modified = first + second
    convexity = modified**2 + first**2 + second**2
    return Valuation(rate, price, np.zeros(len(price)), years, modified, convexity)


def holding_yield(cost: float, proceeds: float, days: float) -> float:
    """The simple yield, on 365 days, of buying for `cost` and selling `days` later."""
    return (proceeds / cost - 1) * 365 / days


def rolled_growth(price: float, days: float, horizon: float) -> float:
    """What 1 grows to when a bill of `days` is bought at `price` again and again."""
    return float((100 / price) ** (horizon / days))


def break_even_price(price: float, days: float, horizon: float, growth: float) -> float:
    """The price of the later bills at which rolling, from a first at `price`, gives `growth`."""
    return float(100 / (growth * price / 100) ** (days / (horizon - days)))
