"""`bondstudio batch`: pricing a table of securities."""

import gc
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from bondstudio.cli import reading, taxes
from bondstudio.cli.console import (
    SOME_FAILED,
    Parser,
    amount_flag,
    csv_output,
    say,
    show_progress,
)

if TYPE_CHECKING:
    from bondstudio.files.curves.by_day import CurveOn
    from bondstudio.files.tables.options import ReadOptions


def _parser() -> Parser:
    from bondstudio.core.options.hull_white import MOST_REVERSION, MOST_VOLATILITY

    parser = Parser(
        prog="bondstudio batch",
        description="Prices a table of securities. CSV goes to standard output; assumptions and "
        "skipped lines go to standard error.",
        epilog="Exit code 1 means that some bonds have an error or were left out, and 2 that the "
        "file is unusable.",
    )
    reading.add_flags(parser)
    add = parser.add_argument
    add("--curve", type=Path, metavar="FILE", help="a yield curve: adds spreads and effective risk")
    add(
        "--volatility",
        type=partial(amount_flag, "bp", MOST_VOLATILITY * 1e4),
        metavar="BP",
        help="of the short rate, for valuing calls and puts; 100 if not given",
    )
    add(
        "--mean-reversion",
        type=partial(amount_flag, "%", MOST_REVERSION * 100),
        metavar="PERCENT",
        help="of the short rate, a year; 3 if not given",
    )
    taxes.add_flags(parser)
    return parser


def _open_curve(
    path: Path, options: "ReadOptions", volatility: float | None, reversion: float | None
) -> "tuple[CurveOn, list[str]]":
    from bondstudio.core.options.hull_white import HullWhite
    from bondstudio.files.curves.by_day import open_curve

    volatility = HullWhite.volatility * 1e4 if volatility is None else volatility
    reversion = HullWhite.mean_reversion * 100 if reversion is None else reversion
    model = HullWhite(volatility / 1e4, reversion / 100)
    curve_on, notes = open_curve(path, options, model)
    notes = [*(f"{path.name}: {note}" for note in notes), model.description]
    if 0 < volatility < 3:
        notes.append(f"{volatility:g} bp is almost no volatility: for 1%, give --volatility 100.")
    return curve_on, notes


def run(words: list[str]) -> int:
    """Run the command and return its exit code."""
    gc.disable()  # millions of cells, none in a cycle: collecting would take most of the time
    try:
        return _run(words)
    finally:
        gc.freeze()  # or else the first collection would look at all that was made meanwhile
        gc.enable()
        gc.unfreeze()


def _run(words: list[str]) -> int:
    parser = _parser()
    given = vars(parser.parse_args(words))
    path, output, bom, curve = map(given.pop, ("file", "output", "bom", "curve"))
    model = given.pop("volatility"), given.pop("mean_reversion")
    rates, on_tax = taxes.rates_of(parser, given)
    if curve is None and model != (None, None):
        parser.error("--volatility and --mean-reversion need --curve")
    reading.check_output(output, [path, *given["data"], curve or path])

    from bondstudio.files.export import batch

    options = reading.options_of(given | {"taxed": rates.given})
    curve_on, assumed = _open_curve(curve, options, *model) if curve else (None, [])
    try:
        read = reading.holdings_in(path, options)
        with csv_output(output, bom) as file:
            tally = batch.write_priced(read, file.write, show_progress, curve_on, rates)
    finally:
        show_progress("", 0)
    for note in (*tally.sentences(), *read.notes, *assumed, *on_tax):
        say(note)
    reading.say_skipped(read)
    if tally.failed:
        say(f"Rows that could not be priced: {tally.failed:,}. See the error column.")
    return SOME_FAILED if tally.failed or tally.left_out else 0
