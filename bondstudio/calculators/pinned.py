"""Comparing a Report with one that was pinned earlier."""

from dataclasses import replace

from bondstudio.calculators.report import Column, Figure, Part, Report, Table
from bondstudio.calculators.units import TEXT, Unit

TITLE = "Against pinned"
_NUMBER = Unit("", None)


def change(now: Figure, before: Figure | None) -> float | None:
    """How far a figure has moved, if both are numbers in one unit."""
    if (
        before
        and before.unit == now.unit
        and isinstance(now.value, float)
        and isinstance(before.value, float)
    ):
        return now.value - before.value
    return None


def compared(report: Report, pinned: dict[str, Figure]) -> Report:
    """The Report with a table of the differences, which its headline figures carry too."""

    def table() -> Table:
        now = {figure.label: figure for figure in report.figures}
        labels = list(now | pinned)
        return Table(
            [
                Column("Figure", TEXT, labels),
                *(
                    Column(
                        title,
                        _NUMBER,
                        [side[label].value if label in side else None for label in labels],
                    )
                    for title, side in (("Pinned", pinned), ("Now", now))
                ),
                Column(
                    "Change",
                    _NUMBER,
                    [
                        change(now[label], pinned.get(label)) if label in now else None
                        for label in labels
                    ],
                ),
                Column("Unit", TEXT, [(pinned | now)[label].unit.label for label in labels]),
            ]
        )

    headline = [
        replace(each, change=change(each, pinned.get(each.label))) for each in report.headline
    ]
    return replace(report, headline=headline, tables=[*report.tables, Part(TITLE, table)])
