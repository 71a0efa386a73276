"""The chart widget."""

import html
from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QObject, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter
from PySide6.QtWidgets import QGraphicsScene, QGraphicsView, QVBoxLayout, QWidget

from bondstudio.calculators.framework.report import Chart, Handle
from bondstudio.core.numerics.arrays import floats
from bondstudio.notation.axes import day_of
from bondstudio.notation.dates import write_date
from bondstudio.notation.numbers import name_cash, write_exact, write_money
from bondstudio.notation.style import PLAIN
from bondstudio.ui.base import theme
from bondstudio.ui.base.widgets import label, stack
from bondstudio.ui.charts.axis import Axis
from bondstudio.ui.charts.legend import Legend, LegendEntry
from bondstudio.ui.charts.series import (
    HANDLE_LAYER,
    Points,
    draw,
    drawable,
    flatten,
    item_for,
    span,
    whole_steps,
    y_at,
)

_GRIP = 12  # pixels within which a handle can be picked up
_NEW_LOOK = (QEvent.Type.PaletteChange, QEvent.Type.StyleChange, QEvent.Type.DevicePixelRatioChange)


class ChartView(QWidget):
    """Draws a Chart, reads out the values under the pointer, and lets handles be dragged."""

    dragged = Signal(object, object)  # the new inputs, and the gesture

    def __init__(self, fixed_theme: theme.Theme | None = None) -> None:
        super().__init__()
        self.chart: Chart | None = None
        self.number_style = PLAIN
        self._fixed_theme = fixed_theme
        self._density = 1.0  # pyqtgraph's pens are in device pixels, and would thin out at 200%
        self._colours: theme.Theme | None = None
        self._items: list[Any] = []
        self._styles: list[str] = []
        self._titles = ("", "")
        self._names: Sequence[str] = ()
        self._steps: list[tuple[int, int]] | None = None
        self._drag: tuple[Handle, object] | None = None

        axes = {side: Axis(side) for side in ("bottom", "left")}
        self._plot = pg.PlotWidget(self, enableMenu=False, axisItems=axes)
        self._plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._plot.setAcceptDrops(False)
        # Left to itself the scene repaints twice for each change; `_repaint` asks for one.
        self._plot.setViewportUpdateMode(QGraphicsView.ViewportUpdateMode.NoViewportUpdate)
        # An index would have to be told whenever the bounds of a `_FillsView` change.
        self._plot.scene().setItemIndexMethod(QGraphicsScene.ItemIndexMethod.NoIndex)
        item = self._plot.getPlotItem()
        item.hideButtons()
        item.showGrid(x=False, y=True, alpha=0.15)
        item.layout.setContentsMargins(4, 4, 14, 4)
        self._view = item.getViewBox()
        self._view.setMouseEnabled(False, False)
        self._view.disableAutoRange()
        self.legend = Legend()
        item.layout.removeItem(item.titleLabel)
        item.layout.addItem(self.legend, 0, 1)
        item.layout.setRowMaximumHeight(0, 200)
        self._axes = [item.getAxis("bottom"), item.getAxis("left")]
        for axis in self._axes:
            axis.enableAutoSIPrefix(False)
            axis.setStyle(maxTickLevel=1, maxTextLevel=1, tickLength=4)
        self._axes[0].setStyle(hideOverlappingLabels=14)  # a label may use the margin
        self._handles = Points(size=12, antialias=True)
        self._handles.setZValue(HANDLE_LAYER)
        self._crosshair = pg.InfiniteLine()
        self._crosshair.hide()
        for extra in (self._handles, self._crosshair):
            self._view.addItem(extra, ignoreBounds=True)
        self.readout = label()
        self.readout.setObjectName("readout")
        self.readout.setParent(self._plot)
        self.readout.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.readout.hide()
        self.canvas: QWidget = self._plot.viewport()
        self.canvas.installEventFilter(self)
        self._view.sigResized.connect(self._repaint)
        stack(QVBoxLayout(self), self._plot)
        self.setMinimumSize(240, 140)

    @property
    def is_dragged(self) -> bool:
        """Whether a handle is held."""
        return self._drag is not None

    def _titled(self, title: str) -> str:
        """An axis title, with money in its currency."""
        currency = self.number_style.currency
        return title.replace(" (cash)", name_cash(" (cash)", currency) if currency else "")

    def show_chart(self, chart: Chart | None) -> None:
        """Draw another chart, reusing the items of the last where they are of the same kinds."""
        self.chart = chart
        chart = chart or Chart("", "", ())
        colours = self._fixed_theme or theme.current()
        styles = [series.style for series in chart.series]
        density = self.devicePixelRatioF()
        if (colours, styles, density) != (self._colours, self._styles, self._density):
            self._restyle(styles, colours, density)
        across_as = "dates" if chart.x_dates else "years" if chart.whole_x else "amounts"
        for axis, reads_as in zip(self._axes, (across_as, "amounts"), strict=True):
            if (axis.reads_as, axis.number_style) != (reads_as, self.number_style):
                axis.reads_as, axis.number_style, axis.picture = reads_as, self.number_style, None
        if (titles := (self._titled(chart.x_title), self._titled(chart.y_title))) != self._titles:
            self._titles = titles
            for axis, title in zip(self._axes, self._titles, strict=True):
                axis.setLabel(html.escape(title), color=colours.muted)  # it takes HTML
                axis.resizeEvent()  # pyqtgraph centres a title only then
            self.setAccessibleName(f"Chart of {chart.y_title} against {chart.x_title}")
        if chart.x_names != self._names:
            self._names = chart.x_names
            self._axes[0].setTicks([list(enumerate(chart.x_names))] if chart.x_names else None)
        extents = [
            draw(item, series, chart.y_reach)
            for item, series in zip(self._items, chart.series, strict=True)
        ]
        grips = floats([h.x for h in chart.handles]), floats([h.y for h in chart.handles])
        self._handles.setData(*drawable(*grips))
        entries = [
            LegendEntry(s.label, _colour(colours, n), s.style) for n, s in enumerate(chart.series)
        ]
        if chart.handles:
            entries.append(LegendEntry(chart.handle_label, colours.text, "handle"))
        self.legend.show_entries(entries, colours.text)
        self._hide_readout()
        if self._drag is None:  # the axes hold still under the pointer
            xs, ys = (np.concatenate(values) for values in zip(grips, *extents, strict=True))
            across = span(xs, 0.02)
            steps = whole_steps(*across) if chart.whole_x else None
            if steps != self._steps:  # or the axis is laid out again for nothing
                self._steps = steps
                self._axes[0].setTickSpacing(levels=steps)
            self._view.setRange(xRange=across, yRange=span(ys, 0.06), padding=0)
        self._repaint()

    def _repaint(self) -> None:
        self.canvas.update()

    def _restyle(self, styles: list[Any], colours: theme.Theme, density: float) -> None:
        for item in self._items:
            self._view.removeItem(item)
        self._styles, self._colours, self._titles = styles, colours, ("", "")
        self._density = density
        self._items = [
            item_for(style, _colour(colours, n), density) for n, style in enumerate(styles)
        ]
        for item in self._items:
            self._view.addItem(item, ignoreBounds=True)
        self._plot.setBackground(colours.base)
        for axis in self._axes:
            axis.setPen(colours.muted)
            axis.setTextPen(colours.muted)
        self._handles.setPen(colours.text, width=2)
        self._handles.setBrush(colours.base)
        self._crosshair.setPen(colours.muted, style=Qt.PenStyle.DotLine)

    def event(self, event: QEvent) -> bool:
        """Draw again in a new theme, or on a screen of another density."""
        if event.type() in _NEW_LOOK and self._colours:
            self.show_chart(self.chart)
        return super().event(event)

    def paint_onto(self, painter: QPainter, target: QRectF) -> None:
        """Draw an `off_screen` view as vectors, for a file or a printer."""
        self._hide_readout()
        self._plot.scene().prepareForPaint()
        for item in (*self._items, self._handles):
            if item.isVisible() and not isinstance(item, pg.BarGraphItem):
                flatten(item, self._view)
        painter.fillRect(target, QColor((self._colours or theme.LIGHT).base))
        self._plot.scene().render(painter, target, self._plot.sceneRect())

    def position_of(self, x: float, y: float) -> QPointF:
        """Where a point of the chart is on `canvas`."""
        return QPointF(self._plot.mapFromScene(self._view.mapViewToScene(QPointF(x, y))))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Take the mouse from pyqtgraph, whose own gestures are switched off."""
        if event.type() == QEvent.Type.Leave:
            self._hide_readout()
        if not isinstance(event, QMouseEvent):
            return False
        here, kind = event.position(), event.type()
        if kind == QEvent.Type.MouseButtonRelease and self._drag:
            self._drag = None
            self.show_chart(self.chart)
        elif self._drag:
            self._drag_to(here, *self._drag)
        elif kind == QEvent.Type.MouseMove:
            self._hover(here)
        elif kind != QEvent.Type.MouseButtonRelease and event.button() == Qt.MouseButton.LeftButton:
            handle = self._handle_at(here)
            self._drag = (handle, object()) if handle else None
        return True

    def _value_at(self, position: QPointF) -> QPointF:
        value: QPointF = self._view.mapSceneToView(self._plot.mapToScene(position.toPoint()))
        return value

    def _handle_at(self, position: QPointF) -> Handle | None:
        def distance(handle: Handle) -> float:
            return (self.position_of(handle.x, handle.y) - position).manhattanLength()

        nearest = min(self.chart.handles if self.chart else (), key=distance, default=None)
        return nearest if nearest and distance(nearest) <= _GRIP else None

    def _drag_to(self, position: QPointF, handle: Handle, gesture: object) -> None:
        value, (across, up) = self._value_at(position), self._view.viewRange()
        wanted, (low, high) = (value.x(), across) if handle.axis == "x" else (value.y(), up)
        self.dragged.emit(handle.moved(min(max(wanted, low), high)), gesture)

    def _hover(self, position: QPointF) -> None:
        handle, value = self._handle_at(position), self._value_at(position)
        cursors = {"x": Qt.CursorShape.SizeHorCursor, "y": Qt.CursorShape.SizeVerCursor}
        self.canvas.setCursor(cursors[handle.axis] if handle else Qt.CursorShape.ArrowCursor)
        shown = [s for s in (self.chart.series if self.chart else ()) if len(s.x)]
        if self.chart is None or not shown or not self._view.viewRect().contains(value):
            self._hide_readout()
            return
        every = np.concatenate([series.x for series in shown])
        x = float(every[np.nanargmin(np.abs(every - value.x()))])
        style, cash = self.number_style, "(cash)" in self.chart.y_title

        def written(number: float, money: bool = False) -> str:
            if money:
                return write_money(number, style.currency, style)
            return write_exact(float(f"{number:.7g}"), style, True)

        across_at = f"{x:.0f}" if self.chart.whole_x else written(x)
        if self.chart.x_dates:
            across_at = write_date(day_of(x), style)
        elif 0 <= round(x) < len(self.chart.x_names):
            across_at = self.chart.x_names[round(x)] or across_at
        heights = [(series.label, y_at(series, x)) for series in shown]
        lines = [f"{name}: {written(y, cash)}" for name, y in heights if np.isfinite(y)]
        self.readout.setText("\n".join([f"{self._titles[0]}: {across_at}", *lines]))
        self.readout.adjustSize()
        left = position.x() > self.width() / 2
        across = position.x() + (-self.readout.width() - 16 if left else 16)
        self.readout.move(round(across), round(self._view.sceneBoundingRect().top()) + 2)
        self.readout.show()
        self._crosshair.setValue(x)
        self._crosshair.show()
        self._repaint()

    def _hide_readout(self) -> None:
        self.readout.hide()
        self._crosshair.hide()
        self._repaint()


def _colour(colours: theme.Theme, place: int) -> str:
    return colours.series[place % len(colours.series)]
