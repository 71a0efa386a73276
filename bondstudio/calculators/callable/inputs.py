"""The Callable tab's inputs and form."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from typing import Self

from bondstudio.calculators.callable.tree_form import (
    ON_TREE,
    PAR_YIELDS,
    TREE_OAS,
    ParYield,
    with_tree,
)
from bondstudio.calculators.carry.form import CARRY
from bondstudio.calculators.framework import fields
from bondstudio.calculators.framework.fields import is_one_of
from bondstudio.calculators.framework.form import Form, Section
from bondstudio.calculators.security import families, form
from bondstudio.calculators.security.inputs import DatedInputs, TypedPrice
from bondstudio.calculators.tax import form as tax_form
from bondstudio.core.securities.entries import OptionEntry
from bondstudio.core.securities.security import Security


class CallableInputs(DatedInputs, frozen=True, kw_only=True):
    """Prices are in the unit that `amounts` names."""

    security: Security = Security(
        coupon=6.0,
        maturity=date(2036, 1, 1),
        market="us-corporate",
        options=(
            OptionEntry(years=3.0, day=date(2029, 1, 1), price=102.0),
            OptionEntry(years=6.0, day=date(2032, 1, 1), price=100.0),
        ),
    )
    solve_for: str = "yield"
    term: float = 10.0
    price: float = 103.5
    yield_: float = 5.5
    amounts: str = "per_100"
    par_yields: tuple[ParYield, ...] = PAR_YIELDS
    tree_volatility: float = 10.0  # percent of the rate
    tree_spread: float | None = None  # basis points, as is the shift
    tree_shift: float = 25.0

    @property
    def on_tree(self) -> bool:
        """Whether it is valued on the textbook's binomial tree."""
        return self.solve_for in ON_TREE

    @property
    def price_in_cash(self) -> bool:
        """Whether `price` is cash. A price per 100 would say nothing about the face."""
        return self.amounts == "cash" or self.solve_for == "face"

    @property
    def quote(self) -> TypedPrice:
        """The price, unless it is the unknown."""
        price = None if self.solve_for == "price" else self.price
        return TypedPrice(price, "clean" + "_cash" * self.price_in_cash, bool(self.security.calls))

    def at_clean(self, price: float) -> Self:
        """The inputs that ask for the yields at this clean price per 100."""
        scale = abs(self.face) / 100 * self.ratio if self.amounts == "cash" else 1
        return self.changed(solve_for="yield", price=price * scale)

    @property
    def calls_in_cash(self) -> bool:
        """Whether redemption and call prices are cash, which needs a known face."""
        return self.amounts == "cash" and self.solve_for != "face"

    @property
    def terms(self) -> Security:
        """The security, with all its prices per 100."""
        if not (self.calls_in_cash and self.face):
            return self.security
        return repriced(self.security, lambda price: price * 100 / abs(self.face))


def repriced(security: Security, convert: Callable[[float], float]) -> Security:
    """The security with its redemption and its options' prices in another unit."""
    options = tuple(
        entry if entry.price is None or entry.unread else entry.changed(price=convert(entry.price))
        for entry in security.options
    )
    redemption = security.redemption and convert(security.redemption)
    return security.changed(options=options, redemption=redemption)


def _knows_face(inputs: CallableInputs) -> bool:
    return inputs.solve_for != "face"


def _call_unit(inputs: CallableInputs) -> str:
    return "cash" if inputs.calls_in_cash else "per 100"


_SECTIONS: Form = (
    Section(
        "",
        (
            fields.choice(
                "solve_for",
                "Solve for",
                "The yields at a price, or the price or face value that guarantees a yield. The "
                "textbook's binomial tree values the calls and puts of a bond given by its term.",
                {"yield": "Yields", "price": "Price", "face": "Face value"} | form.BY_OAS | ON_TREE,
                when=form.is_fixed,
            ),
            *form.BY_MARGIN,
            form.OAS,
            fields.price(
                "price",
                "Clean price",
                "What the bond costs, without accrued interest.",
                unit=lambda inputs: "cash" if inputs.price_in_cash else "per 100",
                when=is_one_of("solve_for", "yield", "face", TREE_OAS),
            ),
            fields.percent(
                "yield_",
                "Guaranteed yield",
                "The least that you earn, whenever the bond is called.",
                when=form.finds_price_by_yield,
            ),
            form.COUPON,
            replace(form.FACE, when=_knows_face),
            *form.DATES,
            fields.years("term", "Term", "The time to maturity.", when=is_one_of("timing", "term")),
            form.options(_call_unit),
        ),
    ),
    form.CURVE,
    Section(
        "Timing, units and kind",
        (
            fields.choice(
                "timing",
                "Timing by",
                "A term means that the bond is bought on a coupon date.",
                form.TIMINGS | {"term": "Term in years"},
            ),
            form.LAG,
            form.CALL_NOTICE,
            fields.choice(
                "amounts",
                "Prices are",
                "The unit of the price, the call prices and the redemption.",
                {"per_100": "Per 100 of face", "cash": "In cash"},
                when=_knows_face,
            ),
            fields.repayment(
                "redemption", "Redemption", "Repaid at maturity.", unit=_call_unit, blank="at par"
            ),
            form.FAMILY,
        ),
    ),
    *families.SECTIONS,
    Section("Market and conventions", (form.MARKET, *form.CONVENTIONS.fields)),
    form.ODD_COUPONS,
    *form.FEATURES,
    CARRY,
    tax_form.OF_DATED,
)
FORM = with_tree(_SECTIONS)
