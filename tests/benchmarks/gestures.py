"""From a key or a mouse move to the repainted window."""

import gc
import resource
import sys
import tempfile
from datetime import date
from itertools import cycle
from pathlib import Path
from time import perf_counter, thread_time

import numpy as np
from PySide6.QtCore import QSettings, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from bondstudio.calculators.catalog import CALCULATORS
from bondstudio.calculators.curve.inputs import QuoteRow
from bondstudio.calculators.framework.why import explain
from bondstudio.calculators.portfolio.inputs import holding
from bondstudio.calculators.session import Session
from bondstudio.calculators.time_value.inputs import FlowRow
from bondstudio.files.session import sessions
from bondstudio.ui.shell.app import make_window
from tests.benchmarks.scale import random_bonds, seconds, show

THIRTY_YEARS = {"maturity": date(2056, 2, 15)}
PAR = {
    0.25: 5.44,
    0.5: 5.33,
    1: 4.88,
    2: 4.34,
    3: 4.06,
    5: 3.86,
    7: 3.88,
    10: 3.86,
    20: 4.17,
    30: 3.98,
}
CURVE = {
    "quotes": tuple(QuoteRow(kind="par", end=t, value=r) for t, r in PAR.items()),
    "frequency": 2,
    "bond_term": 30.0,
}
CASES = [
    ("bill", "quote", {}),
    ("bond", "yield_", {"term": 30.0}),
    ("between", "price", THIRTY_YEARS),
    ("callable", "price", THIRTY_YEARS),
    ("curve", "coupon", CURVE),
    ("time_value", "loan_rate", {"mode": "loan", "loan_term": 30.0}),
]


def timed(gesture, count=200, before=lambda: None):
    """For each gesture and its repaint, the ms on the clock and on the processor."""

    def once():
        before()
        QApplication.processEvents()
        start = np.array([perf_counter(), thread_time()])
        gesture()
        QApplication.processEvents()
        QApplication.processEvents()
        return (perf_counter(), thread_time()) - start

    return np.array([once() for _ in range(count + 10)][10:]) * 1000


def show_times(name, times, at_most=None):
    """The target is for the clock. Far less on the processor means that the machine was busy."""
    clock, processor = np.percentile(times, 95, axis=0)
    unit = f"ms; median {np.median(times[:, 0]):.1f}, processor {processor:.1f}"
    show(name, clock, unit, at_most=at_most)


def typing(editor):
    """Adds a digit and takes it away, by turns."""
    editor.setFocus()
    QTest.keyClick(editor, Qt.Key.Key_End)
    if "." not in editor.text():
        QTest.keyClick(editor, ".")
    keys = cycle(key for digit in "137" for key in (digit, Qt.Key.Key_Backspace))
    return lambda: QTest.keyClick(editor, next(keys))


def keystrokes(name, tab, editor):
    """From a key to the new cards and figures; then the chart and page that follow them."""
    press, catch_up = typing(editor), tab.results.catch_up
    usual = tab.results.delay.interval()
    tab.results.delay.setInterval(60_000)  # each step is taken by hand, to time it alone
    show_times(name, timed(press, before=catch_up), at_most=16)
    step = tab.results.take_step
    for part, steps_before in (("chart", []), ("page", [step])):
        ready = [catch_up, press, *steps_before]
        times = timed(step, 60, before=lambda ready=ready: [each() for each in ready])
        show_times(f"    then its {part}", times, at_most=16)
    catch_up()
    tab.results.delay.setInterval(usual)


def open_on(window, key, values):
    window.document.open(Session().added(key, Session().inputs(key).changed(**values)), None)
    QTest.qWait(100)
    return window.tab


def opening(window, path, count):
    """Seconds from choosing a file of so many problems, over every tab, until it is painted."""
    starters = cycle(Session().on(key) for key in CALCULATORS)
    problems = tuple(
        next(starters).changed(id=n, name=f"Question {n}", question="What is it worth? " * 8)
        for n in range(1, count + 1)
    )
    sessions.save(Session(problems=problems), path)
    return seconds(lambda: (window.storage.open(path), window.repaint()))[0]


def dragging(tab):
    chart = tab.results.chart
    handle = chart.chart.handles[-1]
    start = chart.position_of(handle.x, handle.y).toPoint()
    steps = cycle([*range(3, 30, 3), *range(30, 0, -3)])
    QTest.mousePress(chart.canvas, Qt.MouseButton.LeftButton, pos=start)

    def move():
        step = next(steps)
        QTest.mouseMove(chart.canvas, start + type(start)(step, -step))
        tab.results.catch_up()

    before, times = tab.inputs, timed(move)
    QTest.mouseRelease(chart.canvas, Qt.MouseButton.LeftButton, pos=start)
    assert tab.inputs != before
    return times


def in_cell(grid, row, column):
    grid.setCurrentIndex(grid.model().index(row, column))
    grid.edit(grid.currentIndex())
    editor = grid.focusWidget()
    times = timed(typing(editor), 60)
    QTest.keyClick(editor, Qt.Key.Key_Escape)
    return times


def asking_why(tab):
    def ask():
        return explain(tab.calculator.study(tab.inputs, "yield"), "yield", 4.31, 0.01)

    with np.errstate(all="ignore"):
        return seconds(ask, 5)[0] * 1000


def memory():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        1e6 if sys.platform == "darwin" else 1e3
    )


def main():
    app = QApplication([])
    folder = tempfile.TemporaryDirectory()
    window = make_window(
        app, QSettings(str(Path(folder.name, "s.ini")), QSettings.Format.IniFormat)
    )
    window.show()
    gc.freeze()
    press = typing(open_on(window, "bond", {"term": 30.0}).form.editor("yield_"))
    timed(press, 1000)
    before = memory()
    timed(press, 10_000)
    show("Growth of memory over 10,000 edits", memory() - before, "MB", at_most=5)
    for key, field, values in CASES:
        tab, title = open_on(window, key, values), CALCULATORS[key].title
        keystrokes(f"Keystroke, {title}", tab, tab.form.editor(field))
        tab.results.open_page("Working")
        QTest.qWait(1500)
        keystrokes("  with the working open", tab, tab.form.editor(field))
        tab.results.pages.setCurrentIndex(0)
        if tab.calculator.study:
            show("  “why is theirs different?”", asking_why(tab), "ms", at_most=200)
    tab = open_on(window, "ladder", {})
    keystrokes("Keystroke, Ladder", tab, tab.form.editor("income"))
    tab = open_on(window, "compare", {})
    QTest.keyClicks(tab.editors["income_tax"], "24")
    keystrokes("Keystroke, Compare", tab, tab.editors["income_tax"])
    show_times("Drag, Bond", dragging(open_on(window, "bond", {"term": 30.0})), at_most=33)
    for method in ("log-linear", "monotone-convex", "svensson"):
        tab = open_on(window, "curve", CURVE | {"interpolation": method})
        show_times(f"Drag, Curve, {method}", dragging(tab), at_most=33)

    flows = (FlowRow(a=-1e5), *(FlowRow(a=float(n % 7 * 10 - 10)) for n in range(9999)))
    tab = open_on(
        window, "time_value", {"mode": "flows", "flows": flows, "proposals": 1, "discount": 0.01}
    )
    show_times("Keystroke, 10,000 cash flows", in_cell(tab.form.editor("flows").grid, 3, 0))
    terms = zip(*(column.tolist() for column in random_bonds(10_000)), strict=True)
    rows = tuple(
        holding(name=f"Bond {n}", maturity=m, coupon=c, price=p)
        for n, (m, c, p) in enumerate(terms)
    )
    view = open_on(window, "portfolio", {"holdings": rows}).holdings
    while not window.tab.results.is_current:  # so many are worked out in the background
        QTest.qWait(20)
    model, across = view.model(), Qt.Orientation.Horizontal
    price = next(n for n in range(model.columnCount()) if "price" in model.headerData(n, across))
    show_times("Edit, a portfolio of 10,000 rows", in_cell(view, 5, price), at_most=100)
    bar = view.verticalScrollBar()
    show_times(
        "Scrolling it by a page",
        timed(lambda: bar.setValue(bar.value() + bar.pageStep())),
        at_most=33,
    )
    window.document.open(Session(), None)
    taken = opening(window, Path(folder.name, "many.bonds"), 1000)
    show("Opening 1,000 problems", taken, "s", at_most=1)
    show_times(
        "A keystroke among them", timed(typing(window.tab.form.editor("yield_"))), at_most=33
    )
    window.recovery.close()
    folder.cleanup()
