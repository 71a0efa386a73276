"""Prices printed as newspapers do: 98.0620 is 98 points, 6 32nds and 2 eighths of a 32nd."""

import re
from collections.abc import Callable, Sequence

from bondstudio.files.tables.body import Cells
from bondstudio.files.tables.layouts import key
from bondstudio.files.tables.options import Ambiguity
from bondstudio.files.tables.values import Reader
from bondstudio.notation.style import quoted

_TICKS = re.compile(r"\d+(?:[.,](?:(?:[0-2]\d|3[01])(?:[0-7]0*)?|[0-3]))?")
_FOUR_DECIMALS = re.compile(r"\d+[.,]\d{3}0")
_CONFIRMED = 2e-4  # a gap in yield small enough to be the same quote


def are_ticks(reader: Reader, columns: Sequence[Cells], gap: Callable[[bool], float]) -> bool:
    """Whether these price columns are in 32nds.

    `gap` gives the typical distance from the file's own yields when the prices are read as 32nds
    or not, and NaN when it has none.
    """
    if reader.options.prices:
        return reader.options.prices == "32nds"
    if not all(_TICKS.fullmatch(text) for cells in columns for text in cells.texts if text):
        return False
    texts, heading = [text for cells in columns for text in cells.texts if text], columns[0].heading
    fractions = {"".join(re.split("[.,]", text)[1:]).rstrip("0") for text in texts} - {""}
    telling = fractions - {"125", "25"}  # these two are everyday decimals
    printed = all(map(_FOUR_DECIMALS.fullmatch, texts))
    own_heading = key(heading) in ("price", "cleanprice")
    if not fractions or (own_heading and not printed):
        return False
    as_ticks, as_decimals = gap(True), gap(False)
    far_nearer = as_decimals > 10 * max(as_ticks, _CONFIRMED)
    if as_ticks < min(_CONFIRMED, as_decimals / 3) or far_nearer:
        reader.note(
            f"Prices such as {texts[0]} are points and 32nds: the file's yields confirm it."
        )
        return True
    if as_decimals < min(_CONFIRMED, as_ticks):
        return False
    has_eighths = any(len(fraction) == 3 for fraction in telling)
    if own_heading:
        suspect = has_eighths and len(telling) >= 3
    else:
        suspect = bool(telling) if printed else has_eighths and len(telling) >= 3
    if suspect:
        raise Ambiguity(
            reader.name,
            "prices",
            f"in the column {quoted(heading)}, prices such as {quoted(texts[0])} could be decimals "
            "or points and 32nds",
        )
    return False
