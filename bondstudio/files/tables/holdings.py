"""Reading a table of securities: from a surveyed grid to arrays that the core can price."""

import math
import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from datetime import date

import numpy as np

from bondstudio.core.conventions.markets import MARKETS, market_column
from bondstudio.core.numerics.arrays import Floats, Ints
from bondstudio.core.securities.families import FAMILY_TERMS
from bondstudio.core.securities.linked.index_ratios import with_ratios
from bondstudio.core.securities.table import Securities
from bondstudio.core.securities.tabulate import NONE
from bondstudio.files.errors import FileError
from bondstudio.files.formats.grid import Number, Source
from bondstudio.files.tables import clues, deposits, layouts, lines, quotes
from bondstudio.files.tables.body import ERROR_CELL, TOO_LONG, Body, Cells, bare, gather
from bondstudio.files.tables.evidence import (
    amounts,
    doubts,
    fractions,
    indexes,
    listed,
    offered,
    setting,
)
from bondstudio.files.tables.evidence.stated import Stated
from bondstudio.files.tables.evidence.tally import FileValues
from bondstudio.files.tables.fields import DESCRIBED, Fields
from bondstudio.files.tables.layouts import OTHER_PRICE, Survey
from bondstudio.files.tables.lines import Skipped
from bondstudio.files.tables.options import Ambiguity, Progress, ReadOptions, silent
from bondstudio.files.tables.terms import read_terms
from bondstudio.files.tables.values import Reader
from bondstudio.notation.descriptions import read_description
from bondstudio.notation.style import NotationError, quoted
from bondstudio.notation.terms import SCHEDULES

# The most that each column of numbers could sensibly hold.
_LARGEST = {
    **dict.fromkeys(("coupon", "yield", "real_yield", "discount_rate", "index_ratio"), 999.0),
    **dict.fromkeys(("base_cpi", "settlement_cpi", "redemption", "call_price"), 999.0),
    **dict.fromkeys(("price", OTHER_PRICE, "dirty_price", "bought_at"), 2000.0),
    **dict.fromkeys(("face", "value", "accrued"), math.inf),
    **dict.fromkeys(("yield_to_worst", "assumed_inflation", "discount_margin"), 999.0),
    "issue_yield": 999.0,
    **dict.fromkeys(FAMILY_TERMS.keys() - SCHEDULES.keys(), math.inf),
    **dict.fromkeys(("spread", "reference_rate", "known_accrued"), 999.0),
}
_DATED = (
    "bought_on",
    "settlement",
    "maturity",
    "dated_date",
    "issue_date",
    "first_coupon",
    "last_coupon",
    "call_date",
    "price_date",
)
# The roles that a description can fill, with their names in it.
_IN_DESCRIPTION = {
    "maturity": "maturity",
    "coupon": "coupon",
    "dated_date": "dated",
    "call_date": "call",
    "call_price": "call_price",
}


@dataclass(frozen=True)
class Holdings:
    """A row for each security. The terms of a row in `problems` mean nothing."""

    table: Securities
    roles: set[str]  # of the file's columns
    lines: Ints
    ids: list[str]
    names: list[str]
    currencies: list[str]
    decimals: Ints  # to which each row's yield was written
    problems: dict[int, str]
    warnings: dict[int, str]  # from the file's own figures; `doubts` adds those that need pricing
    values: FileValues
    skipped: list[Skipped]
    notes: list[str]
    minimum: Floats  # face values on offer; NaN where the file gives none
    available: Floats
    size_notes: list[str]


def read_holdings(
    source: Source, found: Survey, options: ReadOptions, today: date, progress: Progress = silent
) -> Holdings:
    """The securities of a table; raises FileError, or Ambiguity if it reads in two ways."""
    layouts.check(found, source.name, bool(options.data.listed))
    places = [place for place, role in enumerate(found.roles) if role]
    body = gather(found.grid, found.header, len(found.roles), places, source.name, progress)
    raw = {
        role: [body.columns[p] for p in places if found.roles[p] == role] for role in found.roles
    }
    texts = {
        role: list(raw[role][0]) if role in raw else [""] * len(body.lines)
        for role in ("id", "name")
    }
    named = [texts["name"]] if "name" in found.roles else []
    rules = lines.classify([*raw.get("type", []), *named], len(body.lines))
    notes = [*source.notes, *_layout_notes(source, found)]
    columns = _columns(found, body, texts["name"], notes)
    listed.fill_cells(columns, texts["id"], found.layout, options)
    progress("Checking", 0.3)

    skipped, unreadable = lines.sift(found, body, columns["maturity"][0], rules)
    skipped = {row: line for row, line in skipped.items() if body.overlong.get(row) != TOO_LONG}
    keep = np.delete(np.arange(len(body.lines)), list(skipped))
    if not len(keep):
        dated = "maturity" in found.roles or not len(body.lines)
        cause = "securities under its headings" if dated else "maturity column"
        raise FileError(f"{source.name} has no {cause}.")
    unreadable = _error_cells(columns) | body.overlong | unreadable
    every_value = columns.get("value", [None])[0]
    if skipped or unreadable:  # such rows are no evidence of how to read the others
        columns = {
            role: [cells.emptied(list(unreadable)).take(keep) for cells in each]
            for role, each in columns.items()
        }
        texts = {role: [cells[row] for row in keep.tolist()] for role, cells in texts.items()}
    reader = Reader(
        source.name,
        options,
        [(cells, most) for role, most in _LARGEST.items() for cells in columns.get(role, ())],
        [cells for role in _DATED for cells in columns.get(role, ())],
        body.context,
        found.grid.separator,
        found.layout.dates,
        notes,
    )
    for row, problem in unreadable.items():
        if row not in skipped:
            reader.problems[int(np.searchsorted(keep, row))] = problem
    names = list(map(bare, texts["name"])) if named else texts["name"]
    ids = list(map(str.strip, texts["id"]))
    heading = found.headings[found.roles.index("id")] if "id" in found.roles else ""
    codes = ids if re.search("cusip|isin|symbol|identifier", heading, re.I) else []
    fields = Fields(reader, columns, found.layout, rules[keep], names if named else [])
    titles, currency = lines.titles(found), clues.currencies(fields)
    title = titles[0].text if titles else ""
    market, unsure = clues.markets(fields, currency, codes, title, deposits.said_to_be(fields))
    settlement, inferred, dated = clues.settlements(fields, market, today)
    table = listed.completed(fields, ids, read_terms(fields, market, settlement))
    with np.errstate(all="ignore"):
        stated = Stated.read(fields, table)
        table, in_fractions = fractions.in_percent(fields, table)
        if "discount_rate" in found.layout.roles.values():
            table = quotes.priced_by_discount(table)
        decimals = quotes.decimals(fields, table, in_fractions)
        table = quotes.with_ticks(fields, table)
        clean_values = False
        if stated:
            table, stated = amounts.in_units(fields, stated, table, currency)
            table = setting.best_market_and_day(fields, stated, table, unsure, inferred & dated)
        if not dated:
            table = setting.best_past_day(fields, stated, table, decimals, inferred)
        # On a day that is only a guess, the file's own values tell a ratio better than the index.
        table = with_ratios(table, dated | ~inferred)
        if stated:
            table, clean_values = amounts.completed(fields, stated, table)
        table = with_ratios(table)
        indexes.check(fields, table)
        table = quotes.priced_to_worst(fields, table)
        if stated:
            doubts.compare(fields, stated, table, clean_values)
    doubts.note_gaps(fields, table)
    left_out = [*titles, *skipped.values()]
    if left_out or {"account", "type"} & columns.keys():
        from bondstudio.files.tables.accounts import sheltered

        table = sheltered(fields, table, body.lines[keep], left_out)
    if named or "callable" in columns or fields.cells("face").heading != "face":
        from bondstudio.files.tables.evidence import described

        described.check(fields, table, unsure)
    progress("Checking", 0.9)
    if named:
        ids = [bare(own) or name for own, name in zip(ids, names, strict=True)]
    own = np.array(currency.texts, dtype=object)[currency.codes]
    usual = market_column("currency", np.arange(len(MARKETS))).astype(object)[table.market]
    return Holdings(
        table,
        set(columns),
        body.lines[keep],
        ids,
        names,
        np.where(currency.filled, own, usual).tolist(),
        decimals,
        reader.problems,
        fields.warnings,
        _file_values(reader, every_value, skipped, clean_values),
        [*left_out, *(() if options.sheet else lines.elsewhere(source, found))],
        reader.notes,
        *offered.sizes(fields),
    )


def _error_cells(columns: dict[str, list[Cells]]) -> dict[int, str]:
    """The rows in which a spreadsheet's formula has failed."""
    found: dict[int, str] = {}
    spare = (OTHER_PRICE, *offered.SIZES)
    for cells in (c for role, each in columns.items() if role not in spare for c in each):
        if "#" in (joined := "".join(cells.texts)) or "Err:" in joined:
            failed = np.array([bool(ERROR_CELL.fullmatch(text)) for text in cells.texts])
            for row in np.flatnonzero(failed[cells.codes]).tolist():
                problem = f"{cells.heading}: the cell holds the error {quoted(cells[row])}."
                found.setdefault(row, problem)
    return found


def _file_values(
    reader: Reader, cells: Cells | None, skipped: dict[int, Skipped], clean: bool
) -> FileValues:
    if cells is None:
        return FileValues()
    own = next(column for column, _ in reader.numeric if column.heading == cells.heading)
    numbers = np.zeros(len(cells.texts))
    for code, text in enumerate(cells.texts):
        with suppress(NotationError, Ambiguity):
            numbers[code] = reader.number(own, text, math.inf) if text else 0
    values = numbers[cells.codes] * (1000 if "000" in cells.heading else 1)
    totals = [row for row, line in skipped.items() if line.reason == lines.TOTAL]
    others = values[list(skipped)].sum() - values[totals].sum()
    held = np.delete(values, list(skipped)).sum()
    return FileValues(float(held), float(others), tuple(filter(None, values[totals])), clean)


def _layout_notes(source: Source, found: Survey) -> list[str]:
    notes = [f"The layout is that of {found.layout.name}."] if found.layout.name else []
    if sum(bool(grid.sheet) for grid in source.grids) > 1:
        notes.append(f"The table is on the sheet {quoted(found.grid.sheet)}.")
    # An issue date is no part of a bond's terms. Where a CD uses it, a note of its own says so.
    roles = ["" if role == "issue_date" else role for role in found.roles]
    renamed = [
        f"{quoted(heading)} as {role.replace('_', ' ')}"
        for heading, role in zip(found.headings, roles, strict=True)
        if role and layouts.key(heading) != layouts.key(role)
    ]
    unread = [quoted(h) for h, role in zip(found.headings, roles, strict=True) if h and not role]
    lists = (("Columns read", renamed), ("Columns not read", unread[:40]))
    return notes + [f"{title}: {', '.join(names)}." for title, names in lists if names]


def _columns(
    found: Survey, body: Body, names: list[str], notes: list[str]
) -> dict[str, list[Cells]]:
    columns: dict[str, list[Cells]] = {}
    for place, role in enumerate(found.roles):
        if role not in ("", "id", "name"):
            heading = found.headings[place]
            cells: Iterable[str] = body.columns[place]
            if role in ("price", OTHER_PRICE) and "quantity" in layouts.key(heading):
                if role == "price" and "available" not in found.roles:
                    sizes = [cell.partition("/")[2] for cell in cells]
                    columns["available"] = [Cells.of(heading, sizes)]
                cells = [cell.partition("/")[0] for cell in cells]
            if role == "call_notice":  # here alone, "none" is not an empty cell
                cells = [NONE if cell.strip().casefold() == "none" else cell for cell in cells]
            columns.setdefault(role, []).append(Cells.of(heading or role, cells))
    if "name" in found.roles and not {"maturity", "coupon"} <= set(columns):
        described = Cells.of(DESCRIBED, names)
        terms = list(map(read_description, described.texts))
        for role, part in _IN_DESCRIPTION.items():
            values = [getattr(each, part) for each in terms]
            cells = [Number(v) if isinstance(v, float) else v or "" for v in values]
            if role not in columns and (any(cells) or role == "maturity"):
                made = Cells.of(DESCRIBED, cells)
                columns[role] = [Cells(DESCRIBED, made.texts, made.codes[described.codes])]
                notes.append(f"The {role.replace('_', ' ')} is taken from the description.")
    return columns
