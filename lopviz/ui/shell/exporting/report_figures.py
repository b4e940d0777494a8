"""The report's pictures: a tab's own views, made afresh at a size for the page."""

from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget
from shiboken6 import delete

from lopviz.api.exporting.findings import Figure, Findings
from lopviz.api.kinds import kind_of
from lopviz.ui.charts.trace import TraceView
from lopviz.ui.partition.model.problem import with_layout
from lopviz.ui.partition.model.view_model import PartitionViewModel
from lopviz.ui.partition.narration import TRACE_TITLES
from lopviz.ui.partition.views.layered import LayeredView
from lopviz.ui.partition.views.line import LineView
from lopviz.ui.partition.views.load_chart import LoadChart
from lopviz.ui.playback.frame import Frame, Mode
from lopviz.ui.ranking.model.view_model import RankingViewModel
from lopviz.ui.ranking.views.digraph import DigraphView
from lopviz.ui.ranking.views.heatmap import HeatmapView
from lopviz.ui.shell.exporting.image_formats import svg_bytes
from lopviz.ui.shell.exporting.picture import capture
from lopviz.ui.widgets.layouts import flush_layouts
from lopviz.ui.widgets.panes import Pane
from lopviz.ui.widgets.theme import DARK, apply_theme, theme

_HALF, _WIDE = (40, 42), (82, 19)
"""Sizes in units of the font's own, so that larger type changes nothing."""
_TALL, _FLAT = (82, 36), (82, 14)


class _View(NamedTuple):
    """A view, and how it is framed as a figure."""

    key: str
    title: str
    caption: str
    size: tuple[int, int]
    widget: QWidget


def _ranking_views(findings: Findings, holder: QWidget) -> list[_View]:
    model = RankingViewModel(holder)
    digraph, matrix = DigraphView(model), HeatmapView(model)
    model.set_problem(findings.problem)
    model.show_order(findings.solution, findings.problem.cost(findings.solution))
    arrows = "An arrow runs from the winner to the loser. Upsets point up the ranking."
    cells = "A cell holds the row's weight over the column. Upsets lie below the diagonal."
    return [
        _View("digraph", "Who beat whom", arrows, _HALF, digraph),
        _View("matrix", "Results in rank order", cells, _HALF, matrix),
    ]


def _partition_views(findings: Findings, holder: QWidget) -> list[_View]:
    model = PartitionViewModel(holder)
    model.still = True
    loads, graph, line = LoadChart(model), LayeredView(model), LineView(model)
    model.set_problem(with_layout(findings.problem))
    model.show(findings.solution)
    return [
        _View("loads", "Loads", "What each block weighs, and the room left idle.", _FLAT, loads),
        _View("graph", "The graph", "Edges between blocks make up the cut.", _TALL, graph),
        _View("line", "In order, cut into blocks", "The cut edges run above.", _WIDE, line),
    ]


def with_figures(findings: Findings) -> Findings:
    """Add the pictures, in the light colours that paper needs."""
    was_dark = theme() is DARK
    apply_theme("light")
    holder = QWidget()
    try:
        holder.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        holder.setAttribute(Qt.WidgetAttribute.WA_QuitOnClose, False)
        return replace(findings, figures=_draw(findings, holder))
    finally:
        delete(holder)
        if was_dark:
            apply_theme("dark")


def _draw(findings: Findings, holder: QWidget) -> tuple[Figure, ...]:
    trace, now, kind = TraceView(), findings.now, kind_of(findings.problem)
    if kind.name == "ranking":
        views, title = _ranking_views(findings, holder), "Cost over steps"
    else:
        views, title = _partition_views(findings, holder), TRACE_TITLES[findings.problem.objective]
    about = "How the search went. A bound is a value that no solution beats."
    views.append(_View("trace", title, about, _WIDE, trace))
    unit, panes = holder.fontInfo().pixelSize(), []
    for view in views:
        panes.append(Pane(view.key, view.title, "", view.widget))
        panes[-1].setParent(holder)
        panes[-1].resize(view.size[0] * unit, view.size[1] * unit)
    holder.show()
    furthest = max(now.steps, int(findings.trace.steps[-1]))
    frame = Frame(0, Mode.PAUSED, snapshot=now, trace=findings.trace, furthest=furthest)
    trace.show_frame(frame, kind.solvers.find(findings.choice.solver).stage_name)
    flush_layouts()
    figures = []
    for view, pane in zip(views, panes, strict=True):
        with capture(pane) as picture:
            figures.append(Figure(view.key, view.caption, svg_bytes(picture)))
    return tuple(figures)
