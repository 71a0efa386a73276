"""Filling in what a table leaves out, from the lists of Treasuries and gilts."""

import re
from collections.abc import Callable, Sequence

import numpy as np

from bondstudio.core.conventions.dates import NO_DATE, day_number, out_of_range, to_date
from bondstudio.core.conventions.markets import MARKETS
from bondstudio.core.listed_issues import INDEXED, Issues, first_coupon, issues_of
from bondstudio.core.market_data import Listed
from bondstudio.core.securities.families import FAMILY_CODES, LEVEL
from bondstudio.core.securities.table import Securities
from bondstudio.files.formats.grid import Number
from bondstudio.files.tables.body import Cells, bare
from bondstudio.files.tables.fields import Fields
from bondstudio.files.tables.layouts import FileLayout
from bondstudio.files.tables.options import ReadOptions
from bondstudio.notation.descriptions import KIND_RULES

_CODE = re.compile(r"\d{3}\w{5}\d|[A-Z]{2}\w{9}\d")
_MARKETS = list(MARKETS)


def _number(value: float | None) -> str:
    return "" if value is None else Number(value)


def fill_cells(
    columns: dict[str, list[Cells]], ids: Sequence[str], layout: FileLayout, options: ReadOptions
) -> None:
    """Give each row whose id is listed the cells that say what it is, where they are empty."""
    if not options.data.listed:
        return
    codes = Cells.of("", ids)
    found = list(map(issues_of(options.data).by_code, codes.texts))
    if not any(found):
        columns.setdefault("maturity", [Cells.of("maturity", [""] * len(ids))])
        return
    bills = "coupon" not in columns  # a bill's row may have its rate there, which its kind forbids
    terms: dict[str, Callable[[Listed], str]] = {
        "maturity": lambda i: i.maturity.isoformat(),
        "coupon": lambda i: "" if layout.coupon_as_fraction else _number(i.coupon or None),
        "kind": lambda i: "" if i.kind == "bond" or (i.kind == "bill" and not bills) else i.kind,
        "market": lambda i: "" if options.market else i.market,
        "spread": lambda i: _number(i.spread),
    }
    for role, text_of in terms.items():
        texts = [text_of(issue) if issue else "" for issue in found]
        own = columns.get(role, [Cells(role, [""], np.zeros_like(codes.codes))])[0]
        if any(texts):
            places = np.where(own.filled, own.codes, len(own.texts) + codes.codes)
            both = Cells(own.heading, [*own.texts, *texts], places)
            columns[role] = [both.take(np.arange(len(ids)))]


def completed(fields: Fields, ids: Sequence[str], table: Securities) -> Securities:
    """The table with the dates and index terms of the issues that the lists know."""
    if not table.data.listed:
        return table
    issues, known = issues_of(table.data), 0
    names = ("indexed", "index_ratio", "dated_date", "first_coupon", "base_cpi", "index_lag")
    new = {name: getattr(table, name).copy() for name in names}
    said = fields.cells("kind").filled | np.array([bool(r.kind) for r in KIND_RULES])[fields.rules]
    plain = table.family == FAMILY_CODES[LEVEL]
    own_lag, doubts = fields.cells("index_lag").filled, dict[int, str]()
    sound = ~(out_of_range(table.maturity) | out_of_range(table.settlement))
    for row in np.flatnonzero(sound).tolist():
        issue, doubt = _issue(issues, bare(ids[row]), table, row, plain[row] and not said[row])
        if issue:
            known += 1
            start = day_number(issue.dated_date)
            if new["dated_date"][row] in (NO_DATE, start) and start <= table.settlement[row]:
                new["dated_date"][row] = start
                if new["first_coupon"][row] == NO_DATE:
                    first, unsure = first_coupon(issue, to_date(table.settlement[row]))
                    new["first_coupon"][row], doubt = day_number(first), f"{doubt} {unsure}".strip()
            if issue.kind in INDEXED:
                if not table.indexed[row]:
                    new["indexed"][row], new["index_ratio"][row] = True, np.nan
                if issue.base_cpi and np.isnan(table.base_cpi[row]):
                    new["base_cpi"][row] = issue.base_cpi
                if issue.index_lag and not own_lag[row]:
                    new["index_lag"][row] = issue.index_lag
        if doubt:
            doubts[row] = doubt
    fields.warn(np.isin(np.arange(len(table)), list(doubts)), doubts.__getitem__)
    if known:
        fields.reader.note(f"Rows completed from the lists of Treasuries and gilts: {known:,}.")
    return table.changed(**new)


def _issue(
    issues: Issues, code: str, table: Securities, row: int, unsaid: bool
) -> tuple[Listed | None, str]:
    """A row's issue, and any doubt. Its kind is `unsaid` if it is a plain bond only by default."""
    coupon, maturity = float(table.coupon[row]) * 100, to_date(table.maturity[row])
    indexed = bool(table.indexed[row])
    if issue := issues.by_code(code):
        # A file may round the coupon, or give it as a fraction.
        off = min(abs(coupon - issue.coupon), abs(coupon * 100 - issue.coupon))
        if issue.maturity != maturity or (issue.coupon and off > 0.0051):
            terms = f"a coupon of {issue.coupon:g}% and " * bool(issue.coupon)
            return None, f"The list gives {issue.id} {terms}a maturity of {issue.maturity}."
        if indexed != (issue.kind in INDEXED):
            return None, f"The list has {issue.id} as {'not ' * indexed}index-linked."
        return issue, ""
    if not indexed and (not unsaid or _CODE.fullmatch(code)):
        return None, ""
    issue = issues.linked(_MARKETS[table.market[row]], coupon, maturity, indexed)
    if issue and not indexed:
        return issue, (
            f"By its coupon and maturity it is taken as the index-linked {issue.id}: if it is "
            "not, give its kind as bond."
        )
    return issue, ""
