"""The rows under a table's headings, gathered into columns."""

import re
from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, count
from operator import itemgetter

import numpy as np

from bondstudio.core.numerics.arrays import Bools, Ints, ints
from bondstudio.files.formats.grid import Grid, Number
from bondstudio.files.formats.limits import LONGEST_LINE, MOST_ROWS
from bondstudio.files.formats.source import too_many_rows
from bondstudio.files.tables.options import Progress

_NOTHING = frozenset(
    {
        "",
        "-",
        "--",
        "---",
        "–",
        "—",
        ".",
        "n/a",
        "na",
        "n.a.",
        "nd",
        "nm",
        "nc",
        "n/c",
        "null",
        "none",
    }
)
_MARKS_ALONE = re.compile(r"\n[-.]+\n")
_SHORT_COLUMN = 6000  # distinct texts
_CONTEXT_ROWS = 30
TOO_LONG = f"It is too long: the limit is {LONGEST_LINE:,} characters."
ERROR_CELL = re.compile(r"#(N/A\b.*|[A-Z][A-Z/0_]+[!?]|#+|NV|ERROR)|Err:\d+", re.I)


def bare(cell: str) -> str:
    """A cell without padding or a spreadsheet's wrapping; empty if it only marks a gap."""
    if isinstance(cell, Number):
        return cell
    text = cell.strip().strip("\u200b\ufeff")
    if text.startswith('="') and text.endswith('"'):
        text = text[2:-1].strip()
    return "" if len(text) < 5 and text.lower() in _NOTHING else text.removeprefix("'")


class TextColumn:
    """Cells as written: `texts`, and which of them each row holds."""

    def __init__(self, cells: Iterable[str] = ()) -> None:
        self._places: dict[str, int] = defaultdict(count().__next__)
        self._unshared: list[list[str] | str] = []  # runs of cells
        self._codes: list[int] = []
        self.extend(list(cells))

    def extend(self, cells: list[str], lines: bool = False) -> None:
        """Add rows. Repeats are not sought in a long column that has had hardly any.

        Cells that are `lines` of plain text wait as one string: left among those of other columns
        that are freed, they would be scattered through memory and slow to go through.
        """
        if len(self._places) > max(_SHORT_COLUMN, 0.9 * len(self._codes)):
            self._unshared.append("\n".join(cells) if lines else cells)
        elif cells and cells[0] == cells[-1] and cells.count(cells[0]) == len(cells):
            self._codes += [self._places[cells[0]]] * len(cells)
        else:
            self._codes += map(self._places.__getitem__, cells)

    @cached_property
    def texts(self) -> list[str]:
        """To be read once every row is in."""
        runs = (run.split("\n") if isinstance(run, str) else run for run in self._unshared)
        return list(chain(self._places, *runs))

    @cached_property
    def codes(self) -> Ints:
        """Each row's place in `texts`."""
        shared = np.fromiter(self._codes, np.int64, len(self._codes))
        return np.append(shared, np.arange(len(self._places), len(self.texts)))

    def __iter__(self) -> Iterator[str]:
        return chain(map(self.texts.__getitem__, self._codes), self.texts[len(self._places) :])

    def __getitem__(self, row: int) -> str:
        return self.texts[int(self.codes[row])]


@dataclass(frozen=True)
class Cells:
    """One column: its `texts`, each read only once, and which of them each row holds."""

    heading: str
    texts: list[str]
    codes: Ints

    @classmethod
    def of(cls, heading: str, cells: Iterable[str]) -> "Cells":
        """Gather a column."""
        column = cells if isinstance(cells, TextColumn) else TextColumn(cells)
        texts, joined = column.texts, "\n".join(["", *column.texts, ""])
        others = joined.encode(errors="replace").translate(None, b"0123456789.,/-")
        if len(others) > len(texts) + 1 or _MARKS_ALONE.search(joined):  # figures need no baring
            texts = [
                c if len(c) > 4 and c[0].isalnum() and c[-1].isalnum() else bare(c) for c in texts
            ]
        return cls(heading, texts, column.codes)

    def __getitem__(self, row: int) -> str:
        return self.texts[int(self.codes[row])]

    @property
    def filled(self) -> Bools:
        """Which rows hold anything."""
        return np.fromiter(map(bool, self.texts), bool, len(self.texts))[self.codes]

    def emptied(self, rows: Sequence[int]) -> "Cells":
        """The column with nothing in these rows."""
        codes = self.codes.copy()
        codes[rows] = len(self.texts)
        return Cells(self.heading, [*self.texts, ""], codes)

    def take(self, rows: Ints) -> "Cells":
        """Some of the rows, with just their texts."""
        used, codes = np.unique(self.codes[rows], return_inverse=True)
        return Cells(self.heading, [self.texts[code] for code in used.tolist()], codes)


@dataclass(frozen=True)
class Body:
    """`columns` are by position. `context` is text from the rest of the file, as evidence."""

    lines: Ints
    columns: dict[int, TextColumn]
    overlong: dict[int, str]  # what is wrong with each row that has too many cells or letters
    context: str


def gather(
    grid: Grid, header: int, width: int, wanted: Iterable[int], name: str, progress: Progress
) -> Body:
    """The `wanted` columns of the rows after line `header`, leaving out empty rows."""
    if grid.size - grid.empty - header > MOST_ROWS:
        raise too_many_rows(name)
    places = sorted({0, *wanted})
    pick = itemgetter(*places, 0)  # a tuple even when there is one place
    columns = {place: TextColumn() for place in places}
    lines: list[int] = []
    kept: list[tuple[str, ...]] = []
    overlong: dict[int, str] = {}
    last: deque[list[str]] = deque(maxlen=_CONTEXT_ROWS)
    done = header
    for run in grid.even(header, width):
        if not all(map(str.strip, run[::width])):  # a row may be empty
            break
        for place, column in columns.items():
            column.extend(run[place::width], lines=True)
        end = run[-_CONTEXT_ROWS * width :]
        last.extend(end[start : start + width] for start in range(0, len(end), width))
        done += len(run) // width
        progress("Reading", done / grid.size)
    lines += range(header + 1, done + 1)
    for line, cells in grid.rows() if done < grid.size else ():
        if not line % 4096:
            progress("Reading", line / grid.size)
        if line <= done or not (cells and (cells[0].strip() or "".join(cells).strip())):
            continue
        if len(cells) != width:
            if sum(map(len, cells)) + 3 * len(cells) >= LONGEST_LINE:
                overlong[len(lines)] = TOO_LONG
            elif "".join(cells[width:]).strip():
                overlong[len(lines)] = (
                    f"It has {len(cells)} cells but there are {width} headings; a cell that holds "
                    "the separator needs quotation marks."
                )
            cells = cells + [""] * (width - len(cells))
        lines.append(line)
        kept.append(pick(cells))
        last.append(cells)
    if len(lines) > MOST_ROWS:
        raise too_many_rows(name)
    for n, column in enumerate(columns.values()):
        column.extend(list(map(itemgetter(n), kept)))
    around = [*(cells for _, cells in grid.head), *last]
    return Body(
        ints(lines), columns, overlong, "\n".join(c[:2000] for cells in around for c in cells)
    )
