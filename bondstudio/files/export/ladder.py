"""A ladder from a file of offers: its list to buy as CSV, and what to say about it."""

import csv
import io
import math
from dataclasses import dataclass
from datetime import date

import numpy as np

from bondstudio.core.conventions.dates import to_date
from bondstudio.core.ladders import remarks
from bondstudio.core.ladders.ladder import Ladder
from bondstudio.core.ladders.lots import Terms
from bondstudio.core.ladders.needs import Needs
from bondstudio.core.ladders.plan import Plan, plan_of, usual_settlement
from bondstudio.core.numerics.arrays import Ints
from bondstudio.core.securities.families import coupon_rates
from bondstudio.core.securities.pricing import price_securities
from bondstudio.files.export.formula_guard import as_text
from bondstudio.files.tables.evidence import doubts
from bondstudio.files.tables.holdings import Holdings
from bondstudio.notation.style import quoted

COLUMNS = ("id", "maturity", "coupon", "face", "cost")
_DECIMALS = 6


@dataclass(frozen=True)
class FileOffers:
    """The `rows` of a file that can be priced, which are the plan's, and the others' `errors`."""

    read: Holdings
    rows: Ints
    errors: dict[int, str]
    warnings: dict[int, str]

    @classmethod
    def of(cls, read: Holdings) -> "FileOffers":
        """Sort out a file's securities."""
        priced, problems = price_securities(read.table)
        errors = {row: str(error) for row, error in problems.items()} | read.problems
        warnings = doubts.of_priced(read.table, priced, read.decimals, read.warnings, errors)
        rows = np.delete(np.arange(len(read.table)), list(errors))
        return cls(read, rows, dict(sorted(errors.items())), warnings)

    def plan(self, needs: Needs, terms: Terms, settlement: date | None) -> Plan:
        """Without `settlement`, the ladder starts on the day on which most offers settle."""
        read, rows = self.read, self.rows
        offers = read.table.take(rows)
        if settlement is None:
            settlement = to_date(usual_settlement(offers) if len(offers) else needs.day[0])
        return plan_of(
            offers,
            needs,
            settlement,
            terms,
            minimum=read.minimum[rows],
            available=read.available[rows],
            currencies=[read.currencies[row] for row in rows],
        )

    def _label(self, row: int) -> str:
        line, given = f"line {self.read.lines[row]}", self.read.ids[row]
        return f"{quoted(given)} on {line}" if given else line

    def name(self, offer: int) -> str:
        """What to call one of the plan's offers."""
        return self._label(int(self.rows[offer]))

    def sentences(self, ladder: Ladder) -> list[str]:
        """The cost, then the doubts, then what was left out."""
        plan, bought = ladder.plan, ladder.bought.tolist()
        found = [
            remarks.no_help(plan)
            or f"Buy {len(bought):,} of the {len(self.read.table):,} offers, to settle on "
            f"{to_date(plan.settlement)}. With {ladder.opening_cash:,.2f} of opening cash, the "
            f"cost is {ladder.cost:,.2f} {plan.terms.currency}; in fractions of lots it would be "
            f"{ladder.bound:,.2f}."
        ]
        doubted = [
            f"{self.name(offer)}: {self.warnings[row]}"
            for offer in bought
            if (row := int(self.rows[offer])) in self.warnings
        ]
        found += [f"Warning: {text}" for text in (*remarks.warnings(ladder, self.name), *doubted)]
        found += remarks.why_nothing(ladder) + remarks.notes(ladder, self.name)
        found += remarks.left_out_notes(plan.left_out, self.name)
        return found + remarks.left_out_notes(self.errors, self._label, "unusable row")

    def as_csv(self, ladder: Ladder) -> bytes:
        """A row for each purchase, in order of maturity, and one for the opening cash."""
        text, bought = io.StringIO(), ladder.bought
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(COLUMNS)
        table = ladder.plan.offers.take(bought)
        figures = coupon_rates(table) * 100, ladder.faces[bought], ladder.costs[bought]
        for row, day, *numbers in zip(self.rows[bought], table.maturity, *figures, strict=True):
            writer.writerow([as_text(self.read.ids[row]), to_date(day), *map(_number, numbers)])
        cash = math.ceil(ladder.opening_cash * 10**_DECIMALS - 1e-3) / 10**_DECIMALS  # never short
        writer.writerow(["cash", "", "", "", _number(cash)])
        return text.getvalue().encode(errors="replace")


def _number(value: float) -> str:
    return f"{value:.{_DECIMALS}f}".rstrip("0").removesuffix(".")
