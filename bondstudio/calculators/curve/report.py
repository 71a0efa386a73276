"""The Curve tab's Report."""

from dataclasses import replace
from functools import partial

import numpy as np

from bondstudio.calculators.curve import spread
from bondstudio.calculators.curve.charts import charts
from bondstudio.calculators.curve.history import curve_day, quotes_on
from bondstudio.calculators.curve.inputs import FORM, QUOTE_KINDS, CurveInputs
from bondstudio.calculators.curve.solution import (
    CurveSolution,
    PricedBond,
    price_bond,
    quoted_and_fitted,
    solve,
    table_terms,
    term_name,
)
from bondstudio.calculators.curve.swaps import with_swaps
from bondstudio.calculators.curve.working import working
from bondstudio.calculators.framework.form import check
from bondstudio.calculators.framework.problem import Others
from bondstudio.calculators.framework.report import (
    Chart,
    Column,
    Doubt,
    Figure,
    Part,
    Report,
    Series,
    Table,
    figure,
    point,
)
from bondstudio.calculators.framework.units import (
    BASIS_POINTS,
    CASH,
    FACTOR,
    INVOICED,
    PER_100,
    PERCENT,
    TEXT,
    VALUE,
    YEARS,
)
from bondstudio.calculators.security import measures
from bondstudio.core.errors import InputError

# The terms by which a market's curve is known. Its shortest quote says little.
_BENCHMARKS = ("Spot, 10y", "Spot, 2y", "Spot, 5y", "Spot, 30y")


def report(inputs: CurveInputs, others: Others) -> Report:
    """Spot, forward and par rates, and a bond against them."""
    solved = solve(inputs)
    other, notes = _other_day(inputs), _notes(solved)
    figures = _fit_figures(solved) + _curve_figures(solved)
    tables = [
        Part("Curve", lambda: _curve_table(solved)),
        Part("Residuals", lambda: _residuals(solved)),
    ]
    bond, gap, longest = None, None, 0.0
    pictures: list[Part[Chart]] = []
    marks: list[Series] = []
    if inputs.bond_from != "typed":
        gap = spread.solve(inputs, others(inputs.bond_from), solved.curve)
        figures, notes, longest = (
            spread.figures(gap) + figures,
            notes + gap.notes,
            gap.on_curve.years[-1],
        )
        tables.append(Part("Key rates", partial(spread.key_rates, gap)))
        pictures.append(Part("Key-rate durations", partial(spread.key_rates_chart, gap)))
    elif inputs.bond_term is not None:
        bond, longest = price_bond(solved, inputs.bond_term), inputs.bond_term
        price, rate, *rest = _bond_figures(solved, bond)
        figures = [*figures[:2], price, rate, *rest, *figures[2:]]
        tables.append(Part("Bond's cash flows", partial(_bond_table, solved, bond)))
    if priced := gap or bond:
        marks = [point("The bond's yield", longest, priced.valuation.rate * 100)]
    if longest > solved.curve.knots[-1] + 1e-9:
        notes.append(Doubt("The bond is longer than the last quote, so the curve is extended."))
    found = Report(figures[:4], figures[4:], tables, charts(solved, other, marks) + pictures, notes)
    names = {"spot": "Spot", "par": "Par yield"}
    found = found.led_by(
        *("Z-spread", "G-spread", "Price off the curve", "Effective duration"),
        *("Bond price", "Bond yield", "Bond price per 100", "Modified duration", "RMSE"),
        *_BENCHMARKS * (inputs.day is not None),
        given=[f"{names[q.kind]}, {term_name(q.end)}" for q in solved.quotes if q.kind in names],
    ).with_working(partial(working, solved, bond, gap))
    return with_swaps(found, solved)


def _other_day(inputs: CurveInputs) -> CurveSolution | None:
    if inputs.history is None or inputs.compare_day is None:
        return None
    row = curve_day(inputs.history, inputs.compare_day, "compare_day")
    then = inputs.changed(quotes=quotes_on(inputs.history, row), day=row.day)
    try:
        check(FORM, then)
        return solve(then)
    except InputError as error:
        raise InputError("compare_day", f"On {row.day}: {error}") from None


def _fit_figures(solved: CurveSolution) -> list[Figure]:
    if solved.fit is None:
        return []
    misses = np.subtract(*quoted_and_fitted(solved))
    names = ("Level, β0", "Slope, β1", "Hump, β2", "Second hump, β3")
    return [
        figure(
            "RMSE",
            np.sqrt(np.mean(misses**2)),
            BASIS_POINTS,
            "The root of the mean squared residual.",
        ),
        figure(
            "Largest residual",
            np.abs(misses).max(),
            BASIS_POINTS,
            "The quote that the fit misses most.",
        ),
        *(
            figure(name, weight, PERCENT, "A weight in the continuous spot rate.")
            for name, weight in zip(names, solved.fit.weights, strict=False)
        ),
        *(
            figure(f"Decay, τ{n}", decay, YEARS, "How slowly its hump fades.")
            for n, decay in enumerate(solved.fit.decays, 1)
        ),
    ]


def _residuals(solved: CurveSolution) -> Table:
    quoted, fitted = quoted_and_fitted(solved)
    return Table(
        [
            Column("Quote", TEXT, [QUOTE_KINDS[quote.kind] for quote in solved.quotes]),
            Column("Term", YEARS, [quote.end for quote in solved.quotes]),
            Column("As a rate", PERCENT, quoted),
            Column("On the curve", PERCENT, fitted),
            Column("Residual", BASIS_POINTS, quoted - fitted),
        ]
    )


def _curve_figures(solved: CurveSolution) -> list[Figure]:
    curve = solved.curve
    spots, last = curve.spot(curve.knots, solved.shown_as), curve.knots[-1:]
    tip = "The yield of a single payment at this term."
    figures = [
        replace(figure(f"Spot, {term_name(term)}", spot, PERCENT, tip), rank=term)
        for term, spot in zip(curve.knots, spots, strict=True)
    ]
    return [
        *figures[:1],
        *figures[1:][-1:],
        figure(
            f"Par yield, {term_name(last[0])}",
            curve.par(last, solved.inputs.frequency),
            PERCENT,
            "The coupon at which a new bond of this term costs its face.",
        ),
        figure(
            f"Discount factor, {term_name(last[0])}",
            curve.discount(last),
            FACTOR,
            "The value today of 1 at this term.",
        ),
        *figures[1:-1],
    ]


def _bond_figures(solved: CurveSolution, bond: PricedBond) -> list[Figure]:
    valued, cash = bond.valuation, solved.inputs.face / 100
    figures = [
        figure(
            "Bond price",
            valued.clean * cash,
            VALUE,
            "Each payment discounted at its own spot rate, less any accrued interest.",
        ),
        figure("Bond yield", valued.rate, PERCENT, "The one rate that gives the same price."),
        figure("Bond price per 100", valued.clean, PER_100, "As a dealer quotes it.", quote=True),
    ]
    if valued.accrued[0]:
        tip = "The term is not a whole number of periods, so some interest has accrued."
        figures.append(figure("Accrued amount", valued.accrued * cash, INVOICED, tip))
    return figures + measures.risk_figures(valued, cash)


def _notes(solved: CurveSolution) -> list[str]:
    inputs, notes = solved.inputs, []
    if inputs.history is not None and inputs.day is not None:
        row = curve_day(inputs.history, inputs.day, "day")
        if inputs.quotes != quotes_on(inputs.history, row):
            notes.append(f"The quotes have been edited: they are no longer those of {row.day}.")
        elif row.day != inputs.day:
            notes.append(
                Doubt(f"The file has no curve on {inputs.day}; this is that of {row.day}.")
            )
    if solved.fit and len(solved.quotes) < len(solved.fit.weights) + len(solved.fit.decays):
        notes.append(
            Doubt("There are fewer quotes than parameters, so this is the flattest of many fits.")
        )
    if not solved.fit and len(solved.quotes) > len(solved.curve.knots):
        notes.append("There are more quotes than terms; they agree to within 0.01 basis point.")
    if any(q.value > 300 for q in solved.quotes if q.kind in ("zero_price", "bond_price")):
        notes.append(Doubt("A quoted price is over 300 per 100 of face. Check “Prices are for”."))
    return notes


def _curve_table(solved: CurveSolution) -> Table:
    curve, ends = solved.curve, table_terms(solved)
    starts = np.concatenate([[0.0], ends[:-1]])
    spans = [
        f"{f'year {end:g}: ' if end % 1 == 0 and end - start == 1 else ''}"
        f"{term_name(start)} → {term_name(end)}"
        for start, end in zip(starts, ends, strict=True)
    ]
    face = solved.inputs.price_face
    zero = ("Zero price", PER_100) if face == 100 else (f"Zero of {face:,g}", VALUE)
    return Table(
        [
            Column("Term", YEARS, ends),
            Column("Spot", PERCENT, curve.spot(ends, solved.shown_as)),
            Column("Forward", PERCENT, curve.forward(starts, ends, solved.shown_as)),
            Column("Forward period", TEXT, spans),
            Column("Par", PERCENT, curve.par(ends, solved.inputs.frequency)),
            Column("Discount factor", FACTOR, curve.discount(ends)),
            Column(*zero, curve.discount(ends) * face),
        ]
    )


def _bond_table(solved: CurveSolution, bond: PricedBond) -> Table:
    years = bond.payments.time / solved.inputs.bond_coupons
    amounts, factors = bond.payments.amount * solved.inputs.face / 100, solved.curve.discount(years)
    return Table(
        [
            Column("Time", YEARS, years),
            Column("Payment", CASH, amounts),
            Column("Spot", PERCENT, solved.curve.spot(years, solved.shown_as)),
            Column("Discount factor", FACTOR, factors),
            Column("Present value", VALUE, amounts * factors),
        ]
    )
