"""A bond with dates on the BOND worksheet and in Excel's PRICE and YIELD.

Each device knows only a plainer bond. The bond is made plain one term at a time and repriced,
so a term is named as a cause only if it moves the answer.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from bondstudio.calculators.equivalents.entries import (
    CALCULATOR,
    EXCEL,
    day,
    gives,
    in_words,
    keyed,
    number,
    on,
    percent,
)
from bondstudio.calculators.framework.report import Step
from bondstudio.core.cashflows.schedule import resolve
from bondstudio.core.conventions.dates import to_date
from bondstudio.core.conventions.day_counts import DAY_COUNTS
from bondstudio.core.errors import InputError
from bondstudio.core.pricing import quoting
from bondstudio.core.pricing.bundle import Bundle
from bondstudio.core.pricing.closed_form import Valuation
from bondstudio.core.securities import rules
from bondstudio.core.securities.bundling import bundle_of
from bondstudio.core.securities.security import Security, Trade
from bondstudio.core.securities.table import Securities
from bondstudio.core.securities.tabulate import table_of

BASES = {"30/360 Excel": 0, "ACT/ACT": 1, "ACT/360": 2, "ACT/365": 3, "30E/360": 4}
_KEYED_YEARS = range(1980, 2050)  # those that every model reads from two digits
_PLAIN = Security()
_REGULAR = {"dated_date": None, "first_coupon": None, "last_coupon": None}
# New terms, by the reason to give if they change the answer.
_Changes = Mapping[str, Mapping[str, Any]]


@dataclass(frozen=True)
class QuotedBond:
    """A bond that repays `redemption` on `end`, at `coupon` percent, with its price and yield."""

    security: Security
    settlement: date
    end: date
    redemption: float
    coupon: float
    clean: float
    rate: float
    finds_yield: bool
    # The calculator and Excel mostly see the same plain bond, and ask about it several times.
    _seen: list[tuple[Security, Bundle, Valuation]] = field(default_factory=list, init=False)

    @property
    def answer(self) -> float:
        """The yield or the clean price."""
        return self.rate if self.finds_yield else self.clean

    @property
    def unit(self) -> str:
        """That of the answer."""
        return "%" if self.finds_yield else ""

    def table(self, security: Security) -> Securities:
        """Another bond on the same day."""
        table = table_of([Trade(security=security, settlement=self.settlement)], self.settlement)
        rules.check(table)
        return table

    def valued(self, security: Security) -> tuple[Bundle, Valuation]:
        """Another bond's payments, and its figures at the same given price or yield."""
        for seen, bundle, valued in self._seen:
            if seen == security:
                return bundle, valued
        bundle = bundle_of(self.table(security))
        if self.finds_yield:
            valued = quoting.from_price(bundle, self.clean + float(bundle.accrued[0]))
        else:
            valued = quoting.from_yield(bundle, self.rate)
        self._seen.append((security, bundle, valued))
        return bundle, valued

    def same(self, one: float, other: float) -> bool:
        """Whether two answers agree to the digits that are shown."""
        return abs(one - other) < (5e-9 if self.finds_yield else 5e-7)

    def verdict(self, value: float, reasons: list[str]) -> str:
        """Whether a device's `value` is the answer and, if not, why."""
        what = "yield" if self.finds_yield else "price"
        if self.same(value, self.answer):
            return f"It gives the same {what}."
        both = (gives(w, v, self.unit) for w, v in ((f"{what},", value), ("not", self.answer)))
        return f"It gives another {' and '.join(both)}, because it {in_words(reasons)}."


def equivalents(question: QuotedBond) -> list[Step]:
    """The keys and the formulas, each with what it gives."""
    steps = []
    for make in (_calculator, _excel):
        try:
            steps.append(make(question))
        except InputError:  # the plainer bond has no such price or yield
            continue
    return steps


def _made_plain(question: QuotedBond, changes: _Changes) -> tuple[Security, float, list[str]]:
    """The bond as a device sees it, its answer, and the reasons why that has moved."""
    own, value, reasons = question.security, question.answer, []
    bond = own.changed(options=(), sinking=(), indexation=_PLAIN.indexation)
    called = {"maturity": question.end, "redemption": question.redemption, "last_coupon": None}
    level = {"pays": _PLAIN.pays, "coupon": question.coupon, "amortization": ()}
    every: _Changes = {
        "knows only a level coupon, with all the principal repaid at the end": level
        if own.pays != _PLAIN.pays or own.amortization
        else {},
        "counts the coupon dates back from the early redemption": called
        if question.end != own.maturity
        else {},
        "keeps the coupons of a bond that ends with a month on the last day": {"month_end": True},
        "has no ex-dividend period": {"ex_dividend_days": 0},
        **changes,
    }
    for reason, terms in every.items():
        usual = bond.conventions
        if all(getattr(usual if hasattr(usual, n) else bond, n) == v for n, v in terms.items()):
            continue
        bond = bond.changed(**terms)
        valued = question.valued(bond)[1]
        before, value = value, float((valued.rate if question.finds_yield else valued.clean)[0])
        reasons += [reason] * (not question.same(before, value))
    return bond, value, reasons or ["rounds differently"]


def _street(question: QuotedBond) -> _Changes:
    method = question.security.conventions.method
    reason = {
        "icma": "uses simple interest in the last period",
        "msrb": "does not cut the price to 3 decimals or follow the MSRB's other rules",
        "canadian": "counts the last period's simple interest by the period, not on 365 days",
        "australian": "neither rounds to 3 decimals nor counts 365 days near maturity",
        "japanese": "compounds the yield, where Japan's is simple",
        "italian": "compounds with each coupon, to the days due, where Italy's yield is annual "
        "and to the days paid",
    }.get(method, f"uses the street method and not the {method} method")
    return {reason: {"method": "street"}}


def _keyed_date(when: date) -> str:
    return f"{when.month}.{when:%d%y}"


def _calculator(question: QuotedBond) -> Step:
    usual = question.security.conventions
    if usual.frequency > 2:
        return on(CALCULATOR, "Its BOND worksheet takes only one or two coupons a year.")
    if not all(when.year in _KEYED_YEARS for when in (question.settlement, question.end)):
        return on(
            CALCULATOR, "Years are keyed as two digits, so not every model can take these dates."
        )
    thirty = usual.day_count.startswith("30")
    bond, value, reasons = _made_plain(
        question,
        {
            "has no odd first or last period": _REGULAR,
            f"lacks the {usual.day_count} day count": {
                "day_count": "30/360" if thirty else "ACT/ACT"
            },
            **_street(question),
        },
    )
    terms = (
        _keyed_date(question.settlement),
        keyed(question.coupon),
        _keyed_date(question.end),
        keyed(question.redemption),
    )
    keys = [
        ("[2ND] [BOND]  " + "  ".join(f"{t} [ENTER] [↓]" for t in terms), "SDT, CPN, RDT and RV"),
        (
            f"[2ND] [SET] until {'360' if thirty else 'ACT'} [↓]  "
            f"[2ND] [SET] until {usual.frequency}/Y [↓]",
            "days, and coupons a year",
        ),
        (f"[↓] {keyed(question.clean)} [ENTER] [↑] [CPT]", gives("YLD =", value, "%"))
        if question.finds_yield
        else (f"{keyed(question.rate * 100)} [ENTER] [↓] [CPT]", gives("PRI =", value)),
        (
            "[↓] [↓]" if question.finds_yield else "[↓]",
            gives("AI =", question.valued(bond)[1].accrued[0]),
        ),
    ]
    words = f"The BOND worksheet, with dates in the US order. {question.verdict(value, reasons)}"
    return on(CALCULATOR, words, keys)


def _excel(question: QuotedBond) -> Step:
    own, usual, settles = question.security, question.security.conventions, question.settlement
    if usual.frequency > 4:
        return on(EXCEL, "Its bond functions take only one, two or four coupons a year.")
    if question.rate < 0 and not question.finds_yield:
        return on(EXCEL, "PRICE is documented to refuse a yield below 0.")
    count = usual.day_count.removesuffix(" exact")
    count = "ACT/ACT" if DAY_COUNTS[count].accrues else count
    count = count if count in BASES else "30/360 Excel"
    flows = resolve(question.table(own.changed(options=(), indexation=_PLAIN.indexation)))
    previous, following = to_date(flows.previous[0]), to_date(flows.next[0])
    odd = abs(flows.opening[0] - 1) > 1e-9 or flows.lead[0] > 0
    last = own.last_coupon == previous and question.end == own.maturity
    first = odd and previous == own.dated_date and previous < settles and following < question.end
    first = first and own.last_coupon is None and question.end == own.maturity
    counted = f"lacks the {usual.day_count} day count"
    if usual.day_count == "30/360":
        counted = "counts 30/360 in its own way at the end of February"
    bond, value, reasons = _made_plain(
        question,
        {
            "has no function for this odd period": {} if first or last else _REGULAR,
            counted: {"day_count": count},
            **_street(question),
        },
    )
    bundle, valued = question.valued(bond)
    single = bool(bundle.flows.in_last_period[0])
    if question.finds_yield and single and not last and count in ("ACT/360", "ACT/365"):
        plain = resolve(question.table(bond))
        gain = (plain.first + plain.redemption) / valued.dirty - 1
        days = (question.end - settles).days
        before, value = value, float((gain * plain.frequency * plain.period_days / days)[0])
        if not question.same(before, value):
            reasons = [] if question.same(before, question.answer) else reasons
            reasons.append(f"counts the {days} actual days of the last period that are left")
    dates = [settles, question.end, *[previous] * bool(first or last), *[following] * bool(first)]
    start = f"{','.join(map(day, dates))},{percent(question.coupon / 100)}"
    given = number(question.clean) if question.finds_yield else percent(question.rate)
    name = "ODDF" * bool(first) + "ODDL" * last + ("YIELD" if question.finds_yield else "PRICE")
    basis = f"{usual.frequency},{BASES[count]}"
    formula = f"={name}({start},{given},{number(question.redemption)},{basis})"
    entries = [(formula, gives("gives", value, question.unit))]
    agrees = question.same(value, question.answer) and question.rate >= 0
    if agrees and not (first or last or single) and question.redemption == 100:
        entries += [
            (f"={function}({start},{percent(question.rate)},{basis})", gives("gives", years[0]))
            for function, years in (("DURATION", valued.macaulay), ("MDURATION", valued.modified))
        ]
    by = " That is by its documented formula, from which Excel strays in some odd periods."
    return on(EXCEL, question.verdict(value, reasons) + by * bool(first or last), entries)
