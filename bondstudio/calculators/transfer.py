"""Carrying a security between tabs, as a Trade.

Between coupons, Callable and Portfolio hold all of one. What another tab has no field for waits in
its problem's `origin`, and rejoins the security when it is sent on.
"""

from collections.abc import Callable
from contextlib import suppress
from datetime import date
from typing import Any

from dateutil.relativedelta import relativedelta

from bondstudio.calculators.between import solution as between
from bondstudio.calculators.between.inputs import BetweenInputs
from bondstudio.calculators.bill import solution as bill
from bondstudio.calculators.bill.inputs import BillInputs
from bondstudio.calculators.bond import solution as bond
from bondstudio.calculators.bond.inputs import BondInputs
from bondstudio.calculators.callable import solution as callable_
from bondstudio.calculators.callable.inputs import CallableInputs
from bondstudio.calculators.catalog import CALCULATORS, OFFER_TABS
from bondstudio.calculators.curve import solution as curve
from bondstudio.calculators.curve.inputs import CurveInputs
from bondstudio.calculators.floating import solution as floating
from bondstudio.calculators.framework.form import check
from bondstudio.calculators.framework.problem import Problem
from bondstudio.calculators.offers.inputs import OfferRow
from bondstudio.calculators.portfolio.inputs import MOST_HOLDINGS, holding
from bondstudio.calculators.portfolio.valuation import PricedBlock
from bondstudio.calculators.security.inputs import DatedInputs
from bondstudio.calculators.session import Session
from bondstudio.core.conventions.yield_methods import METHODS
from bondstudio.core.errors import InputError
from bondstudio.core.inputs import Inputs, field_names
from bondstudio.core.market_data import MarketData, MissingData
from bondstudio.core.numerics.arrays import tidy
from bondstudio.core.securities.bundling import bundle_of
from bondstudio.core.securities.families import LEVEL
from bondstudio.core.securities.security import Trade

_QUOTE = ("price", "yield_", "decimals", "discount_rate", "discount_margin")


def _later(day: date, years: float) -> date:
    """Whole months on the same day of the month, and any rest in days."""
    months = round(years * 12)
    return day + relativedelta(months=months, days=round((years - months / 12) * 365.25))


def _undated(trade: Trade, day: date, years: float) -> Trade:
    """A bond that is given by its term starts on `day`, and its dated terms do not count."""
    options = tuple(
        entry.changed(day=_later(day, entry.years or 0)) for entry in trade.security.options
    )
    return trade.changed(
        **dict.fromkeys(("dated_date", "first_coupon", "last_coupon", "bought_on", "bought_at")),
        **dict.fromkeys(("amortization", "sinking"), ()),
        family=LEVEL,
        maturity=_later(day, years),
        month_end=False,
        options=options,
    )


def _from_bill(inputs: BillInputs, day: date) -> Trade:
    solved, start, end = bill.solve(inputs), inputs.settlement, inputs.maturity
    if inputs.term_by != "dates":
        start, end = day, day + relativedelta(days=round(solved.days))
    return holding(
        kind="bill",
        market=inputs.market,
        tax=inputs.tax,
        face=inputs.face,
        settlement=start,
        maturity=end,
        price=tidy(solved.price),
    )


def _from_bond(inputs: BondInputs, day: date) -> Trade:
    solved = bond.solve(inputs)
    terms = solved.bond
    if terms.kind not in ("coupon", "zero"):
        raise InputError("kind", "Only a coupon or zero-coupon bond can leave this tab.")
    redemption = tidy(terms.principal * 100 / terms.face)
    trade = holding(
        face=tidy(terms.face),
        coupon=tidy(terms.coupon * 100),
        price=tidy(solved.price * 100 / terms.face),
        redemption=None if redemption == 100 else redemption,
        frequency=terms.frequency,
        method="split" if terms.split else None,
    )
    return _undated(trade, day, terms.periods / terms.frequency)


def _from_floater(inputs: DatedInputs) -> Trade:
    return inputs.trade().changed(price=tidy(floating.solve(inputs).clean))


def _from_between(inputs: BetweenInputs, day: date) -> Trade:
    if inputs.floats:
        return _from_floater(inputs)
    solved = between.solve(inputs)
    trade = inputs.trade().changed(price=tidy(solved.clean))
    if inputs.has_dates:
        return trade
    return _undated(trade.changed(options=()), day, float(solved.flows.years[0]))


def _from_callable(inputs: CallableInputs, day: date) -> Trade:
    if inputs.floats:
        return _from_floater(inputs)
    solved = callable_.solve(inputs)
    trade = inputs.trade().changed(face=tidy(solved.face), price=tidy(solved.clean))
    return trade if inputs.has_dates else _undated(trade, day, inputs.term)


def _from_curve(inputs: CurveInputs, day: date) -> Trade:
    if inputs.bond_term is None:
        raise InputError("bond_term", "Type a bond under “A bond on the curve” first.")
    price = float(curve.price_bond(curve.solve(inputs), inputs.bond_term).valuation.clean[0])
    trade = holding(
        face=inputs.face, coupon=inputs.coupon, price=tidy(price), frequency=inputs.bond_coupons
    )
    return _undated(trade, day, inputs.bond_term)


# What each tab's inputs say of a trade; one without dates starts on the day given.
SOURCES: dict[str, Callable[[Any, date], Trade]] = {
    "bill": _from_bill,
    "bond": _from_bond,
    "between": _from_between,
    "callable": _from_callable,
    "curve": _from_curve,
}


def _inputs_for(key: str, trade: Trade, day: date, start: Inputs, data: MarketData) -> Inputs:
    """A tab's inputs for a trade that settles on `day`. A curve keeps the quotes of `start`."""
    priced_by_one = trade if trade.price is None else trade.changed(yield_=None)
    security, block = trade.security, PricedBlock([priced_by_one], day, data)
    found, dated = block.priced.found[0], key in ("between", "callable")
    # One that lacks only published figures opens all the same: its tab offers to add them.
    quoted = trade.price is not None or trade.discount_margin is not None
    lacking = dated and quoted and not found and block.notes[0] in map(str, block.missing)
    if not (found or lacking) or security.maturity is None:
        raise InputError("", f"This row has a problem. {block.notes[0]}")
    price = tidy(block.priced.clean[0]) if found else trade.price or 100.0
    face = abs(trade.face) or 100.0
    if dated:
        unpriced = lacking and trade.price is None
        quote = {"solve_for": "price", "discount_margin": trade.discount_margin}
        bought = {name: getattr(trade, name) for name in ("bought_on", "bought_at", "bought_ratio")}
        return type(start)().changed(
            security=security,
            face=trade.face or face,
            settlement=day,
            price=price,
            data=data,
            **bought,
            **(quote if unpriced else {}),
        )
    if security.pays.floating:
        raise InputError("", "That tab has only fixed coupons: send a floater to Between coupons.")
    days = (security.maturity - day).days
    if key == "bill":
        if block.receipts.coupon.any() or security.coupon:
            raise InputError("", "A security with a coupon is not a bill.")
        return BillInputs(
            face=face,
            settlement=day,
            maturity=security.maturity,
            known="price",
            quote=price,
            market=security.market,
            tax=security.tax,
        )
    frequency = security.conventions.frequency
    term = max(round(days / 365.25 * frequency), 1) / frequency
    if abs(term * 365.25 / days - 1) > 0.25:
        raise InputError(
            "",
            "Its term is too far from a whole number of coupon periods: send it to Between "
            "coupons.",
        )
    if key == "curve":
        return start.changed(
            bond_from="typed",
            bond_term=term,
            bond_frequency=frequency,
            coupon=security.coupon,
            face=face,
        )
    rate = block.priced.rate
    if METHODS[security.conventions.method].basis != "nominal" and not security.pays.money_market:
        rate = bundle_of(block.table).nominal_yields(rate)
    return BondInputs(
        face=face,
        coupon=security.coupon,
        term=term,
        frequency=frequency,
        redemption=security.redemption and tidy(security.redemption * face / 100),
        method="split" if security.method == "split" else "standard",
        yield_=tidy(rate[0] * 100),
    )


def _edits(before: Inputs, after: Inputs) -> dict[str, Any]:
    values = {name: getattr(after, name) for name in field_names(type(after))}
    return {name: value for name, value in values.items() if value != getattr(before, name)}


def trade_in(session: Session, problem: Problem) -> Trade:
    """A problem's security: as it came there, with whatever has been changed since."""
    inputs, origin = problem.inputs, problem.origin
    if problem.tab == "curve" and inputs.bond_from != "typed":
        return trade_in(session, session.used_by(problem, inputs.bond_from))
    check(CALCULATORS[problem.tab].form, inputs)
    day = (origin and origin.settlement) or session.inputs("portfolio").settlement
    now = SOURCES[problem.tab](session.alone(problem).inputs, day)
    if origin is None:
        return now
    came = SOURCES[problem.tab](_inputs_for(problem.tab, origin, day, inputs, session.data), day)
    edits = _edits(came, now)
    if edits.pop("security", None):
        edits |= _edits(came.security, now.security)
    if edits.keys() - {"face", "currency", "bought_on", "bought_at", "bought_ratio"}:
        edits |= {name: getattr(now, name) for name in _QUOTE}
    if "face" in edits and origin.face < 0 < came.face:
        edits["face"] = -now.face
    return origin.changed(**edits)


def home_of(trade: Trade) -> str:
    """The tab that shows a holding best."""
    if trade.security.pays.money_market:
        return "bill"
    return "callable" if trade.security.options else "between"


def place(session: Session, trade: Trade, key: str) -> Session:
    """The session with a security as a new problem, a holding or an offer; raises InputError."""
    if key in OFFER_TABS:
        row = OfferRow.of(trade).changed(name=trade.security.name or trade.security.description)
        return session.edited(key, session.inputs(key).with_offers([row], trade.settlement))
    held = session.inputs("portfolio")
    if key != "portfolio":
        day = trade.settlement or held.settlement
        trade = trade.changed(settlement=day)
        inputs = _inputs_for(key, trade, day, session.inputs(key), session.data)
        origin = None
        with suppress(MissingData):
            origin = None if SOURCES[key](inputs, day) == trade else trade
        return session.added(key, inputs, trade.security.name, origin=origin)
    if session.on(key).id not in session.places:  # the samples must not count in its totals
        held = held.changed(holdings=())
    if len(held.holdings) >= MOST_HOLDINGS:
        raise InputError("", f"The portfolio can have at most {MOST_HOLDINGS:,} holdings.")
    trade = trade.changed(
        settlement=None if trade.settlement == held.settlement else trade.settlement,
        name=trade.security.name or trade.security.description,
    )
    return session.edited("portfolio", held.changed(holdings=(*held.holdings, trade)))


def send(session: Session, source: str, key: str) -> tuple[Session, str]:
    """The session with one tab's security on another, and a sentence on what that changed."""
    if key == "curve" and source in ("between", "callable"):
        if session.inputs(source).floats:
            raise InputError("", "That tab has only fixed coupons: a floater has its margin.")
        return session.added(key, session.inputs("curve").changed(bond_from=source)), ""
    trade, remark = trade_in(session, session.on(source)), ""
    if key in ("bond", "curve") and trade.settlement:
        remark = "Here its term is rounded to whole coupon periods."
    elif key not in ("bond", "curve") and not trade.settlement:
        remark = f"It had no dates, so it settles on {session.inputs('portfolio').settlement}."
        if key in OFFER_TABS:
            trade = trade.changed(settlement=session.inputs("portfolio").settlement)
    return with_curve_of(place(session, trade, key), session.on(source)), remark


def with_curve_of(session: Session, source: Problem) -> Session:
    """The session with the bond on show measured against the curve of the problem it came from."""
    problem, choice = session.current, getattr(source.inputs, "curve", None)
    if not (choice and isinstance(problem.inputs, DatedInputs)):
        return session
    uses = {tab: id_ for tab, id_ in source.uses.items() if tab == "curve"}
    return session.amended(problem.tab, inputs=problem.inputs.changed(curve=choice), uses=uses)
