"""The Curve tab's Report."""

from functools import partial

import numpy as np

from bondstudio.calculators import common
from bondstudio.calculators.curve.charts import charts
from bondstudio.calculators.curve.inputs import CurveInputs
from bondstudio.calculators.curve.solution import (
    CurveSolution,
    PricedBond,
    price_bond,
    solve,
    table_terms,
    term_name,
)
from bondstudio.calculators.curve.working import working
from bondstudio.calculators.report import Column, Figure, Part, Report, Table, figure
from bondstudio.calculators.units import CASH, FACTOR, PER_100, PERCENT, TEXT, VALUE, YEARS


def report(inputs: CurveInputs) -> Report:
    """Spot, forward and par rates, and a bond priced off them."""
    solved = solve(inputs)
    figures = _curve_figures(solved)
    tables = [Part("Curve", lambda: _curve_table(solved))]
    notes = _notes(solved)
    bond = None if inputs.bond_term is None else price_bond(solved, inputs.bond_term)
    if bond is not None:
        price, rate, *rest = _bond_figures(solved, bond)
        figures = [price, rate, *figures[:2], *rest, *figures[2:]]
        tables.append(Part("Bond's cash flows", lambda: _bond_table(solved, bond)))
        if (inputs.bond_term or 0) > solved.curve.knots[-1] + 1e-9:
            notes.append("The bond is longer than the last quote, so the curve is extended.")
    return Report(figures[:4], figures[4:], tables, charts(solved), notes).with_working(
        partial(working, solved, bond)
    )


def _curve_figures(solved: CurveSolution) -> list[Figure]:
    curve = solved.curve
    spots, last = curve.spot(curve.knots, solved.shown_as), curve.knots[-1:]
    tip = "The yield of a single payment at this term."
    figures = [
        figure(f"Spot, {term_name(term)}", spot, PERCENT, tip)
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
        figures.append(figure("Accrued amount", valued.accrued * cash, VALUE, tip))
    return figures + common.risk_figures(valued, cash)


def _notes(solved: CurveSolution) -> list[str]:
    notes = []
    if len(solved.quotes) > len(solved.curve.knots):
        notes.append("There are more quotes than terms; they agree to within 0.01 basis point.")
    if any(q.value > 300 for q in solved.quotes if q.kind in ("zero_price", "bond_price")):
        notes.append("A quoted price is over 300 per 100 of face. Check “Prices are for”.")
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
    years = bond.payments.time / solved.inputs.frequency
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
