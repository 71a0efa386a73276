"""The holdings on a curve, where the option model gives their durations and shifts."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar
from weakref import WeakKeyDictionary

import numpy as np

from bondstudio.calculators.curve_choice import Chosen
from bondstudio.calculators.framework.report import Column, Doubt, Figure, Report, figure
from bondstudio.calculators.framework.steps import Steps
from bondstudio.calculators.framework.units import BASIS_POINTS, PER_100, TEXT, YEARS, YEARS_SQUARED
from bondstudio.calculators.portfolio.totals import Totals
from bondstudio.calculators.portfolio.valuation import Book, PricedBlock
from bondstudio.calculators.table_spreads import measured
from bondstudio.core.numerics.arrays import Floats, Objects
from bondstudio.core.options.columns import Spreads, has_options, prices_at
from bondstudio.core.progress import listener
from bondstudio.core.securities.families import floating
from bondstudio.core.securities.portfolio import spot_shifts

T = TypeVar("T")
OAS, DURATION, CONVEXITY = "OAS", "Effective duration", "Effective convexity"
MEAN_OAS = "Average OAS"


class _Valued:
    """One block on one curve."""

    def __init__(self, block: PricedBlock, chosen: Chosen) -> None:
        self.chosen, self._table = chosen, block.table
        self.spreads, said = measured(block.table, block.priced, block.currencies.tolist(), chosen)
        self.remarks = np.full(len(block.table), "", dtype=object)
        self.remarks[list(said)] = list(said.values())

    @cached_property
    def shifted(self) -> Floats:
        curve, model = self.chosen.curve, self.chosen.model
        prices = prices_at(self._table, self.spreads.oas, curve, model, spot_shifts)
        return prices * self._table.to_cash[:, None]


_known: WeakKeyDictionary[PricedBlock, _Valued] = WeakKeyDictionary()


def _valued(block: PricedBlock, chosen: Chosen) -> _Valued:
    if (found := _known.get(block)) is None or found.chosen != chosen:
        found = _known[block] = _Valued(block, chosen)
    return found


def _each(stage: str, blocks: list[PricedBlock], work: Callable[[PricedBlock], T]) -> list[T]:
    """The progress inside a block counts as its share of the whole."""
    tell, found = listener.get(), list[T]()

    def inside(_stage: str, done: float) -> None:
        if tell:
            tell(stage, (len(found) + done) / len(blocks))

    token = listener.set(inside)
    try:
        for block in blocks:
            inside(stage, 0)
            found.append(work(block))
    finally:
        listener.reset(token)
    return found


@dataclass(frozen=True)
class BookOnCurve:
    """A holding without an OAS, such as a TIPS, counts with the risk at its own yield."""

    book: Book
    chosen: Chosen
    spreads: Spreads
    remarks: Objects

    @classmethod
    def of(cls, book: Book, chosen: Chosen) -> "BookOnCurve":
        """Only the blocks that have changed are valued again."""
        if chosen.real is None and not book.table.indexed.all():
            chosen = replace(chosen, real=False)  # one curve cannot serve both kinds
        parts = _each("Valuing on the curve", book.blocks, lambda block: _valued(block, chosen))
        remarks = np.concatenate([part.remarks for part in parts])
        return cls(book, chosen, Spreads.join([part.spreads for part in parts]), remarks)

    def shifted(self) -> Floats:
        """The values by row, shape and size of a shift in the spot rates."""
        parts = _each("Shifting", self.book.blocks, lambda b: _valued(b, self.chosen).shifted)
        to_worst = self.book.shifted
        values = np.concatenate(parts).reshape(to_worst.shape)
        return np.where(np.isnan(self.spreads.oas)[:, None, None], to_worst, values)

    def columns(self) -> list[Column]:
        """For the table of holdings."""
        found = self.spreads
        return [
            Column(OAS, BASIS_POINTS, found.oas),
            Column(DURATION, YEARS, found.effective_duration),
            Column(CONVEXITY, YEARS_SQUARED, found.effective_convexity),
            Column("Z-spread", BASIS_POINTS, found.z_spread),
            Column("Option value", PER_100, found.option_value),
            Column("On the curve", TEXT, self.remarks),
        ]

    def _sums(self, totals: Totals) -> dict[str, tuple[float, float]]:
        """For each average: its values times the market values, and those market values."""
        found, priced, worth = self.spreads, self.book.priced, self.book.values
        lacks = np.isnan(found.oas)
        return {
            label: (totals.total(np.nan_to_num(values) * weights), totals.total(weights))
            for label, values, weights in (
                (DURATION, np.where(lacks, priced.modified, found.effective_duration), worth),
                (CONVEXITY, np.where(lacks, priced.convexity, found.effective_convexity), worth),
                (MEAN_OAS, found.oas, worth * ~lacks),
            )
        }

    def figures(self, totals: Totals) -> list[Figure]:
        """The effective duration first; one that cannot be worked out is NaN."""
        mean = {label: np.divide(*pair) for label, pair in self._sums(totals).items()}
        tip = "About the percentage lost when every spot rate rises by one point, with the options."
        return [
            figure(DURATION, mean[DURATION], YEARS, tip),
            figure(CONVEXITY, mean[CONVEXITY], YEARS_SQUARED, "Calls can take it below 0."),
            figure(
                MEAN_OAS,
                mean[MEAN_OAS],
                BASIS_POINTS,
                "Of the holdings that have one, weighted by market value.",
            ),
        ]

    def notes(self, totals: Totals) -> list[str]:
        """What the figures rest on, and what puts them in doubt."""
        table, lacks = self.book.table, np.isnan(self.spreads.oas)
        words = f"Effective duration, OAS and the shifts are over {self.chosen.name}."
        notes = [words + f" {self.chosen.model.description}" * bool(has_options(table).any())]
        expected = lacks & (floating(table) | table.indexed)
        if own := np.count_nonzero(lacks & totals.rows):
            notes.append(f"Rows without an OAS, which count with the risk at their yield: {own:,}.")
        if len(doubted := self.remarks[(self.remarks != "") & ~expected & totals.rows]):
            notes.append(
                Doubt(f"Rows with a remark under On the curve: {len(doubted):,}. {doubted[0]}")
            )
        return notes

    def working(self, steps: Steps, totals: Totals, report: Report) -> None:
        """Add the steps of `figures`."""
        steps.say(
            "A holding's OAS is the spread over the spot rates at which the model gives its price. "
            "Its effective duration and convexity come from moving those rates 25 bp each way."
        )
        shown = {each.label for each in report.figures}
        for (label, (total, weight)), symbol in zip(
            self._sums(totals).items(), ("D_eff", "Cx_eff", "OAS"), strict=True
        ):
            if label in shown:
                steps.let(S=total, W=weight)
                words = f"{label}: S adds up each one's times its market value, and W the values."
                steps.show(words, f"{symbol} = S/W", report, label)
