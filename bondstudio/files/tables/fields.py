"""A table's columns by their roles, and what has been found wrong with each row."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from bondstudio.core.numerics.arrays import Bools, Floats, Ints
from bondstudio.files.tables import layouts
from bondstudio.files.tables.body import Cells
from bondstudio.files.tables.layouts import FileLayout, key
from bondstudio.files.tables.values import Reader, decimals_shown
from bondstudio.notation.style import NotationError, quoted

UNSAID = -1
DESCRIBED = "description"  # the heading of a column that was made from the descriptions


@dataclass(frozen=True)
class Fields:
    """`rules` holds each row's place in KIND_RULES; `warnings` say why a row may be wrong."""

    reader: Reader
    columns: Mapping[str, list[Cells]]
    layout: FileLayout
    rules: Ints
    names: list[str]  # none if the file has no descriptions
    warnings: dict[int, str] = field(default_factory=dict)

    def cells(self, role: str) -> Cells:
        """The column with this role, or an empty one."""
        if role in self.columns:
            return self.columns[role][0]
        return Cells(role, [""], np.zeros(len(self.rules), dtype=np.int64))

    def numbers(self, role: str, blank: float = math.nan) -> Floats:
        """The numbers in a column."""
        if role not in self.columns:
            return np.full(len(self.rules), blank)
        values = self.reader.numbers(self.cells(role))
        return np.where(np.isnan(values), blank, values)

    def named(self, role: str, codes: Mapping[str, int], usual: Any) -> Ints:
        """The code of the name in each cell, or the `usual` one where it is empty."""
        others = layouts.entries()["values"].get(role, {})
        known = {
            key(n): code for name, code in codes.items() for n in (name, *others.get(name, ()))
        }

        def read(text: str) -> int:
            whole = text.removesuffix(".0").removesuffix(".00")
            # Without its punctuation, a frequency of 1.2 or -2 would pass for 12 or 2.
            if key(whole) not in known or (re.match(r"\d*[-.,]\d", whole) and role == "frequency"):
                names = ", ".join(name for name in codes if name != "0")
                raise NotationError(f"{quoted(text)} is none of {names}.")
            return known[key(whole)]

        found = self.reader.convert(self.cells(role), read, UNSAID)
        return np.where(found == UNSAID, usual, found)

    def refuse(self, rows: Bools, problem: str) -> None:
        """Give these rows a problem, unless they have one."""
        for row in np.flatnonzero(rows).tolist():
            self.reader.problems.setdefault(row, problem)

    def warn(self, rows: Bools, why: str | Callable[[int], str]) -> None:
        """Add to the warnings of these rows."""
        for row in np.flatnonzero(rows).tolist():
            text = why if isinstance(why, str) else why(row)
            self.warnings[row] = f"{self.warnings.get(row, '')} {text}".lstrip()

    def last_digit(self, role: str, least: int = 0) -> float:
        """What the last place of a column's numbers is worth, if they have `least` decimals."""
        return 10.0 ** -min(max(least, *map(decimals_shown, self.cells(role).texts)), 12)
