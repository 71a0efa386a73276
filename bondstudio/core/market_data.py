"""Published figures that some securities cannot be priced without."""

from datetime import date
from typing import Any, Literal, Self

import msgspec

from bondstudio.core.errors import InputError

SeriesName = Literal["us_cpi", "uk_rpi", "bills", "nominal_curves", "real_curves", "listed"]
TITLES: dict[SeriesName, str] = {
    "us_cpi": "US CPI",
    "uk_rpi": "UK RPI",
    "bills": "13-week bill rates",
    "nominal_curves": "Treasury nominal curves",
    "real_curves": "Treasury real curves",
    "listed": "Treasuries and gilts",
}


class _Record(msgspec.Struct, frozen=True, array_like=True, order=True):
    """The first field is its key in a series."""


def key_of(record: _Record) -> Any:
    """A record's month, day or id."""
    return getattr(record, record.__struct_fields__[0])


class IndexMonth(_Record, frozen=True):
    """A price index's `level` for the month that starts on `month`."""

    month: date
    level: float


class BillAuction(_Record, frozen=True):
    """A 13-week bill's auction: its own days, and the high discount rate in percent."""

    day: date
    days: int
    discount_rate: float


class CurveDay(_Record, frozen=True):
    """One day's par yields, in percent, at terms in years."""

    day: date
    terms: tuple[float, ...]
    rates: tuple[float, ...]


class Listed(_Record, frozen=True):
    """A government's issue, by its CUSIP or ISIN. `kind` is a name in KINDS; rates are percent."""

    id: str
    kind: str
    market: str
    coupon: float
    maturity: date
    dated_date: date | None = None
    first_coupon: date | None = None
    base_cpi: float | None = None
    index_lag: int | None = None
    spread: float | None = None


class MarketData(
    msgspec.Struct, frozen=True, cache_hash=True, omit_defaults=True, forbid_unknown_fields=True
):
    """Each series is in the order of its keys. `us_cpi` adds to the figures that are built in."""

    us_cpi: tuple[IndexMonth, ...] = ()
    uk_rpi: tuple[IndexMonth, ...] = ()
    bills: tuple[BillAuction, ...] = ()
    nominal_curves: tuple[CurveDay, ...] = ()
    real_curves: tuple[CurveDay, ...] = ()
    listed: tuple[Listed, ...] = ()

    def overlaid(self, newer: "MarketData") -> Self:
        """With the records of both; where both have a key, `newer`'s counts."""
        merged = {}
        for name in self.__struct_fields__:
            if added := getattr(newer, name):
                records = {key_of(r): r for r in (*getattr(self, name), *added)}
                merged[name] = tuple(records[key] for key in sorted(records))
        return msgspec.structs.replace(self, **merged)

    def without(self, gone: "MarketData") -> Self:
        """Without the records whose keys are in `gone`."""
        left = {}
        for name in self.__struct_fields__:
            keys = set(map(key_of, getattr(gone, name)))
            left[name] = tuple(r for r in getattr(self, name) if key_of(r) not in keys)
        return msgspec.structs.replace(self, **left)


NO_DATA = MarketData()


class MissingData(InputError):
    """A figure of `series` is needed: that of the month, or the auction, of `day`."""

    def __init__(self, field: str, message: str, series: SeriesName, day: date) -> None:
        super().__init__(field, message)
        self.series, self.day = series, day
