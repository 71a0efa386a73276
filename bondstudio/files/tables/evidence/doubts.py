"""Why a row that can be priced should still be doubted."""

from collections.abc import Collection, Mapping

import numpy as np

from bondstudio.core.numerics.arrays import Ints
from bondstudio.core.securities import floating
from bondstudio.core.securities.families import money_market
from bondstudio.core.securities.pricing import Priced, price_securities
from bondstudio.core.securities.table import Securities
from bondstudio.files.tables.evidence.stated import Stated
from bondstudio.files.tables.fields import Fields

_WIDE_GAP = 0.0025  # between yields: more than conventions account for
_WIDE_IN_PRICE = 0.03


def compare(fields: Fields, stated: Stated, table: Securities, clean_values: bool) -> None:
    """Warn of each row whose value, dirty price or accrued interest is not the file's."""
    ours = price_securities(table, calls=False)[0]
    # A price that comes from a rounded yield is only as good as that.
    by_yield = np.where(np.isnan(table.price), ours.dv01 * fields.last_digit("yield", 2) * 100, 0)
    value, slack = stated.per_100(table)
    miss = np.minimum(np.abs(value - ours.clean), np.abs(value - ours.dirty))
    cash = (ours.clean if clean_values else ours.dirty) * table.to_cash
    fields.warn(
        miss > slack + by_yield,
        lambda row: (
            f"The file's value is {stated.value[row]:,.2f}, but ours is {cash[row]:,.2f}"
            f"{' before accrued interest' * clean_values}."
        ),
    )
    accrued, slack = stated.accrued_per_100(table)
    other = ~table.indexed & (np.abs(accrued - ours.accrued) > slack)
    fields.warn(
        other,
        lambda row: (
            f"The file's accrued interest is {accrued[row]:.6f} per 100, but ours is "
            f"{ours.accrued[row]:.6f}: check the day and the market."
        ),
    )
    misses = [np.abs(stated.dirty / by - ours.dirty) for by in (1, table.index_ratio)]
    fields.warn(
        ~other & (np.minimum(*misses) > stated.price_slack + 0.05 * table.indexed),
        lambda row: (
            f"The file's dirty price is {stated.dirty[row]:.6f}, but ours is {ours.dirty[row]:.6f}."
        ),
    )


def note_gaps(fields: Fields, table: Securities) -> None:
    """Say what some rows had to do without."""
    sound = np.ones(len(table), dtype=bool)
    sound[list(fields.reader.problems)] = False
    from_yield = np.count_nonzero(sound & np.isnan(table.price) & ~np.isnan(table.rate))
    if from_yield and "price" in fields.columns:
        fields.reader.note(f"Rows without a price are priced from their yield: {from_yield:,}.")
    if (sound & np.isnan(table.index_ratio)).any():
        fields.reader.note(
            "A TIPS without an index ratio has a real yield but no market value."
            if (table.floored & np.isnan(table.index_ratio)).any()
            else "A linker without an index ratio has a real yield but no market value."
        )


def of_priced(
    table: Securities,
    priced: Priced,
    decimals: Ints,
    known: Mapping[int, str],
    failed: Collection[int],
) -> dict[int, str]:
    """The `known` warnings and those that the figures call for, of rows that have not failed."""
    with np.errstate(all="ignore"):
        gap = np.minimum(np.abs(priced.rate - table.rate), np.abs(priced.worst - table.rate))
        wide = gap > _WIDE_GAP
        if wide.any():
            wide &= (gap > 10.0 ** -(decimals + 2.0)) & (gap * priced.dv01 * 1e4 > _WIDE_IN_PRICE)
        confirmed = ~np.isnan(table.price) & (gap < _WIDE_GAP)
        low = np.where(money_market(table), 50, np.where(table.coupon > 0, 3, 0))
        odd_price = (priced.clean > 400) | (priced.clean < low)
        odd_yield = ((priced.rate > 0.5) | (priced.rate < -0.05)) & ~odd_price & ~confirmed
        tiny = (table.coupon > 0) & (table.coupon < 0.000999)
        theirs, ours, coupon = table.rate * 100, priced.rate * 100, table.coupon * 100
        checks = (
            (odd_price, "The price is read as {:,.10g} per 100 of face: check it.", priced.clean),
            (odd_yield, "A yield of {:,.1f}% is unusual: check the price and the dates.", ours),
            (table.coupon > 0.3, "A coupon of {:g}% is unusual.", coupon),
            (tiny, "The coupon is read as {:g}%, but may be a fraction.", coupon),
            (
                (table.index_ratio > 10) | (table.index_ratio < 0.5),
                "An index ratio of {:g} is unusual.",
                table.index_ratio,
            ),
        )
    # Every row may have this one, so they are worded in one call.
    pairs = tuple(np.column_stack([theirs[wide], ours[wide]]).ravel().tolist())
    far = ("The file's yield is %.3f%%, far from our %.3f%%.\n" * (len(pairs) // 2)) % pairs
    said = [
        floating.doubts(table, priced),
        dict(zip(np.flatnonzero(wide).tolist(), far.splitlines(), strict=True)),
    ]
    for rows, words, *columns in checks:
        texts = map(words.format, *(column[rows].tolist() for column in columns))
        said.append(dict(zip(np.flatnonzero(rows).tolist(), texts, strict=True)))
    found = dict(known)
    for more in said:
        found |= more | {row: f"{found[row]} {more[row]}".lstrip() for row in found.keys() & more}
    for row in failed:
        found.pop(row, None)
    return found
