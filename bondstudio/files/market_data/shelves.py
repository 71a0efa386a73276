"""The series and lists as the user sees them, and how fresh each is."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from bondstudio.core.cashflows.price_indexes import index_levels
from bondstudio.core.market_data import TITLES, MarketData, SeriesName, key_of


@dataclass(frozen=True)
class Shelf:
    """A series, or one `market`'s part of the list. `fresh_days` is how old its latest may be."""

    title: str
    series: SeriesName
    unit: str
    fresh_days: int
    market: str = ""

    def own(self, data: MarketData) -> tuple[Any, ...]:
        """Its records in `data`."""
        records: tuple[Any, ...] = getattr(data, self.series)
        return tuple(r for r in records if r.market == self.market) if self.market else records

    def known(self, data: MarketData) -> tuple[Any, ...]:
        """The same, with any that are built in."""
        return index_levels(data, "us_cpi") if self.series == "us_cpi" else self.own(data)

    def holding(self, records: tuple[Any, ...]) -> MarketData:
        """Data with just these records."""
        return MarketData(**{str(self.series): records})

    def latest(self, records: tuple[Any, ...]) -> date | None:
        """The last month or day, or the day on which the newest issue began."""
        days = [r.dated_date if self.market else key_of(r) for r in records]
        return max(filter(None, days), default=None)


# A month's index is out by the 25th of the next, so the one before is 86 days old by then.
SHELVES = {
    "us_cpi": Shelf(TITLES["us_cpi"], "us_cpi", "months", 86),
    "uk_rpi": Shelf(TITLES["uk_rpi"], "uk_rpi", "months", 86),
    "bills": Shelf(TITLES["bills"], "bills", "auctions", 8),
    "nominal_curves": Shelf(TITLES["nominal_curves"], "nominal_curves", "days", 4),
    "real_curves": Shelf(TITLES["real_curves"], "real_curves", "days", 4),
    "treasuries": Shelf("List of Treasuries", "listed", "issues", 31, "us-treasury"),
    "gilts": Shelf("List of gilts and linkers", "listed", "issues", 183, "uk-gilt"),
}


def changes(held: MarketData, new: MarketData) -> str:
    """What `new` adds to each shelf, in sentences."""
    sentences = []
    for shelf in SHELVES.values():
        if records := shelf.own(new):
            before = {key_of(record): record for record in shelf.known(held)}
            after = shelf.known(held.overlaid(shelf.holding(records)))
            added = len(after) - len(before)
            changed = sum(before.get(key_of(record), record) != record for record in after)
            told = [f"{n:,} {word}" for n, word in ((added, "added"), (changed, "changed")) if n]
            sentences.append(f"{shelf.title}: {' and '.join(told) or 'nothing new'}.")
    return " ".join(sentences)
