"""US Treasury floating-rate notes, which earn the 13-week bill's rate and a spread each day."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from bondstudio.core.cashflows import bill_index
from bondstudio.core.cashflows.bill_index import YEAR, Fixings
from bondstudio.core.cashflows.legs import Legs
from bondstudio.core.cashflows.schedule import resolve
from bondstudio.core.cashflows.terms import Rule
from bondstudio.core.conventions import dates
from bondstudio.core.conventions.dates import NO_DATE
from bondstudio.core.errors import InputError
from bondstudio.core.market_data import MissingData
from bondstudio.core.numerics.arrays import Bools, Floats, Ints, floats, ints, ragged
from bondstudio.core.pricing.closed_form import Valuation
from bondstudio.core.pricing.floating_notes import FloatingNotes
from bondstudio.core.pricing.rate_risk import SHIFTS, with_rate_risk
from bondstudio.core.securities.families.floater import not_indexed, rate_problem
from bondstudio.core.securities.family import Family
from bondstudio.core.securities.table import Securities

QUARTER = 3  # months
TYPED = ("reference_rate", "known_accrued")  # what may stand in for the auctions
_USUAL_MONTHS = 24
_LONGEST_DAYS = 3700


class TreasuryFrn(Family, frozen=True, kw_only=True, tag="frn"):
    """The bill auctions set its interest, unless the latest index or the accrued interest is given.

    `reference_rate` is that index, in percent, and `known_accrued` is per 100 at settlement.
    """

    label: ClassVar[str] = "As a Treasury FRN"
    kind: ClassVar[str] = "frn"
    kind_label: ClassVar[str] = "Treasury FRN"
    feature: ClassVar[str] = "floating coupon"
    floating: ClassVar[bool] = True
    usual: ClassVar[tuple[tuple[str, Any], ...]] = (("frequency", 4), ("day_count", "ACT/360"))

    spread: float | None = None
    reference_rate: float | None = None
    known_accrued: float | None = None

    def problem(self, maturity: int) -> InputError | None:
        """Only the spread must be given."""
        if not 0 <= (self.known_accrued or 0) <= 50:
            words = f"The accrued interest is per 100, from 0 to 50, not {self.known_accrued:g}."
            return InputError("known_accrued", words)
        advice = "A Treasury FRN needs the spread set at its auction, in percent."
        return rate_problem("spread", self.spread, 3, advice) or rate_problem(
            "reference_rate", self.reference_rate, 200
        )

    @classmethod
    def rules(cls, table: Securities) -> Iterator[Rule]:
        """Any other note is a floater."""
        other = "for another floating-rate note, make its kind floater."
        maturity = _in_range(table.maturity)
        yield (
            "maturity",
            dates.split(maturity + 1)[1] != 1,
            lambda _: f"A Treasury FRN matures on the last day of a month: {other}",
        )
        yield (
            "maturity",
            table.maturity - table.settlement > _LONGEST_DAYS,
            lambda _: f"A Treasury FRN matures within 10 years: {other}",
        )
        yield (
            "family",
            np.array([bool(s.options or s.amortization or s.sinking) for s in table.schedules]),
            lambda _: f"A Treasury FRN has no calls, puts or early repayments: {other}",
        )
        long_first = (table.dated_date != NO_DATE) & (table.first_coupon - table.dated_date > 92)
        odd_last = (table.last_coupon != NO_DATE) & (
            abs(table.maturity - table.last_coupon - 91) > 2
        )
        yield (
            "family",
            long_first | odd_last,
            lambda _: f"A Treasury FRN pays every three months: {other}",
        )
        yield not_indexed(table)

    @classmethod
    def gaps(cls, table: Securities) -> dict[int, InputError]:
        """The first auction that each row needs and the market data lacks."""
        days, found = accrual(table), dict[int, InputError]()
        typed_index, typed_accrued = ~np.isnan(table.own_terms(*TYPED))
        typed = np.where(days.accrues, typed_accrued[days.owner], typed_index[days.owner])
        lacking = np.flatnonzero(np.isnan(days.index) & ~typed)
        rows, firsts = np.unique(days.owner[lacking], return_index=True)
        for row, week in zip(rows.tolist(), days.auction[lacking[firsts]], strict=True):
            monday, field = dates.to_date(week), "reference_rate"
            instead = "its latest index as the reference rate, and its known accrued interest"
            if typed_index[row]:
                field, instead = "known_accrued", "its known accrued interest"
            elif typed_accrued[row]:
                instead = "its latest index as the reference rate"
            words = (
                f"This FRN needs the 13-week bill auction of the week of {monday}. Add the bill "
                f"auctions to the market data, or give {instead}."
            )
            found[row] = MissingData(field, words, "bills", monday)
        return found

    @classmethod
    def reference(cls, table: Securities) -> Floats:
        """The index on the settlement day."""
        found = table.own_terms("reference_rate").ravel() / 100
        if (rows := np.isnan(found)).any():
            some = table.take(rows)
            today = _in_range(some.settlement)
            day = bill_index.locked(today, np.arange(len(some)), _events(some))
            found[rows] = bill_index.fixings(day, table.data).index
        return found

    @classmethod
    def coupon_rate(cls, table: Securities) -> Floats:
        """The settlement day's, on a year of 360 days."""
        return np.maximum(cls.reference(table) + table.own_terms("spread").ravel() / 100, 0)

    @classmethod
    def legs(cls, table: Securities) -> Legs:
        """A leg for each payment, with the index held."""
        notes = notes_of(table)
        owner, period = np.nonzero(notes.days)
        due = notes.due[owner, period]
        return (Legs.of(resolve(table)).take(owner)).changed(
            owner=owner,
            first=notes.interest(table.shift)[owner, period],
            redemption=notes.principal[owner, period],
            accrued=np.where(period == 0, notes.accrued[owner], 0.0),
            wait=(due - table.settlement[owner]) / 365.25 * table.frequency[owner],
            end=due,
            **dict.fromkeys(("run", "last", "span", "lead"), 0.0),
        )

    @classmethod
    def value(cls, table: Securities) -> Valuation:
        """By the Treasury's formula; the yield is the index plus the discount margin."""
        notes, rate = notes_of(table), table.rate.copy()
        dirty = table.price + notes.accrued
        if (priced := ~np.isnan(dirty)).any():
            rate[priced] = notes.take(priced).rate_at(dirty[priced])
        dirty = np.where(priced, dirty, notes.quoted(rate, table.shift))
        prices = [notes.values(rate + move, table.shift + move).sum(axis=1) for move in SHIFTS]
        valued = Valuation(rate, dirty, notes.accrued, *[np.full(len(table), np.nan)] * 3)
        return with_rate_risk(valued, floats(prices), 1 + rate * notes.days[:, 0] / YEAR)

    @classmethod
    def spread_duration(cls, table: Securities, rate: Floats) -> Floats:
        """By the same formula."""
        return notes_of(table).spread_duration(rate)


@dataclass(frozen=True, eq=False)
class Accrual(Fixings):
    """Each day of the notes' current periods, through settlement."""

    owner: Ints
    day: Ints
    accrues: Bools  # false for the settlement day, which is the buyer's
    frozen: Bools  # whether a lockout holds its rate
    interest: Floats  # per 100


def _in_range(days: Ints) -> Ints:
    """Rows with a bad date are refused elsewhere, but must not upset the arrays."""
    return np.clip(days, dates.day_number(dates.EARLIEST), dates.day_number(dates.LATEST))


def _periods_left(table: Securities) -> tuple[Ints, Ints]:
    """The month of maturity, and how many interest dates lie after settlement."""
    last = dates.split(_in_range(table.maturity))[0]
    return last, (last - dates.split(_in_range(table.settlement) + 1)[0]) // QUARTER + 1


def _events(table: Securities) -> Ints:
    """Rows of the previous interest date, the next, and the issue dates."""
    last, left = _periods_left(table)
    around = dates.day_in_month(last - QUARTER * (left - ints([[0], [1]])), 31)
    usual = dates.day_in_month(last - _USUAL_MONTHS, 31)
    dated = np.where(table.dated_date == NO_DATE, usual, _in_range(table.dated_date))
    return np.vstack([around, bill_index.issue_dates(dated)])


def accrual_start(table: Securities) -> Ints:
    """The previous interest date, or the dated date."""
    last, left = _periods_left(table)
    return np.maximum(dates.day_in_month(last - QUARTER * left, 31), table.dated_date)


def accrual(table: Securities) -> Accrual:
    """What the auctions give each day, whatever has been typed in their place."""
    start = accrual_start(table)
    owner, number = ragged(table.settlement - start + 1)
    day = start[owner] + number
    taken = bill_index.locked(day, owner, _events(table))
    fixed = bill_index.fixings(taken, table.data)
    return Accrual(
        **vars(fixed),
        owner=owner,
        day=day,
        accrues=day < table.settlement[owner],
        frozen=taken != day,
        interest=bill_index.daily_interest(fixed.index + table.own_terms("spread")[0][owner] / 100),
    )


def notes_of(table: Securities) -> FloatingNotes:
    """The payments of sound rows."""
    spread, index, accrued = table.own_terms("spread", *TYPED)
    index = index / 100
    if len(rows := np.flatnonzero(np.isnan(index + accrued))):
        days = accrual(table.take(rows))
        earned = np.bincount(days.owner, np.where(days.accrues, days.interest, 0.0)).round(9)
        accrued[rows] = np.where(np.isnan(accrued[rows]), earned, accrued[rows])
        index[rows] = np.where(np.isnan(index[rows]), days.index[~days.accrues], index[rows])
    last, left = _periods_left(table)
    before_last = np.maximum(left[:, None] - 1 - np.arange(left.max()), 0)
    due = dates.day_in_month(last[:, None] - QUARTER * before_last, 31)
    lengths = np.diff(due, axis=1, prepend=table.settlement[:, None])
    fixed = bill_index.next_reset(table.settlement) - table.settlement
    return FloatingNotes(index, spread / 100, accrued, table.redemption, fixed, due, lengths)
