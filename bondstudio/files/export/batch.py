"""Pricing a table of securities and writing the result as CSV, a block of rows at a time."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from operator import itemgetter
from typing import TYPE_CHECKING

import numpy as np

from bondstudio.core.numerics.arrays import BLOCK, Floats, groups
from bondstudio.core.progress import listener
from bondstudio.core.reconcile.explanations import explanations
from bondstudio.core.securities.families import KINDS, coupon_rates, floating, kinds
from bondstudio.core.securities.families.term_deposit import DEPOSIT_KIND
from bondstudio.core.securities.floating import margins
from bondstudio.core.securities.further import as_written, further_figures
from bondstudio.core.securities.pricing import Priced, price_securities
from bondstudio.core.tax.rates import NO_TAXES, TaxRates
from bondstudio.files.export import digits
from bondstudio.files.export.formula_guard import as_text
from bondstudio.files.tables.evidence import doubts
from bondstudio.files.tables.evidence.tally import Tally
from bondstudio.files.tables.holdings import Holdings
from bondstudio.files.tables.options import Progress

if TYPE_CHECKING:
    from bondstudio.files.curves.by_day import CurveOn

COLUMNS = (
    *("id", "kind", "settlement", "maturity", "coupon", "clean_price", "accrued", "dirty_price"),
    *("yield", "yield_to_worst", "macaulay_duration", "modified_duration", "convexity", "dv01"),
    *("index_ratio", "face", "market_value", "quoted_yield", "explanation", "error"),
    *("warning", "discount_margin"),
)
# The columns that follow those, each only if the file has a column or a kind that it needs.
_FURTHER = {
    "yield_to_put": ("puts",),
    "average_life": ("amortization", "sinking"),
    "sinking_fund_yield": ("sinking",),
    "purchase_yield": ("bought_on",),
    "book_value": ("bought_on",),
    **dict.fromkeys(("apy", "apy_at_price"), (DEPOSIT_KIND,)),
    **dict.fromkeys(("conversion_value", "conversion_premium"), ("conversion_ratio",)),
    "bond_floor": ("straight_yield",),
    "break_even_years": ("conversion_ratio",),
}
_NEEDS_QUOTES = re.compile('[",\n\r]')


def write_priced(
    holdings: Holdings,
    write: Callable[[bytes], object],
    progress: Progress,
    curve_on: "CurveOn | None" = None,
    taxes: TaxRates = NO_TAXES,
) -> Tally:
    """Write every row, and count them. A curve adds spreads, and tax rates the yields after tax."""
    has = holdings.roles | {list(KINDS)[code] for code, _ in groups(kinds(holdings.table))}
    further = [name for name, needs in _FURTHER.items() if has & set(needs)]
    further += ["spread_duration"] * bool(floating(holdings.table).any())
    unread, warned = _by_block(holdings.problems), _by_block(holdings.warnings)
    size, tally = len(holdings.lines), Tally.of(holdings.values, holdings.skipped, holdings.roles)
    priced, problems = _priced(holdings, progress)
    spreads, said = _on_curve(holdings, priced, curve_on, progress) if curve_on else ({}, {})
    if taxes.given:
        from bondstudio.core.tax.after_tax import after_tax
        from bondstudio.core.tax.doubts import doubts as tax_doubts

        found = after_tax(holdings.table, taxes, priced.dirty)
        spreads["after_tax_yield"] = found.rate * 100
        spreads["taxable_equivalent_yield"] = found.equivalent * 100
        for doubted, sentence in tax_doubts(found, taxes):
            for row in np.flatnonzero(doubted).tolist():
                said[row] = f"{said.get(row, '')} {sentence}".lstrip()
    write((",".join([*COLUMNS, *further, *spreads]) + "\n").encode())
    remarks = _by_block(said)
    reasons = explanations(
        holdings.table, priced, holdings.decimals, lambda: progress("Comparing yields", 0.5)
    )
    for block, start in enumerate(range(0, size, BLOCK)):
        progress("Writing", 0.5 + start / size / 2)
        rows, wrong = slice(start, start + BLOCK), problems[block] | unread[block]
        some, why = priced.take(rows), reasons[rows]
        last = [column[rows] for column in spreads.values()], remarks[block]
        text = _block(holdings, rows, further, some, why, wrong, warned[block], tally, *last)
        write(text.encode(errors="replace"))
    return tally


def _on_curve(
    holdings: Holdings, priced: Priced, curve_on: "CurveOn", progress: Progress
) -> tuple[dict[str, Floats], dict[int, str]]:
    from bondstudio.files.curves.by_day import spreads_by_day

    token = listener.set(progress)
    try:
        found, remarks = spreads_by_day(holdings.table, priced, holdings.currencies, curve_on)
    finally:
        listener.reset(token)
    return found.as_written(), remarks


def _by_block(texts: dict[int, str]) -> dict[int, dict[int, str]]:
    blocks = defaultdict[int, dict[int, str]](dict)
    for row, text in texts.items():
        blocks[row // BLOCK][row % BLOCK] = text
    return blocks


def _priced(holdings: Holdings, progress: Progress) -> tuple[Priced, list[dict[int, str]]]:
    """Every row's figures, and the problems of each block."""
    size, parts, problems = max(len(holdings.lines), 1), [], []
    for start in range(0, size, BLOCK):
        progress("Pricing", start / size / 2)
        priced, found = price_securities(holdings.table.take(slice(start, start + BLOCK)))
        parts.append(priced)
        problems.append({row: str(error) for row, error in found.items()})
    return Priced.join(parts), problems


def _block(
    holdings: Holdings,
    rows: slice,
    further: list[str],
    priced: Priced,
    reasons: list[str],
    problems: dict[int, str],
    warned: dict[int, str],
    tally: Tally,
    spreads: list[Floats],
    remarks: dict[int, str],
) -> str:
    table = holdings.table.take(rows)
    warnings = doubts.of_priced(table, priced, holdings.decimals[rows], warned, problems)
    flagged = sorted((warnings.keys() | remarks.keys()) - problems.keys())
    tally.add(table, priced, holdings.currencies[rows], problems, len(flagged))
    ids = _cells(holdings.ids[rows])
    coupons, margin = table.coupon.copy(), [""] * len(table)
    with np.errstate(all="ignore"):
        if (floats := floating(table) & priced.found).any():
            coupons[floats] = coupon_rates(table.take(floats))
            cells = digits.rows([digits.fixed(margins(table, priced.rate) * 100)])
            margin = [cell.strip(",") for cell in cells]
        figures = (
            *(coupons * 100, priced.clean, priced.accrued, priced.dirty, priced.rate * 100),
            *(priced.worst * 100, priced.macaulay, priced.modified, priced.convexity, priced.dv01),
            np.where(table.indexed, table.index_ratio, np.nan),
            table.face,
            priced.dirty * table.to_cash,
            np.where(np.isnan(table.price), np.nan, table.rate * 100),
        )
    terms = (
        digits.words(list(KINDS), kinds(table)),
        digits.days(table.settlement),
        digits.days(table.maturity),
    )
    middles = digits.rows([*terms, *map(digits.fixed, figures)])
    ends = [""] * len(table)
    more = vars(further_figures(table, priced)) if further else {}
    if columns := [*(as_written(name, more[name]) for name in further), *spreads]:
        ends = [cells[:-1] for cells in digits.rows(list(map(digits.fixed, columns)))]
    if floats.any():
        ends = [own + rest for own, rest in zip(margin, ends, strict=True)]
    said = [",,,"] * len(table)
    texts = warnings | {row: f"{warnings.get(row, '')} {more}" for row, more in remarks.items()}
    for row, cell in zip(flagged, _cells([texts[row].strip() for row in flagged]), strict=True):
        said[row] = f",,{cell},"
        # A remark on the spreads or the tax casts no doubt on the yield.
        if reasons[row] == "agrees" and row in warnings:
            reasons[row] = ""
    before = COLUMNS.index("error")
    after = len(COLUMNS) + len(columns) - before - 1
    for row, problem in problems.items():
        message = _cell(f"line {holdings.lines[rows.start + row]}: {problem}")
        middles[row], reasons[row], said[row], ends[row] = "," * before, "", message, "," * after
    pieces = ["\n"] * (6 * len(table))
    for place, column in enumerate((ids, middles, reasons, said, ends)):
        pieces[place::6] = column
    return "".join(pieces)


def _cell(text: str) -> str:
    text = as_text(text)
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def _cells(texts: Sequence[str]) -> Sequence[str]:
    joined = "".join(texts)
    starts = "".join(map(itemgetter(slice(1)), texts))
    if not starts.isalnum() or any(mark in joined for mark in '"\n\r'):
        return list(map(_cell, texts))
    return [f'"{text}"' if "," in text else text for text in texts] if "," in joined else texts
