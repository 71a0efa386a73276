"""The curve on which each row of a table is measured, for `batch` and the API."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date
from functools import cache
from pathlib import Path

import numpy as np

from bondstudio.calculators.catalog import CALCULATORS
from bondstudio.calculators.curve.inputs import CurveInputs
from bondstudio.calculators.curve_choice import Chosen
from bondstudio.calculators.table_spreads import measured
from bondstudio.core.conventions.dates import to_date
from bondstudio.core.errors import InputError
from bondstudio.core.numerics.arrays import Bools, Ints
from bondstudio.core.options.columns import Spreads
from bondstudio.core.options.hull_white import HullWhite
from bondstudio.core.pricing.closed_form import Valuation
from bondstudio.core.securities.table import Securities
from bondstudio.files.curves.reading import curves_in
from bondstudio.files.errors import FileError
from bondstudio.files.formats import source
from bondstudio.files.tables.options import Ambiguity, ReadOptions

CurveOn = Callable[[date], Chosen]  # for a settlement day; it may raise InputError
LEFT_OUT = "Lines left out"
_CURRENCIES = {
    "the US Treasury": "USD",
    "the Federal Reserve": "USD",
    "the Bank of England": "GBP",
    "the Bank of Canada": "CAD",
    "the ECB": "EUR",
}


def open_curve(path: Path, options: ReadOptions, model: HullWhite) -> tuple[CurveOn, list[str]]:
    """Any curve file, drawn log-linearly, and what was assumed in reading it; or a FileError."""
    opened = source.open_file(path, None)
    try:  # its dates need not be written as those of the table of securities are
        read = curves_in(opened, date.today(), ReadOptions())
    except Ambiguity:
        read = curves_in(opened, date.today(), options)
    meaning, notes = read.meaning, [*read.notes]
    if meaning.basis == "inflation":
        raise FileError(f"{path.name} holds rates of inflation, which cannot discount a bond.")
    real = meaning.basis == "real" if meaning.basis or meaning.publisher else None
    # In a history, a line without rates is a holiday.
    if lost := [line for line in read.skipped if line.reason != "no rates" or not read.history]:
        first = f"line {lost[0].line} ({lost[0].reason})"
        notes.append(f"{LEFT_OUT}: {len(lost):,}, from {first}.")

    @cache
    def drawn(quoted: CurveInputs) -> Chosen:
        try:
            curve = CALCULATORS["curve"].curve(quoted.changed(interpolation="log-linear", day=None))
        except InputError as error:
            of = f" of {quoted.day}" if quoted.day else ""
            raise InputError("curve", f"No curve fits the quotes{of}. {error}") from None
        currency = _CURRENCIES.get(meaning.publisher, "")
        return Chosen(curve, model, path.name, quoted.day, currency, real)

    if read.history is None:
        try:
            only = drawn(read.on(date.today()))
        except InputError as error:
            raise FileError(f"{path.name}: {error}") from None
        return lambda _day: only, notes
    return lambda day: drawn(read.on(day)), notes


def by_curve(
    table: Securities, wanted: Bools, curve_on: CurveOn
) -> Iterator[tuple[Ints, Chosen | InputError]]:
    """The wanted rows that share each curve, or each reason for having none."""
    rows = np.flatnonzero(wanted)
    rows = rows[np.argsort(table.settlement[rows], kind="stable")]
    days, starts = np.unique(table.settlement[rows], return_index=True)
    sharing: dict[int, list[Ints]] = {}
    curves: dict[int, Chosen | InputError] = {}  # by identity: a curve holds arrays
    for day, some in zip(days.tolist(), np.split(rows, starts[1:]), strict=False):
        try:
            found: Chosen | InputError = curve_on(to_date(day))
        except InputError as error:
            found = error
        curves[id(found)] = found
        sharing.setdefault(id(found), []).append(some)
    return ((np.concatenate(parts), curves[key]) for key, parts in sharing.items())


def spreads_by_day(
    table: Securities, valued: Valuation, currencies: Sequence[str], curve_on: CurveOn
) -> tuple[Spreads, dict[int, str]]:
    """Each priced row on the curve of its own settlement day, and the sentences on some rows."""
    found, notes = Spreads.unknown(len(table)), dict[int, str]()
    for rows, chosen in by_curve(table, valued.found, curve_on):
        places = rows.tolist()
        if isinstance(chosen, InputError):
            notes |= dict.fromkeys(places, str(chosen))
            continue
        money = [currencies[row] for row in places]
        some, said = measured(table.take(rows), valued.take(rows), money, chosen)
        found.fill(rows, some)
        notes |= {places[place]: words for place, words in said.items()}
    return found, notes
