import random
from dataclasses import replace

import pytest

from bondstudio.files.formats import delimited
from bondstudio.files.tables.body import Cells, TextColumn, bare, gather
from bondstudio.files.tables.options import silent

ODD_LINES = ["", ",,", "a,b", "a,b,c,d", '"a,b",c,d', '"a\nb",c,d', "a, b,c", " a,b,c", 'a"b,c,d']


@pytest.mark.parametrize("odd", ["a,b,c", *ODD_LINES])
@pytest.mark.parametrize("place", [0, 1, 2100, 4200])
def test_the_shortcut_for_even_rows_reads_what_the_csv_reader_does(odd, place):
    lines = ["x,y,z", *(f"B{n},{n % 7},{n / 8}" for n in range(4199))]
    lines.insert(place, odd)
    grid = next(g for g in delimited.grids("\n".join(lines)) if g.separator == ",")

    def read(grid):
        body = gather(grid, 1, 3, [2], "file", silent)
        columns = [list(column) for column in body.columns.values()]
        return body.lines.tolist(), columns, body.overlong, body.context

    assert read(grid) == read(replace(grid, even=lambda *_: iter(())))


@pytest.mark.parametrize("last", ["1.5", "", "-", ".", "--", " 2", "2\n", "n/a", "'3"])
def test_a_long_column_with_few_repeats_keeps_every_cell(last):
    chance, column = random.Random(1), TextColumn()
    cells = [*(str(chance.randrange(10**6) / 100) for _ in range(20_000)), last]
    for start in range(0, len(cells), 1000):
        column.extend(cells[start : start + 1000])
    read = Cells.of("price", column)
    assert list(column) == cells
    assert [read.texts[code] for code in read.codes] == list(map(bare, cells))
