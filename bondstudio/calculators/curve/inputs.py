"""The Curve tab's inputs and form."""

from datetime import date

from bondstudio.calculators.framework import fields, slips
from bondstudio.calculators.framework.fields import (
    COMPOUNDING_NAMES,
    FREQUENCY_NAMES,
    is_given,
    is_one_of,
)
from bondstudio.calculators.framework.form import Field, Form, Kind, Limits, Rows, Section, Slider
from bondstudio.core.curves.fits import FITS
from bondstudio.core.curves.interpolation import INTERPOLATIONS
from bondstudio.core.curves.quotes import QuoteKind
from bondstudio.core.inputs import Inputs
from bondstudio.notation.style import Style
from bondstudio.notation.tenors import write_term


class QuoteRow(Inputs, frozen=True, kw_only=True):
    """One quote: `value` is a rate, or the clean price of the tab's `price_face`."""

    kind: QuoteKind = "spot"
    start: float | None = None
    end: float | None = None
    coupon: float | None = None
    value: float | None = None

    @property
    def is_price(self) -> bool:
        """Whether `value` is a price."""
        return self.kind in ("zero_price", "bond_price")


class HistoryDay(Inputs, frozen=True, kw_only=True):
    """One day's rates, in the order of the history's terms."""

    day: date
    rates: tuple[float | None, ...]


class History(Inputs, frozen=True, kw_only=True, cache_hash=True):
    """Curves by ascending date, from a file; `terms` are in years.

    `compounding` is that of spot and forward rates, or the coupons a year of par yields.
    """

    terms: tuple[float, ...] = ()
    days: tuple[HistoryDay, ...] = ()
    kind: QuoteKind = "par"
    compounding: int = 2


class CurveInputs(Inputs, frozen=True, kw_only=True):
    """Spot and forward quotes follow `compounding`; par and bond yields follow `frequency`."""

    quotes: tuple[QuoteRow, ...] = (
        QuoteRow(end=1.0, value=3.6),
        QuoteRow(end=2.0, value=3.75),
        QuoteRow(kind="forward", start=2.0, end=3.0, value=4.2),
        QuoteRow(kind="par", end=5.0, value=4.1),
        QuoteRow(kind="par", end=7.0, value=4.27),
        QuoteRow(kind="bond_price", end=10.0, coupon=4.25, value=98.5),
    )
    compounding: int = 1
    frequency: int = 1
    shown_as: int | None = None
    price_face: float = 100.0
    interpolation: str = "log-linear"
    bond_from: str = "typed"
    bond_term: float | None = 7.0
    coupon: float = 5.0
    bond_frequency: int | None = None
    face: float = 1000.0
    forward_start: float | None = None
    forward_end: float | None = None
    swap_frequency: int | None = None
    day: date | None = None
    compare_day: date | None = None
    history: History | None = None

    @property
    def bond_coupons(self) -> int:
        """How often the typed bond pays."""
        return self.bond_frequency or self.frequency


BOND_SOURCES = {"typed": "Typed here", "between": "On Between coupons", "callable": "On Callable"}
_METHODS = {name: method.label for name, method in INTERPOLATIONS.items()}
_METHODS |= {name: f"{label} fit" for name, (label, _) in FITS.items()}
QUOTE_KINDS = {
    "spot": "Spot rate",
    "zero_price": "Zero price",
    "forward": "Forward",
    "par": "Par yield",
    "bond_price": "Bond price",
    "bond_yield": "Bond yield",
}


def _next_row(inputs: CurveInputs) -> QuoteRow:
    """A spot rate a year beyond the longest quote, as a start for editing."""
    rates = [row for row in inputs.quotes if not row.is_price and row.value is not None]
    longest = max((row.end or 0 for row in inputs.quotes), default=0)
    return QuoteRow(end=longest // 1 + 1, value=rates[-1].value if rates else 4.0)


def _slip_in_quote(value: float, _unit: str, inputs: CurveInputs) -> slips.Slip | None:
    """A real curve that starts near 0 climbs through the rates in between."""
    if inputs.history:
        return None
    if any(row.is_price and row.value == value for row in inputs.quotes):
        unit = "per 100" if inputs.price_face == 100 else "cash"
        return slips.in_other_unit(value, unit, inputs.price_face, 15, 250)
    rates = [row.value for row in inputs.quotes if not row.is_price and row.value is not None]
    climbs = any(slips.SMALL_RATE < rate < 1 for rate in rates)
    return None if climbs else slips.fraction(value, "%", None)


class _Term(Field):
    """A curve's terms each show their unit, since months and years stand in one column."""

    def text(self, inputs: Inputs, style: Style) -> str:
        years = getattr(inputs, self.name)
        if not years or self.name in dict(inputs.unread):
            return super().text(inputs, style)
        return write_term(years, style)


QUOTES = Rows(
    "quotes",
    "Quotes",
    Kind.ROWS,
    "Any mix, in any order. A quote is a rate in percent or, for the two kinds of price, a price.",
    columns=(
        fields.choice("kind", "Kind", "What is quoted.", QUOTE_KINDS),
        _Term(
            "start",
            "From",
            Kind.YEARS,
            "When a forward starts.",
            unit="years",
            limits=Limits(0, 200),
            when=is_one_of("kind", "forward"),
        ),
        _Term(
            "end",
            "Term",
            Kind.YEARS,
            "When it ends, counted from today.",
            unit="years",
            limits=Limits(1e-3, 200),
        ),
        fields.coupon(when=is_one_of("kind", "bond_price", "bond_yield")),
        Field(
            "value",
            "Quote",
            Kind.MONEY,
            "The rate in percent, or the price.",
            unit="%, price",
            suspect=_slip_in_quote,
        ),
    ),
    new_row=_next_row,
    most=120,
)


def _typed_bond(inputs: CurveInputs) -> bool:
    return inputs.bond_from == "typed" and inputs.bond_term is not None


FORM: Form = (
    Section(
        "",
        (
            fields.day("day", "Curve on", "The last curve on or before this day is used."),
            Slider(
                "day",
                "History",
                Kind.SLIDER,
                "Moves through the dates of the file.",
                count=lambda inputs: len(inputs.history.days),
                day=lambda inputs, place: inputs.history.days[place].day,
            ),
            fields.day("compare_day", "Compare with", "A second date to draw.", blank="none"),
        ),
        when=is_given("history"),
    ),
    Section(
        "",
        (
            QUOTES,
            fields.choice(
                "compounding",
                "Rates compound",
                "The compounding of the spot and forward rates that you type.",
                COMPOUNDING_NAMES,
            ),
        ),
    ),
    Section(
        "A bond on the curve",
        (
            fields.choice(
                "bond_from",
                "The bond is",
                "Another problem's bond has a price, and so spreads.",
                BOND_SOURCES,
            ),
            fields.years(
                "bond_term",
                "Term",
                "The bond's time to maturity.",
                blank="no bond",
                when=is_one_of("bond_from", "typed"),
            ),
            fields.coupon(when=_typed_bond),
            fields.choice(
                "bond_frequency",
                "Paid",
                "How often this bond pays.",
                {None: "As the quotes", **FREQUENCY_NAMES},
                blank="as the quotes",
                when=_typed_bond,
            ),
            fields.face(when=_typed_bond),
        ),
        starts_open=True,
    ),
    Section(
        "Forward and swap rates",
        (
            fields.years(
                "forward_start",
                "From",
                "When the loan or the swap starts: after a year, say, for a deferred swap.",
                limits=Limits(0, 200),
                blank="today",
            ),
            fields.years("forward_end", "To", "When it ends, counted from today.", blank="none"),
            fields.choice(
                "swap_frequency",
                "Swap pays",
                "How often the swap's fixed side is paid.",
                {None: "As the quotes", **FREQUENCY_NAMES},
                blank="as the quotes",
                when=is_given("forward_end"),
            ),
        ),
        aside=True,
    ),
    Section(
        "Method and units",
        (
            fields.choice(
                "interpolation",
                "Drawn by",
                "The first three pass through every quote; a fit is smooth, and passes near them.",
                _METHODS,
            ),
            fields.frequency(),
            fields.choice(
                "shown_as",
                "Show rates as",
                "The compounding of the spot and forward rates in the table and chart.",
                {None: "As typed", **COMPOUNDING_NAMES},
                blank="as typed",
            ),
            fields.money(
                "price_face", "Prices are for", "The face that a quoted price buys.", unit="of face"
            ),
        ),
    ),
)
