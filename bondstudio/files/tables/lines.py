"""Telling the securities in a table from its totals, small print, cash and other lines."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from bondstudio.core.numerics.arrays import Ints, ints
from bondstudio.files.formats.grid import Source
from bondstudio.files.tables import layouts
from bondstudio.files.tables.body import ERROR_CELL, Body, Cells, bare
from bondstudio.files.tables.layouts import QUOTES, Survey
from bondstudio.files.tables.values import looks_like_date
from bondstudio.notation.descriptions import KIND_RULES, KindRule, kind_rule, sounds_like_a_bond
from bondstudio.notation.style import quoted

_TOTAL = re.compile(
    r"\b(sub-?)?totals?\b|^(sum|summe|gesamt|totale|totaal|(weighted )?average)\b",
    re.I,
)
_FIGURE = re.compile(r"[-+($€£ ]*\d[\d.,+/' -]*[%)$€£ ]*")
TOTAL, ABOVE, NO_SECURITY = "a total", "above the headings", "not a security"
_SECOND_TABLE = "It belongs to a second table with other columns: put that in a file of its own."


@dataclass(frozen=True)
class Skipped:
    """A line that is left out; `bond_like` if it may well be a security."""

    line: int
    reason: str
    text: str
    bond_like: bool = False


def classify(columns: Sequence[Iterable[str]], size: int) -> Ints:
    """The place in KIND_RULES of the rule that each row's descriptive cells match."""
    if not columns:
        return np.zeros(size, dtype=np.int64)
    joined = [
        "|".join(cell.strip()[:200] for cell in cells) for cells in zip(*columns, strict=True)
    ]
    described = Cells.of("", joined)
    return ints(list(map(kind_rule, described.texts)))[described.codes]


def titles(found: Survey) -> list[Skipped]:
    """The lines above the headings."""
    return [
        Skipped(line, ABOVE, ", ".join(filter(None, cells[:3])), _has_terms(cells))
        for line, cells in found.grid.head
        if line < found.header
    ]


def elsewhere(source: Source, found: Survey) -> list[Skipped]:
    """The securities on a workbook's other sheets."""
    skipped = []
    for other in layouts.other_sheets(source, found):
        place = other.roles.index("maturity")
        reason = f"on the sheet {quoted(other.grid.sheet)}, which is read only if it is chosen"
        skipped += [
            Skipped(line, reason, ", ".join(filter(None, cells[:3])), True)
            for line, cells in other.grid.rows()
            if line > other.header and looks_like_date(bare("".join(cells[place : place + 1])))
        ]
    return skipped


def _has_terms(cells: Sequence[str]) -> bool:
    """Whether a line has a bond's date and numbers, whatever its columns mean."""
    texts = [bare(cell) for cell in cells[:100]]
    figures = sum(bool(_FIGURE.fullmatch(text)) and not looks_like_date(text) for text in texts)
    dated = any(looks_like_date(text) and not text.isdigit() for text in texts)
    return (dated and figures > 1) or (figures > 0 and any(map(sounds_like_a_bond, texts)))


def sift(
    found: Survey, body: Body, maturity: Cells, rules: Ints
) -> tuple[dict[int, Skipped], dict[int, str]]:
    """The rows to skip, and those that are securities but cannot be read."""
    has_date = np.array(list(map(looks_like_date, maturity.texts)), dtype=bool)[maturity.codes]
    ruled_out = np.array([bool(rule.skip) for rule in KIND_RULES])[rules]
    skipped, headings = {}, {}
    # A total may have its account before it, and an account is no sign of a security.
    telling = {p: c for p, c in body.columns.items() if not p or found.roles[p] != "account"}
    for row in np.flatnonzero(~has_date | ruled_out).tolist():
        cells = {place: bare(column[row]) for place, column in telling.items()}
        texts = [text for text in cells.values() if text]
        roles = set(layouts.roles_of(texts)) - {""} if len(texts) > 1 else set()
        if len(roles) > 1 and ("maturity" in roles or not re.search(r"\d", "".join(texts))):
            reason: str | None = "headings"
            differ = any(layouts.key(t) != layouts.key(found.headings[p]) for p, t in cells.items())
            headings[row] = " ".join(texts) if differ else ""
        elif ruled_out[row]:
            reason = _ruled_out(found, cells, KIND_RULES[rules[row]], bool(has_date[row]))
        else:
            reason = _not_a_security(found, cells, maturity[row])
        if reason:
            skipped[row] = Skipped(int(body.lines[row]), reason, ", ".join(texts[:3]))
    problems = {}
    for start, end in pairwise([*headings, len(body.lines)]):
        for row in range(start + 1, end) if headings[start] else ():
            first = body.columns[0][row]
            if "transaction" in headings[start].lower():
                skipped[row] = Skipped(int(body.lines[row]), "a transaction", first)
            elif row not in skipped or _has_terms([c[row] for c in body.columns.values()]):
                problems[row] = _SECOND_TABLE
                skipped.pop(row, None)
    return skipped, problems


def _ruled_out(found: Survey, cells: dict[int, str], rule: KindRule, dated: bool) -> str | None:
    """Why a row that is labelled as something else is left out; None if it is a bond after all."""
    name = cells[found.roles.index("name")] if "name" in found.roles else ""
    if KIND_RULES[kind_rule(name)].skip:
        return None if dated and sounds_like_a_bond(name) else rule.skip
    if not rule.account:
        return rule.skip
    return None if dated or sounds_like_a_bond(name) else "not a bill or a bond"


def _not_a_security(found: Survey, cells: dict[int, str], maturity: str) -> str | None:
    """Why a row without a maturity date is left out; None if it is a security with a fault."""
    by_role = {found.roles[place]: text for place, text in cells.items() if text}
    first = next(filter(None, cells.values()), "")
    has_terms = "settlement" in by_role and looks_like_date(by_role["settlement"])
    if _TOTAL.search(first[:60]) and not has_terms and not re.search(r"\d", maturity):
        return TOTAL
    if re.match(r"(\w{3} )?cash\b|pending activity", first, re.I) and not maturity:
        return "cash, not a security"
    numbers = [by_role.get(role, "") for role in ("face", "value", *QUOTES)]
    if any(map(_FIGURE.fullmatch, numbers)) and sounds_like_a_bond(by_role.get("name", "")):
        return None
    if any(ERROR_CELL.fullmatch(by_role.get(role, "")) for role in ("name", "maturity", "coupon")):
        return None
    if re.fullmatch(r"(US)?912[78]\w{5,6}", by_role.get("id", "")):  # a Treasury's CUSIP
        return None
    if has_terms or any(_FIGURE.fullmatch(by_role.get(role, "")) for role in ("coupon", *QUOTES)):
        described = "maturity" not in found.roles and "name" in found.roles
        return "no maturity date in its description" if described else None
    pieces = [piece.strip('" ') for piece in re.split("[,;\t]", first[:2000])]
    if (
        len(pieces) > 2
        and any(map(looks_like_date, pieces))
        and any(map(_FIGURE.fullmatch, pieces[-2:]))
    ):
        return None  # a whole row in one cell, through a stray quotation mark or another separator
    identifier = by_role.get("id", "")
    is_code = re.fullmatch(r"[\w.-]+", identifier) and (
        len(by_role) > 2 or re.search(r"\d", identifier)
    )
    return None if is_code and "maturity" in found.roles else NO_SECURITY
