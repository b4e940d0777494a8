"""Chart axes: the mapping between values and pixels, its ticks, and their grid lines and labels."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, NamedTuple

from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QFontMetricsF, QPainter

from lopviz.ui.widgets.painted_text import CENTRE, RIGHT, draw_text, draw_text_upwards
from lopviz.ui.widgets.scale import Scale
from lopviz.ui.widgets.theme import faded, pen, theme
from lopviz.words import number


class Tick(NamedTuple):
    """A label, and its place along an axis."""

    pixel: float
    text: str


class Grid(Enum):
    """The kind of line that each tick draws across the plot."""

    NONE = auto()
    HAIRLINE = auto()
    """Exactly one pixel wide, and so quick to draw."""
    WEIGHTED = auto()
    """It grows with the other lines in a presentation."""


@dataclass(frozen=True)
class Axis:
    """The mapping of the values from `low` to `high` onto the pixels from `first` to `last`.

    >>> axis = Axis(0, 10, 100, 300)
    >>> axis.pixel(5), axis.value(300), [tick.text for tick in axis.ticks(100, 300, 100)]
    (200.0, 10.0, ['0', '5', '10'])
    """

    low: float
    high: float
    first: float
    last: float
    scale: Scale = Scale()  # noqa: RUF009  # It is frozen.
    whole: bool = True
    """Whether ticks stand at whole numbers only."""
    text: Callable[[float], str] = number

    def pixel(self, values: Any) -> Any:
        """Give the pixel of a value, or of each in an array."""
        low, high = self.scale.forward(self.low), self.scale.forward(self.high)
        share = (self.scale.forward(values) - low) / (high - low or 1)
        return self.first + share * (self.last - self.first)

    def value(self, pixel: float) -> float:
        """Give the value at a pixel."""
        return self.scale.back(self._scaled_value(pixel))

    def ticks_at(self, values: Iterable[float]) -> list[Tick]:
        """Make a tick for each value."""
        return [Tick(float(self.pixel(one)), self.text(float(f"{one:.12g}"))) for one in values]

    def ticks(self, start: float, end: float, pitch: float) -> list[Tick]:
        """Choose round values between two pixels, about `pitch` pixels apart."""
        count = max(2, int(abs(end - start) / pitch))
        low, high = self._scaled_value(start), self._scaled_value(end)
        return self.ticks_at(self.scale.ticks(low, high, count, self.whole))

    def draw_as_y(self, painter: QPainter, plot: QRectF) -> None:
        """Draw it left of a plot, with as many ticks as the painter's font leaves room for."""
        line = QFontMetricsF(painter.font()).height()
        ticks = self.ticks(plot.bottom(), plot.top(), max(1.9 * line, plot.height() / 10))
        if len(ticks) < 3:  # So few would hardly tell the scale.
            ticks = self.ticks(plot.bottom(), plot.top(), 0.95 * line)
        draw_y_ticks(painter, plot, ticks)

    def _scaled_value(self, pixel: float) -> float:
        low, high = self.scale.forward(self.low), self.scale.forward(self.high)
        return float(low + (high - low) * (pixel - self.first) / (self.last - self.first))


def draw_x_ticks(
    painter: QPainter,
    plot: QRectF,
    ticks: Iterable[Tick],
    *,
    grid: Grid = Grid.HAIRLINE,
    gap: float = 2,
    title: str = "",
) -> None:
    """Draw labels `gap` pixels below a plot, leaving out any that would touch the one before."""
    metrics, free = QFontMetricsF(painter.font()), 0.0
    line, top = metrics.height(), plot.bottom() + gap
    for x, text in _aligned(ticks, grid):
        _draw_grid_line(painter, QLineF(x, plot.top(), x, plot.bottom()), grid)
        width = metrics.horizontalAdvance(text)
        if x - width / 2 >= free:
            draw_text(painter, QRectF(x - width / 2, top, width, line), text, theme().muted, CENTRE)
            free = x + width / 2 + line / 2
    if title:
        below = QRectF(plot.left(), top + line, plot.width(), 1.2 * line)
        draw_text(painter, below, title, theme().muted, CENTRE)


def draw_y_ticks(
    painter: QPainter,
    plot: QRectF,
    ticks: Iterable[Tick],
    *,
    grid: Grid = Grid.HAIRLINE,
    gap: float = 4,
    title: str = "",
) -> None:
    """Draw labels `gap` pixels left of a plot, and a title along the widget's edge."""
    line = QFontMetricsF(painter.font()).height()
    for y, text in _aligned(ticks, grid):
        _draw_grid_line(painter, QLineF(plot.left(), y, plot.right(), y), grid)
        box = QRectF(0, y - line / 2, plot.left() - gap, line)
        draw_text(painter, box, text, theme().muted, RIGHT)
    if title:
        beside = QRectF(2, plot.top(), line, plot.height())
        draw_text_upwards(painter, beside, title, theme().muted, CENTRE)


def _aligned(ticks: Iterable[Tick], grid: Grid) -> list[Tick]:
    """Put hairlines in the middle of a pixel, where antialiasing does not blur them."""
    return [
        Tick(round(pixel) + 0.5 if grid is Grid.HAIRLINE else pixel, text) for pixel, text in ticks
    ]


def _draw_grid_line(painter: QPainter, line: QLineF, grid: Grid) -> None:
    if grid is not Grid.NONE:
        painter.setPen(pen(faded(theme().rule, 0.55), 0 if grid is Grid.HAIRLINE else 1))
        painter.drawLine(line)
