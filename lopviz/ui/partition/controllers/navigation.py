"""Finding one's way round a large graph: search, zoom to names, and opening blocks."""

from PySide6.QtCore import QObject

from lopviz.ui.partition.model.view_model import Focus, FocusKind, PartitionViewModel
from lopviz.ui.partition.views.layered import LayeredView
from lopviz.ui.partition.views.line import LineView
from lopviz.ui.widgets.actions import action
from lopviz.ui.widgets.name_search import NameSearch


class NavigationController(QObject):
    """The controller that brings a vertex or the inside of a block into view. It edits nothing."""

    def __init__(self, model: PartitionViewModel, layered: LayeredView, line: LineView) -> None:
        super().__init__(model)
        self._model, self._layered, self._line = model, layered, line
        self.search = NameSearch("Find a task by name", lambda: model.solution.order.tolist())
        self.search.found.connect(self._show_vertex)
        tip = "Zoom in until the names are written, round the selected task if there is one"
        self.to_names = action(self, "Zoom to &names", tip, "N", self._zoom_to_names)
        self.to_names.setIconText("Zoom in")
        tip = "Show the inside and the cut edges of the selected block, or go further in"
        self.open = action(self, "Open &block", tip, "I", self._open)
        tip = "Go back out of the open block or section"
        self.close = action(self, "&Close block", tip, "Shift+I", model.close_one_level)
        self.close.setIconText("Back")
        self.close.setEnabled(False)
        self.actions = [self.search.find_action, self.to_names, self.open, self.close]
        model.opened_changed.connect(lambda: self.close.setEnabled(model.opened is not None))
        model.graph_changed.connect(lambda: self.search.set_names(model.problem.dag.names))

    def _show_vertex(self, vertex: int | None) -> None:
        if self._model.drag is not None:
            return
        self._model.select(None if vertex is None else Focus(FocusKind.VERTEX, vertex))
        if vertex is not None:
            self._layered.reveal(vertex)
            self._line.zoom_to_names()
            self._line.reveal(int(self._model.solution.positions[vertex]))

    def _zoom_to_names(self) -> None:
        if (vertex := self._model.selected_vertex) is not None:
            self._show_vertex(vertex)
        else:
            self._layered.zoom_to_names()
            self._line.zoom_to_names()

    def _open(self) -> None:
        model, selected = self._model, self._model.selection.selected
        if selected is not None and selected.kind is FocusKind.BLOCKS:
            model.open_blocks(selected.which, selected.last)
            model.select(None)
            return
        interior, position = model.interior, model.selected_position
        if position is None:
            position = interior.span.start if interior else 0
        if interior and position in interior.span:
            model.open_section(position)
        else:
            block = int((model.solution.breaks <= position).sum())
            model.open_blocks(block, block)
