"""A convertible beside its shares, and beside the same bond without the right to convert."""

from dataclasses import dataclass

import numpy as np

from bondstudio.core.numerics.arrays import Bools, Columns, Floats, floats
from bondstudio.core.pricing.bundle import Bundle
from bondstudio.core.securities.bundling import bundle_of
from bondstudio.core.securities.families import FAMILY_CODES
from bondstudio.core.securities.table import Securities

CONVERTIBLE = FAMILY_CODES["convertible"]
_TERMS = ("conversion_ratio", "stock_price", "stock_dividend", "straight_yield")


@dataclass(frozen=True, eq=False)
class Conversion(Columns):
    """Values are clean and per 100, and the premium is a fraction. NaN for a missing term."""

    conversion_value: Floats
    conversion_premium: Floats
    bond_floor: Floats
    break_even_years: Floats  # NaN too if the bond pays no more than its shares would


def conversion_of(table: Securities, clean: Floats) -> Conversion:
    """The figures of sound convertibles at these prices."""
    terms = [[getattr(own.pays, name) for name in _TERMS] for own in table.schedules]
    ratio, stock, dividend, straight = floats(terms).reshape(-1, len(_TERMS)).T
    shares = ratio / 10
    value, extra = shares * stock, table.coupon * 100 - shares * np.nan_to_num(dividend)
    with np.errstate(all="ignore"):
        years = np.where(extra > 1e-12, np.maximum(clean - value, 0) / extra, np.nan)
        floor = bundle_of(table).at_yield(straight / 100).clean
        return Conversion(value, clean / value - 1, floor, years)


def floor_with_options(endings: Bundle, days: Floats, is_put: Bools, rate: float) -> float:
    """The clean value at one yield when, on each day, the issuer and the holder choose best.

    `endings` are the payments to each call and put, and last those to maturity.
    """
    values = endings.at_yield(rate).clean
    value = float(values[-1])
    # From the last day back; on the same day the holder has the last word.
    for row in np.lexsort((is_put[:-1], -days[:-1])).tolist():
        value = (max if is_put[row] else min)(value, float(values[row]))
    return value
