"""Changing the block size. The order is kept, and gets its best break points at once."""

from collections.abc import Callable
from functools import partial
from typing import Protocol

from PySide6.QtCore import QObject, Signal

from lopviz.problems.arrays import Ints
from lopviz.problems.partition import OverweightError
from lopviz.ui.page.protocols import EditTarget
from lopviz.ui.page.undo import RunPosition
from lopviz.ui.partition.model.orders import LazyPartition
from lopviz.ui.partition.views.data_panel import DataPanel
from lopviz.ui.partition.views.prompts import offer_least_block_size
from lopviz.ui.widgets.actions import action
from lopviz.words import number

_KEY_SHARE = 0.05


class PreviewTarget(EditTarget, Protocol):
    """A page that can also show another run with no entry on its undo stack, and come back."""

    def position(self) -> RunPosition:
        """Tell where the page is."""

    def go_to(self, position: RunPosition) -> None:
        """Set up a run and replay it to a step."""


class BlockSizeController(QObject):
    """The controller that makes each new block size an edit, and a drag of the slider just one."""

    committed = Signal()
    """A new size has gone onto the undo stack."""

    def __init__(
        self,
        page: PreviewTarget,
        panel: DataPanel,
        order_on_show: Callable[[], Callable[[], Ints]],
    ) -> None:
        super().__init__(panel)
        self._page, self._panel, self._order_on_show = page, panel, order_on_show
        self._before_slide: RunPosition | None = None
        panel.size_chosen.connect(self._resize)
        panel.slider.sliderPressed.connect(self._begin_slide)
        panel.slider.sliderReleased.connect(self._end_slide)
        self.actions = [
            action(self, "&Smaller blocks", "Lower the block size", "[", partial(self._step, -1)),
            action(self, "Lar&ger blocks", "Raise the block size", "]", partial(self._step, 1)),
        ]

    def _step(self, way: int) -> None:
        panel, size = self._panel, self._page.problem.plain_size
        if not self._page.problem.limited:
            self._page.narrate("There is no block size: the heaviest load is being minimised.")
            return
        wanted = panel.rounded(size + way * max(panel.grain, _KEY_SHARE * size))
        if wanted == size:
            reason = f"the heaviest task weighs {number(size)}"
            self._page.narrate(f"No block can be smaller: {reason}.")
        self._resize(min(wanted, panel.box.maximum()))

    def _resize(self, size: float) -> None:
        before = self._page.position()
        if size == before.problem.block_size:
            return
        try:
            problem = before.problem.with_options(block_size=size, imbalance=None)
        except OverweightError as error:
            self._panel.show_problem(before.problem)
            offer_least_block_size(self._panel, error, self._resize)
            return
        start = LazyPartition(problem, "", self._order_on_show())
        after = RunPosition(problem, before.choice, start)
        if self._before_slide is not None and self._panel.slider.isSliderDown():
            self._page.go_to(after)
        else:
            self._commit(after)

    def _begin_slide(self) -> None:
        self._before_slide = self._page.position()

    def _end_slide(self) -> None:
        before, after, self._before_slide = self._before_slide, self._page.position(), None
        if before is None or before.problem is after.problem:
            return
        if before.problem.dag is after.problem.dag:
            self._page.go_to(before)
            self._commit(after)

    def _commit(self, after: RunPosition) -> None:
        self._page.edit(
            f"block size {number(after.problem.block_size)}", after.start, after.problem
        )
        self.committed.emit()
