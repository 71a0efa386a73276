"""The items that draw a chart's series, and the ranges that hold them."""

import math
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainterPath, QPainterPathStroker, QPen
from PySide6.QtWidgets import QGraphicsPathItem

from bondstudio.calculators.framework.report import Series
from bondstudio.core.numerics.arrays import Floats

HANDLE_LAYER = 10
_LINE = 2  # pixels wide
_LARGEST = 1e30  # beyond this Qt's single-precision drawing breaks down


class _FillsView:
    """Claims the whole plot: measuring the data whenever Qt asks takes longer than drawing it."""

    getViewBox: Any

    def boundingRect(self) -> QRectF:
        view = self.getViewBox()
        return QRectF(view.viewRect()) if isinstance(view, pg.ViewBox) else QRectF()


class _Line(_FillsView, pg.PlotCurveItem):  # type: ignore[misc]
    pass


class Points(_FillsView, pg.ScatterPlotItem):  # type: ignore[misc]
    """Dots, for a series or for the handles."""


def item_for(style: str, colour: str, density: float) -> Any:
    """An empty item for a series of this style."""
    if style == "points":
        dots = Points(size=9, pen=None, brush=colour, antialias=True)
        dots.setZValue(HANDLE_LAYER + 1)  # a dot is smaller than a handle, so both show
        return dots
    if style == "bars":
        return pg.BarGraphItem(x=[], height=[], width=1, pen=pg.mkPen(None), brush=colour)
    dashes = Qt.PenStyle.DashLine if style == "dashed" else Qt.PenStyle.SolidLine
    pen = pg.mkPen(colour, width=_LINE * density, style=dashes)
    item = _Line(pen=pen, antialias=True, connect="finite")
    if style == "line":
        item.setSegmentedLineMode("on")  # many times faster than stroking one wide path
    return item


def flatten(item: Any, view: Any) -> None:
    """Put a plain shape, in pixels and cut to the plot, in the place of a line or of points.

    Many SVG viewers stretch a pen with the axes, and Qt writes no clipping that they can use.
    """
    shape, pen = QGraphicsPathItem(view), QPen(item.opts["pen"])
    shape.setZValue(item.zValue())
    pen.setWidthF(_LINE)
    pen.setCosmetic(False)
    if isinstance(item, pg.ScatterPlotItem):
        path, radius = QPainterPath(), item.opts["size"] / 2
        path.setFillRule(Qt.FillRule.WindingFill)
        for x, y in zip(*item.getData(), strict=True):
            if view.viewRect().contains(x, y):
                path.addEllipse(item.mapToItem(view, x, y), radius, radius)
        shape.setBrush(item.opts["brush"])
    elif not view.rect().contains((path := item.mapToItem(view, item.getPath())).boundingRect()):
        frame = QPainterPath()
        frame.addRect(view.rect())
        path = QPainterPathStroker(pen).createStroke(path).intersected(frame)
        shape.setBrush(pen.color())
        pen.setStyle(Qt.PenStyle.NoPen)
    shape.setPath(path)
    shape.setPen(pen)
    shape.setVisible(not path.isEmpty())  # an empty one becomes a dot in SVG
    item.hide()


def drawable(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """The points that Qt can draw."""
    keep = (np.abs(x) < _LARGEST) & (np.abs(y) < _LARGEST)
    return x[keep], y[keep]


def draw(item: Any, series: Series, reach: float) -> tuple[Floats, Floats]:
    """Give an item its data; returns the values that the axes must cover."""
    if series.style != "bars":
        x, y = drawable(series.x, series.y)
        near = np.clip(series.y, -100 * reach, 100 * reach)  # Qt is slow to draw far out of sight
        gaps = np.where(np.abs(near) < _LARGEST, near, np.nan)  # a line must not bridge one
        item.setData(*((x, y) if series.style == "points" or not len(x) else (series.x, gaps)))
        return x, np.clip(y, -reach, reach)
    y = np.where(np.abs(series.y) < _LARGEST, series.y, 0.0)
    base = np.zeros(len(y)) if series.base is None else np.nan_to_num(series.base)
    width = 0.75 * float(np.median(np.diff(series.x))) if len(y) > 1 else 0.5
    item.setOpts(x=series.x, y0=base, height=y, width=width)
    return np.concatenate([series.x - width, series.x + width]), np.concatenate([base, base + y])


def span(values: Floats, margin: float) -> tuple[float, float]:
    """The ends of an axis that holds `values`, with a share of their range to spare."""
    values = values[np.abs(values) < _LARGEST]
    if not len(values):
        return 0.0, 1.0
    low, high = float(values.min()), float(values.max())
    # A flat line gets room around it, so that rounding noise is not drawn as a slope.
    flat = high - low < 1e-6 * max(abs(low), abs(high), 1e-3)
    room = max(abs(high) * margin / 20, 0.5) if flat else (high - low) * margin
    # The ends move in steps, so that most keystrokes leave the axes still and already drawn.
    step = 2.0 ** math.floor(math.log2((high - low + 2 * room) / 64))
    return math.floor((low - room) / step) * step, math.ceil((high + room) / step) * step


def whole_steps(low: float, high: float) -> list[tuple[int, int]] | None:
    """Ticks on whole numbers, such as years, unless the axis is too short for two of them."""
    steps = [step for step in (1, 2, 5, 10, 20, 50) if (high - low) / step <= 9]
    return [(steps[0], 0)] if steps and high - low >= 2 else None


def y_at(series: Series, x: float) -> float:
    """The height of a series at `x`; NaN where it has none."""
    if series.style in ("points", "bars"):
        hits = series.y[series.x == x]
        return float(hits[0]) if len(hits) == 1 else np.nan
    order = np.argsort(series.x)
    return float(np.interp(x, series.x[order], series.y[order], left=np.nan, right=np.nan))
