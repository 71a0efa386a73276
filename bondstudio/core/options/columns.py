"""A table of securities on a curve. Rows without options are worked out together."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from bondstudio.core.curves.curve import Curve
from bondstudio.core.curves.spreads import ManyOnCurve
from bondstudio.core.errors import InputError
from bondstudio.core.numerics.arrays import Bools, Columns, Floats, Ints, floats
from bondstudio.core.options.adjusted import SHIFT, OptionBond
from bondstudio.core.options.hull_white import HullWhite
from bondstudio.core.options.rows import option_bonds
from bondstudio.core.progress import counted
from bondstudio.core.securities.bundling import bundle_of
from bondstudio.core.securities.families import floating, money_market
from bondstudio.core.securities.table import Securities

_PLAIN_AT_ONCE, _OPTIONS_AT_ONCE = 2048, 32
# From the terms of some payments to a row of moves in their spot rates for each scenario.
Moves = Callable[[Floats], Floats]


@dataclass(frozen=True, eq=False)
class Spreads(Columns):
    """Spreads as fractions, option value per 100, and effective risk; NaN where there is none."""

    z_spread: Floats
    oas: Floats
    option_value: Floats
    effective_duration: Floats
    effective_convexity: Floats

    @classmethod
    def unknown(cls, size: int) -> "Spreads":
        """For rows that are still to be filled."""
        return cls(*np.full((5, size), np.nan))

    def as_written(self) -> dict[str, Floats]:
        """The figures by name, with the spreads in basis points."""
        return vars(self) | {"z_spread": self.z_spread * 1e4, "oas": self.oas * 1e4}

    def fill(self, rows: Ints, found: "Spreads") -> None:
        """Put `found` in these rows."""
        for name, column in vars(self).items():
            column[rows] = getattr(found, name)


def has_options(table: Securities) -> Bools:
    """The rows with calls or puts for the model to value."""
    found, rows = np.zeros(len(table), dtype=bool), table.scheduled
    found[rows] = [bool(own.options) for own in table.schedules[rows]]
    return found & ~money_market(table) & ~floating(table)


def _straights(
    table: Securities, wanted: Bools, curve: Curve
) -> Iterator[tuple[Ints, ManyOnCurve]]:
    rows = np.flatnonzero(wanted & ~floating(table))
    for start in range(0, len(rows), _PLAIN_AT_ONCE):
        some = rows[start : start + _PLAIN_AT_ONCE]
        yield some, ManyOnCurve.of(bundle_of(table.take(some)), curve)


def _with_options(
    table: Securities, wanted: Bools, curve: Curve, model: HullWhite
) -> Iterator[tuple[int, OptionBond]]:
    rows = np.flatnonzero(wanted & has_options(table))
    for start in counted("Valuing options", range(0, len(rows), _OPTIONS_AT_ONCE)):
        some = rows[start : start + _OPTIONS_AT_ONCE]
        yield from zip(some.tolist(), option_bonds(table.take(some), curve, model), strict=True)


def spreads_of(
    table: Securities, dirty: Floats, curve: Curve, model: HullWhite
) -> tuple[Spreads, dict[int, str]]:
    """The figures of each row that has a price and does not float; and why some have no OAS."""
    out, problems = np.full((5, len(table)), np.nan), dict[int, str]()
    with np.errstate(all="ignore"):
        for rows, straight in _straights(table, np.isfinite(dirty), curve):
            price, spread = dirty[rows], straight.z_spreads(dirty[rows])
            down, up = straight.dirty(spread, -SHIFT), straight.dirty(spread, SHIFT)
            duration, convexity = (down - up) / (2 * SHIFT), (down + up - 2 * price) / SHIFT**2
            out[:, rows] = spread, spread, np.abs(spread * 0), duration / price, convexity / price
        for row, bond in _with_options(table, np.isfinite(out[0]), curve, model):
            try:
                found = bond.at_price(float(dirty[row]), float(out[0, row]))
                out[1:, row] = found.oas, found.option_value, found.duration, found.convexity
            except InputError as error:
                out[1:, row], problems[row] = np.nan, str(error)
    lost = ~np.isfinite(out).all(axis=0)
    out[1:, lost] = np.nan
    for row in np.flatnonzero(lost & np.isfinite(dirty) & ~floating(table)).tolist():
        allowing = ", once its calls and puts are allowed for" * bool(np.isfinite(out[0, row]))
        problems.setdefault(row, f"No spread over the curve gives this price{allowing}.")
    return Spreads(*out), problems


def _no_move(years: Floats) -> Floats:
    return np.zeros((1, len(years)))


def prices_at(
    table: Securities, oas: Floats, curve: Curve, model: HullWhite, moves: Moves = _no_move
) -> Floats:
    """Dirty prices by row and scenario, for the sound rows that have an OAS and do not float."""
    out, wanted = np.full((len(table), len(moves(floats(1.0)))), np.nan), np.isfinite(oas)
    with np.errstate(all="ignore"):
        for rows, straight in _straights(table, wanted & ~has_options(table), curve):
            out[rows] = np.transpose([straight.dirty(oas[rows], m) for m in moves(straight.years)])
        for row, bond in _with_options(table, wanted, curve, model):
            out[row] = bond.dirty(oas[row] + moves(bond.years))
    return out
