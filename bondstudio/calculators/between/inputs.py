"""The Between coupons tab's inputs and form."""

from typing import Self

from bondstudio.calculators.carry.form import CARRY
from bondstudio.calculators.framework import fields
from bondstudio.calculators.framework.fields import is_one_of
from bondstudio.calculators.framework.form import Form, Limits, Section
from bondstudio.calculators.security import families, form
from bondstudio.calculators.security.inputs import DatedInputs, TypedPrice
from bondstudio.calculators.tax import form as tax_form


class BetweenInputs(DatedInputs, frozen=True, kw_only=True):
    """`price` is whichever price `price_is` names."""

    solve_for: str = "yield"
    yield_: float = 4.5
    price: float = 98.4375
    price_is: str = "clean"
    coupons_left: int = 20
    days_gone: int = 131
    period_days: int = 181
    term: float = 10.0
    held: float = 1.25

    @property
    def takes_worst(self) -> bool:
        """Whether a typed yield is to worst, as its market quotes a callable."""
        return self.has_dates and self.conventions.quoted_to_worst and bool(self.security.calls)

    @property
    def quote(self) -> TypedPrice:
        """The price, unless it is the unknown."""
        price = None if self.solve_for == "price" else self.price
        return TypedPrice(price, self.price_is, self.takes_worst)

    def at_clean(self, price: float) -> Self:
        """The inputs that ask for the yield at this clean price per 100."""
        return self.changed(solve_for="yield", price_is="clean", price=price)


PRICES = {
    "clean": "Clean, per 100",
    "dirty": "Dirty, per 100",
    "clean_cash": "Clean, in cash",
    "dirty_cash": "Dirty, in cash",
}
_counts, _since = is_one_of("timing", "counts"), is_one_of("timing", "since")
_from_price = is_one_of("solve_for", "yield")


FORM: Form = (
    Section(
        "",
        (
            fields.choice(
                "solve_for",
                "Solve for",
                "The unknown.",
                {"price": "Price", "yield": "Yield"} | form.BY_OAS,
                when=form.is_fixed,
            ),
            *form.BY_MARGIN,
            form.OAS,
            fields.percent(
                "yield_",
                lambda inputs: "Yield to worst" if inputs.takes_worst else "Yield",
                "The nominal yield to maturity; a callable municipal's is to worst.",
                when=form.finds_price_by_yield,
            ),
            fields.price(
                "price",
                lambda inputs: "Dirty price" if "dirty" in inputs.price_is else "Price",
                "A decimal, or 32nds such as 99-16+.",
                unit=lambda inputs: "cash" if "cash" in inputs.price_is else "per 100",
                when=_from_price,
            ),
            form.COUPON,
            form.FACE,
            *form.DATES,
            fields.whole(
                "coupons_left", "Coupons left", "Counting the next one.", 1, 2400, when=_counts
            ),
            fields.whole(
                "days_gone", "Since last coupon", "Days gone.", 0, 366, unit="days", when=_counts
            ),
            fields.years("term", "Term when bought", "Bought on a coupon date.", when=_since),
            fields.years(
                "held",
                "Time since",
                "The time since then, such as 7.2 or 15 months.",
                limits=Limits(0, 200),
                step=0.25,
                when=_since,
            ),
            form.MARKET,
        ),
    ),
    form.CURVE,
    Section(
        "Timing, price and kind",
        (
            fields.choice(
                "timing",
                "Timing by",
                "How you want to say where in its life the bond is.",
                form.TIMINGS | {"counts": "Coupons and days", "since": "Time since purchase"},
            ),
            form.LAG,
            fields.whole(
                "period_days",
                "Coupon period",
                "The days from the last coupon to the next.",
                1,
                366,
                unit="days",
                when=_counts,
            ),
            fields.choice(
                "price_is",
                "That price is",
                "A quoted price is clean: it leaves out the accrued interest.",
                PRICES,
                when=_from_price,
            ),
            fields.repayment(
                "redemption", "Redemption", "What is repaid at maturity.", blank="at par"
            ),
            form.FAMILY,
        ),
    ),
    *families.SECTIONS,
    form.CONVENTIONS,
    form.ODD_COUPONS,
    Section("Calls and puts", (form.OPTIONS, form.CALL_NOTICE), when=form.has_dates),
    *form.FEATURES,
    CARRY,
    tax_form.OF_DATED,
)
