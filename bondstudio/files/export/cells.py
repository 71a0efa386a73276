"""Tables as text that a spreadsheet reads correctly: CSV files and the clipboard."""

import codecs
import csv
import io
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from bondstudio.calculators.catalog import CALCULATORS
from bondstudio.calculators.framework.form import Field, Rows, stated_fields
from bondstudio.calculators.framework.problem import Problem
from bondstudio.calculators.framework.report import Figure, Table
from bondstudio.calculators.framework.units import Cell
from bondstudio.core.inputs import Inputs
from bondstudio.core.progress import counted
from bondstudio.files.export.formula_guard import as_text
from bondstudio.notation.style import PLAIN

_RUN = 500  # rows


@dataclass(frozen=True)
class Dialect:
    """Excel expects semicolons wherever the decimal mark is a comma."""

    separator: str = ","
    decimal_comma: bool = False


COMMAS = Dialect()
SEMICOLONS = Dialect(";", decimal_comma=True)


def table_rows(table: Table) -> list[list[Cell]]:
    """The headings, with their units, and then every row."""
    every = (
        [c.heading, *(c.cell(row) for row in table.rows)]
        for c in counted("Reading the table", table.columns)
    )
    used = [
        cells
        for cells, column in zip(every, table.columns, strict=True)
        if not column.optional or any(cell not in (None, "") for cell in cells[1:])
    ]
    return [list(row) for row in zip(*used, strict=True)]


def figure_rows(figures: Sequence[Figure]) -> list[list[Cell]]:
    """A heading row, and a row for each figure."""
    return [["Figure", "Value", "Unit"], *([f.label, f.value, f.unit.label] for f in figures)]


def input_rows(problem: Problem) -> list[list[Cell]]:
    """Rows to follow `figure_rows`: the inputs in use, but for those that a table repeats."""
    inputs = problem.inputs
    rows: list[list[Cell]] = [["Problem", problem.name, ""]]
    if problem.question:
        rows.append(["Question", problem.question, ""])
    for field in stated_fields(CALCULATORS[problem.tab].form, inputs):
        label = f"Input: {field.label_for(inputs).strip()}"
        if not isinstance(field, Rows):
            rows.append([label, _typed(field, inputs), field.unit_for(inputs)])
        elif field.printed:
            rows += [
                [f"{label}, row {n}, {c.label_for(inputs)}", _typed(c, row), c.unit_for(inputs)]
                for n, row in enumerate(getattr(inputs, field.name), 1)
                for c in field.columns_for(inputs)
                if c.when(row)
            ]
    return [row for row in rows if row[1] != ""]


def _typed(field: Field, inputs: Inputs) -> Cell:
    value = getattr(inputs, field.name)
    if field.choices is None and type(value) in (int, float):
        return float(value)
    return value if isinstance(value, date) else field.text(inputs, PLAIN)


def _written(cell: Cell, dialect: Dialect) -> str:
    if cell is None:
        return ""
    if isinstance(cell, str):
        return as_text(cell)
    if isinstance(cell, date):
        return cell.isoformat()
    text = f"{cell:z.15g}"  # all the digits that a spreadsheet keeps
    return text.replace(".", ",") if dialect.decimal_comma else text


def in_pieces(
    rows: Sequence[Sequence[Cell]], dialect: Dialect, line_end: str = "\r\n"
) -> Iterator[str]:
    """The rows as delimited text. No other thread moves while megabytes are copied at once."""
    for start in counted("Writing", range(0, len(rows), _RUN)):
        text = io.StringIO()
        writer = csv.writer(text, delimiter=dialect.separator, lineterminator=line_end)
        writer.writerows(
            [_written(cell, dialect) for cell in row] for row in rows[start : start + _RUN]
        )
        yield text.getvalue()


def to_csv(rows: Sequence[Sequence[Cell]], dialect: Dialect = COMMAS) -> bytes:
    """A CSV file. Without the byte-order mark Excel would not read it as UTF-8."""
    pieces = (text.encode(errors="replace") for text in in_pieces(rows, dialect))
    return b"".join([codecs.BOM_UTF8, *pieces])
