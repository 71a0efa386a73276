"""What the Between coupons and Callable tabs share: a trade in one security."""

import math
from datetime import date
from functools import lru_cache
from operator import attrgetter
from typing import NamedTuple, Self, TypeVar

from bondstudio.calculators import curve_choice
from bondstudio.calculators.curve_choice import CurveChoice
from bondstudio.calculators.framework.report import Doubt
from bondstudio.calculators.tax.form import expose_rates
from bondstudio.core.cashflows.indexation import LONG_LAG
from bondstudio.core.conventions.calendars import CALENDARS, add_business_days
from bondstudio.core.conventions.dates import LATEST
from bondstudio.core.conventions.markets import Market
from bondstudio.core.conventions.yield_methods import METHODS
from bondstudio.core.errors import InputError
from bondstudio.core.inputs import Inputs, expose
from bondstudio.core.market_data import NO_DATA, MarketData
from bondstudio.core.numerics.arrays import tidy
from bondstudio.core.securities import rules
from bondstudio.core.securities.entries import Indexing
from bondstudio.core.securities.families import INDEXED_KIND, coupon_rates
from bondstudio.core.securities.families.term_deposit import DEPOSIT_KIND, DEPOSIT_MARKETS
from bondstudio.core.securities.linked import index_ratios, long_lag
from bondstudio.core.securities.security import CONVENTIONS, TERMS, Security, Trade
from bondstudio.core.securities.table import Securities
from bondstudio.core.securities.tabulate import table_of
from bondstudio.core.tax.rates import NO_TAXES, TaxRates

FROM_OAS = "price_from_oas"  # a choice of "Solve for"

# The figures that only repeat a price that was typed in each form.
TYPED_PRICES = {
    "clean": ["Clean price"],
    "dirty": ["Dirty price"],
    "clean_cash": ["Clean amount"],
    "dirty_cash": ["Dirty amount", "You pay"],
}


class TypedPrice(NamedTuple):
    """The typed price, in a `form` of TYPED_PRICES; None if it follows from a rate."""

    price: float | None
    form: str
    to_worst: bool  # whether the tab's rate is to the worst call


@lru_cache(maxsize=8)
def _looked_up(security: Security, day: date, data: MarketData) -> Indexing:
    table = table_of([Trade(security=security)], day, data)
    ratio = float(table.index_ratio[0])
    if math.isnan(ratio) or table.in_cash[0]:
        return Indexing(ratio)
    return Indexing(ratio, float(index_ratios.reference(table, table.settlement).level[0]))


class DatedInputs(Inputs, frozen=True, kw_only=True):
    """`timing` is "dates", "trade", or one of a tab's own ways to do without dates.

    The conventions read as those in force, whether they are the security's own or its market's.
    """

    security: Security = Security(coupon=4.25, maturity=date(2035, 11, 15))
    timing: str = "dates"
    face: float = 10_000.0
    settlement: date = date(2026, 3, 26)
    trade_date: date = date(2026, 3, 25)
    bought_on: date | None = None
    bought_at: float | None = None
    bought_ratio: float | None = None
    nominal_yield: float | None = None
    inflation: float | None = None  # at which its payments are projected
    tax_rate: float | None = None
    discount_margin: float = 0.5  # a floater's quote, in place of a yield
    repo_rate: float | None = None  # at which it is held to a horizon
    repo_year: int | None = None
    horizon_by: str = "days"
    horizon_days: int = 90
    horizon_date: date | None = None
    curve: CurveChoice = CurveChoice()
    oas: float = 100.0  # in basis points
    data: MarketData = NO_DATA  # the session's
    taxes: TaxRates = NO_TAXES  # the session's

    @property
    def has_dates(self) -> bool:
        """Whether the bond is given by dates."""
        return self.timing in ("dates", "trade")

    @property
    def pays_at_maturity(self) -> bool:
        """Whether it is priced as one payment, which takes dates."""
        return self.has_dates and self.security.pays.at_maturity

    @property
    def floats(self) -> bool:
        """Whether its coupon follows a reference rate."""
        return self.security.pays.floating

    @property
    def quote(self) -> TypedPrice:
        """How its tab has been given a price."""
        raise NotImplementedError

    @property
    def conventions(self) -> Market:
        """Those in force."""
        return self.security.conventions

    @property
    def settles(self) -> date:
        """The settlement date, typed or worked out from the trade date."""
        if self.timing == "trade":
            usual = self.conventions
            return add_business_days(self.trade_date, usual.lag, usual.calendar)
        return self.settlement

    @property
    def curve_day(self) -> date:
        """The last day whose stored curve will do: without dates, any."""
        return self.settles if self.has_dates else LATEST

    @property
    def unquoted(self) -> Self:
        """Without what most keystrokes change, as the key of what they leave alone."""
        return self.changed(price=0.0, yield_=0.0, oas=0.0)

    def at_clean(self, price: float) -> Self:
        """The inputs that ask for the yield at this clean price per 100."""
        raise NotImplementedError

    @property
    def terms(self) -> Security:
        """The security, with all its prices per 100."""
        return self.security

    @property
    def index(self) -> Indexing | None:
        """How far the principal has grown; None for a bond that is not indexed."""
        index = self.security.indexation.on(self.settles if self.has_dates else None)
        if index is None or not math.isnan(index.ratio) or not self.has_dates:
            return index
        return _looked_up(self.terms, self.settles, self.data)

    @property
    def ratio(self) -> float:
        """The index ratio; 1 if there is none, or it is not known."""
        index = self.index
        return 1.0 if index is None or math.isnan(index.ratio) else index.ratio

    def trade(self) -> Trade:
        """What is traded, without a quote."""
        return Trade(
            security=self.terms,
            face=self.face,
            settlement=self.settles if self.has_dates else None,
            bought_on=self.bought_on,
            bought_at=self.bought_at,
            bought_ratio=self.bought_ratio,
        )

    def table(self) -> Securities | None:
        """The checked terms, as a table of one; None for a bond without dates."""
        if not self.face:
            raise InputError("face", "Face value must be above 0, or below it for a short sale.")
        if not self.has_dates:
            if (method := METHODS[self.conventions.method]).needs_dates:
                raise InputError(
                    "method",
                    f"The {method.label} method counts actual days: give the bond by its dates, "
                    "or choose another yield method.",
                )
            if self.index and self.security.indexation.index_lag == LONG_LAG:
                raise InputError("index_lag", "A gilt with an 8-month lag needs its dates.")
            return None
        table = table_of([self.trade()], self.settles, self.data).changed(index_ratio=self.ratio)
        if self.inflation is not None and self.security.kind == INDEXED_KIND:
            table = table.changed(assumed_inflation=self.inflation / 100)
        rules.check(table)
        return table

    def in_market(self, market: str) -> Self:
        """The inputs with a market's conventions."""
        return self.changed(security=self.security.in_market(market))


expose(DatedInputs, "security", TERMS)
expose_rates(DatedInputs)
expose(DatedInputs, "curve", curve_choice.NAMES)
for _name in CONVENTIONS:
    setattr(DatedInputs, _name, property(attrgetter(f"security.conventions.{_name}")))

D = TypeVar("D", bound=DatedInputs)


def follow_market(before: D, after: D) -> D:
    """Fill in the conventions when the market has changed, and what a new family implies."""
    if after.security.kind == DEPOSIT_KIND != before.security.kind:  # a bank's, and a new one
        dated = after.security.dated_date or (after.settlement if after.timing == "dates" else None)
        market = DEPOSIT_MARKETS.get(after.security.market, after.security.market)
        return after.changed(dated_date=dated, market=market, day_count=None)
    if after.security.pays.money_market and not before.security.pays.money_market:
        after = after.changed(coupon=0.0)
    market = after.security.market
    return after.in_market(market) if market != before.security.market else after


def coupon_paid(percent: float, table: Securities | None) -> float:
    """A coupon rate in the terms of the price: for a gilt quoted in cash, with its indexation."""
    return percent if table is None else percent * float(long_lag.coupon_uplifts(table)[0])


def coupon_now(inputs: DatedInputs, table: Securities | None) -> float:
    """The coupon rate in force, in percent."""
    if table is None or table.schedules[0] is None:
        return inputs.security.coupon
    return tidy(float(coupon_rates(table)[0]) * 100)


def calendar_notes(inputs: DatedInputs) -> list[str]:
    """A warning when a date that matters lies where the holidays are not known."""
    if not inputs.has_dates or inputs.security.maturity is None:
        return []
    calendar = CALENDARS[inputs.conventions.calendar]
    caveat = calendar.caveat(inputs.settles, inputs.security.maturity)
    return [Doubt(caveat)] if caveat else []
