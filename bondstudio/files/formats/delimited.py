"""Text as grids: one for each separator that it may use."""

import csv
import re
from collections.abc import Iterator
from functools import partial
from itertools import repeat
from operator import add

from bondstudio.files.formats.grid import Grid, Row
from bondstudio.files.formats.limits import LONGEST_LINE

SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "spaces"}
_RUN = 512  # lines


def grids(text: str) -> list[Grid]:
    """The ways to cut `text` into cells."""
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if '="' in text:  # brokers write ="0123" to keep a spreadsheet from dropping the zero
        text = re.sub(r'(?m)(?:^|(?<=[,;\t|]))=(?="[^"\n]*"(?:[,;\t|]|$))', "", text)
    lines = text.rstrip("\n\x1a").split("\n")
    if declared := re.fullmatch(r'"?sep=(.)"?[,;\t]*', lines[0]):
        lines[0], separators = "", [declared[1]]
    else:
        separators = [mark for mark in SEPARATORS if mark in text[:1_000_000]] or [","]
    grid = partial(Grid, size=len(lines), empty=lines.count(""))
    found = [
        grid(partial(_cut, lines, mark), separator=mark, even=partial(_even, lines, mark))
        for mark in separators
    ]
    if " " in separators:
        found.insert(-1, grid(partial(_aligned, lines), separator=" "))
    return found


def _cut(lines: list[str], separator: str) -> Iterator[Row]:
    start = 0
    while start < len(lines):
        rest = map(add, map(lines.__getitem__, range(start, len(lines))), repeat("\n"))
        reader = csv.reader(rest, delimiter=separator, skipinitialspace=True, strict=True)
        line = start + 1
        try:
            for cells in reader:
                yield line, cells
                line = start + reader.line_num + 1
            return
        except csv.Error:
            # A stray quotation mark spoils its own line only, instead of swallowing the rest.
            alone = [lines[line - 1][:LONGEST_LINE]]
            yield line, next(csv.reader(alone, delimiter=separator, skipinitialspace=True))
            start = line


def _even(lines: list[str], separator: str, after: int, width: int) -> Iterator[list[str]]:
    if separator == " " or '"' in "".join(lines[:after]):  # a quotation may run over lines
        return
    for start in range(after, len(lines), _RUN):
        run = lines[start : start + _RUN]
        text = separator.join(run)
        if '"' in text or separator + " " in separator + text or max(map(len, run)) > LONGEST_LINE:
            return
        if set(map(str.count, run, repeat(separator))) != {width - 1}:
            return
        yield text.split(separator)


def _aligned(lines: list[str]) -> Iterator[Row]:
    """Columns set apart by two or more spaces, as text copied from a page is."""
    for number, line in enumerate(lines, 1):
        yield number, re.split(r"\s{2,}", line.strip())
