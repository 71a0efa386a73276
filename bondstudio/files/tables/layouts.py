"""Recognising a table of securities from the entries in resources/layouts.toml."""

import dataclasses
import re
import tomllib
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from bondstudio.core.securities.families import FAMILY_TERMS
from bondstudio.files.errors import FileError
from bondstudio.files.formats.grid import Grid, Row, Source
from bondstudio.files.shipped import shipped
from bondstudio.files.tables.body import bare
from bondstudio.files.tables.options import ReadOptions
from bondstudio.files.tables.values import looks_like_date
from bondstudio.notation.descriptions import sounds_like_a_bond
from bondstudio.notation.style import quoted

OTHER_PRICE = "other_price"  # stands in for the price on a row that has none
QUOTES = (
    "price",
    "dirty_price",
    "yield",
    "yield_to_worst",
    "real_yield",
    "discount_rate",
    "discount_margin",
)
_ALL_READ = ("type", "account")  # any of several columns may be the one that tells
_REPEATABLE = (*_ALL_READ, OTHER_PRICE, "value", "accrued", "price_date", "minimum", "available")
_MOST_COLUMNS = 2000
_MAYBE_BOUGHT = ("date", "tradedate")  # beside an amount held, these are days of purchase
_UNITS = re.compile(
    r"\((?:in )?(?:[%$€£]|usd|eur|gbp|pct|percent|per 100|[ymd/.-]+)\)|\bin %|\bpct\b"
)


@dataclass(frozen=True)
class FileLayout:
    """What one known layout needs beyond its headings."""

    name: str = ""
    has: Sequence[str] = ()
    lacks: Sequence[str] = ()
    cells: Sequence[str] = ()
    columns: Sequence[str] = ()
    roles: dict[str, str] = field(default_factory=dict)
    below: float | None = None
    kind: str | None = None
    index_ratio_per: float = 1.0
    market: str | None = None
    dates: str | None = None
    coupon_as_fraction: bool = False
    zero_is_no_quote: bool = False


@dataclass(frozen=True)
class Survey:
    """Where the table is: its body is the rows after line `header`."""

    grid: Grid
    header: int
    headings: list[str]
    roles: list[str]
    layout: FileLayout

    @property
    def missing(self) -> str | None:
        """The column without which nothing can be priced."""
        if "maturity" not in self.roles and "name" not in self.roles:
            return "maturity"
        valued = {"face", "value"} <= set(self.roles)
        return (
            None
            if valued or set(QUOTES) & set(self.roles)
            else "price (clean), yield or discount_rate"
        )


def key(text: str) -> str:
    """A heading or a name without its case, accents, spaces, punctuation and units."""
    flat = unicodedata.normalize("NFKD", _UNITS.sub("", text[:100].casefold()))
    return re.sub(r"[\W_]", "", flat)


@cache
def entries() -> dict[str, Any]:
    """The contents of layouts.toml."""
    return tomllib.loads((shipped("resources") / "layouts.toml").read_text(encoding="utf-8"))


@cache
def _meanings() -> dict[str, tuple[str, int]]:
    return {
        key(heading): (role, rank)
        for role, headings in (
            {term: [term] for term in FAMILY_TERMS} | entries()["headings"]
        ).items()
        for rank, heading in enumerate(headings)
    }


def _belies(role: str, cells: Iterable[str]) -> bool:
    """Whether a column's cells show that it is not what its heading suggests."""
    if role == "maturity":  # it may be the years left
        return not any(looks_like_date(bare(cell)) for cell in cells)
    return role in ("face", "value", "name") and not any(bare(c).strip("0.") for c in cells)


def _are_amounts(cells: Iterable[str]) -> bool:
    filled = [cell for cell in map(bare, cells) if cell]
    return 2 * sum(any(map(str.isdigit, cell)) for cell in filled) > len(filled)


def roles_of(headings: Sequence[str], body: Sequence[Row] = ()) -> list[str]:
    """The role of each column; "" for one that has none, or a better twin."""
    meant = [_meanings().get(key(heading), ("", 0)) for heading in headings]
    counts = Counter(role for role, _ in meant)
    for place, (role, rank) in enumerate(meant):
        cells = (c[place] for _, c in body if place < len(c))
        bought = role == "price_date" and counts["face"] and key(headings[place]) in _MAYBE_BOUGHT
        if bought or (role == "tax" and _are_amounts(cells)):
            meant[place] = ("", 0)
        elif counts[role] > 1 and _belies(role, cells):
            meant[place] = (role, rank + 1000)
    best = dict(sorted(meant, reverse=True))
    roles = []
    for role, rank in meant:
        if rank == best[role] or role in _ALL_READ:
            roles.append(role)
        else:
            roles.append(OTHER_PRICE if role == "price" and best[role] else "")
    return roles


def _fits(layout: FileLayout, headings: list[str], roles: list[str], body: list[Row]) -> bool:
    keys = [key(heading) for heading in headings]
    if not {key(name) for name in layout.has} <= set(keys) or set(layout.lacks) & set(roles):
        return False
    places = [keys.index(key(name)) for name, role in layout.roles.items() if role]
    wholes = (re.match(r"\s*\d+", cells[p]) for _, cells in body for p in places if p < len(cells))
    return layout.below is None or all(float(whole[0]) < layout.below for whole in wholes if whole)


def _at(grid: Grid, header: int, cells: Sequence[str]) -> Survey:
    headings = [" ".join(cell.split()) for cell in cells]
    body = [row for row in grid.head if row[0] > header]
    roles = roles_of(headings, body)
    layouts = (FileLayout(**entry) for entry in entries()["layouts"])
    layout = next((each for each in layouts if _fits(each, headings, roles, body)), FileLayout())
    own = {key(heading): role for heading, role in layout.roles.items()}
    roles = [own.get(key(heading), role) for heading, role in zip(headings, roles, strict=True)]
    if "id" in roles and not {"name", "maturity"} & set(roles):
        place = roles.index("id")  # some brokers' symbol for a bond is its description
        if any(sounds_like_a_bond(row[place]) for _, row in body if place < len(row)):
            roles[place] = "name"
    return Survey(grid, header, headings, roles, layout)


def _score(found: Survey) -> tuple[bool, bool, bool, int, int]:
    roles = set(found.roles) - {""}
    # Cut at its spaces, "Last Price, Price Change" gives more headings, but false ones.
    miscut = found.grid.separator == " " and any(re.search("[,;]", h) for h in found.headings)
    dated = "maturity" in roles
    return not found.missing, not miscut, dated, len(roles), min(len(found.headings), 4)


def _in_grid(grid: Grid) -> Survey | None:
    headless = [entry for entry in entries()["layouts"] if "cells" in entry]
    best = None
    for line, cells in grid.head:
        for entry in headless:
            tests = zip(entry["cells"], cells, strict=False)
            wide = len(cells) >= len(entry["columns"]) - 1
            if wide and all(re.fullmatch(test, cell.strip(), re.I) for test, cell in tests):
                return _at(grid, line - 1, entry["columns"])
        if best is None or len(cells) > 1:
            found = _at(grid, line, cells[:_MOST_COLUMNS])
            if not found.missing and "maturity" in found.roles:
                return found
            best = max(best or found, found, key=_score)
    return best


def chosen_grids(source: Source, sheet: str | None) -> list[Grid]:
    """The grids to look in."""
    if sheet is None:
        return source.grids
    grids = [grid for grid in source.grids if grid.sheet.casefold() == sheet.casefold()]
    if not grids:
        names = ", ".join(quoted(grid.sheet) for grid in source.grids if grid.sheet)
        have = f"it has {names}" if names else "it is not a workbook"
        raise FileError(f"{source.name} has no sheet {quoted(sheet)}: {have}.")
    return grids


def survey(source: Source, options: ReadOptions) -> Survey:
    """The grid and the row that look most like a table of securities and its headings."""
    found = [each for grid in chosen_grids(source, options.sheet) if (each := _in_grid(grid))]
    if not found:
        raise FileError(f"{source.name} is empty.")
    best = max(found, key=_score)
    if options.roles is not None and len(options.roles) == len(best.roles):
        return Survey(best.grid, best.header, best.headings, list(options.roles), best.layout)
    return best


def other_sheets(source: Source, found: Survey) -> list[Survey]:
    """The tables of securities on the other sheets."""
    others = (_in_grid(grid) for grid in source.grids if grid.sheet != found.grid.sheet)
    return [s for s in others if s and not s.missing and "maturity" in s.roles]


def check(found: Survey, name: str, lists: bool = False) -> None:
    """Refuse a table that lacks a column, or has one twice. With `lists`, an id gives the terms."""
    if lists and "id" in found.roles:
        found = dataclasses.replace(found, roles=[*found.roles, *{"name"} - set(found.roles)])
    if found.missing:
        seen = ", ".join(quoted(heading) for heading in found.headings[:8] if heading)
        head, within = found.grid.head, ""
        if any(len(cells) > _MOST_COLUMNS for _, cells in head):
            within = f" among the first {_MOST_COLUMNS:,}, which is the limit"
        elif not any(found.roles) and head[-1][0] < found.grid.size - found.grid.empty:
            within = f" in its first {len(head)} rows, where the headings must be"
        raise FileError(
            f"{name} has no {found.missing} column{within}: line {found.header} has {seen}."
        )
    for place, role in enumerate(found.roles):
        if role and role not in _REPEATABLE and role in found.roles[:place]:
            first = found.roles.index(role)
            raise FileError(
                f"{name} has two {role} columns, {first + 1} ({quoted(found.headings[first])}) and "
                f"{place + 1} ({quoted(found.headings[place])}): keep one."
            )
