"""The page of the strip packing lab."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any, ClassVar

import numpy as np
from PySide6.QtCore import QPointF, QSignalBlocker

from lopviz.problems.arrays import Ints, moved, positions_of
from lopviz.problems.labs.strip_packing import LARGEST, Rectangles
from lopviz.solvers.snapshot import Snapshot
from lopviz.ui.classroom.context_menu import MenuEntry
from lopviz.ui.classroom.lab_tab import Facts, LabTab
from lopviz.ui.classroom.lab_view import LabView
from lopviz.ui.classroom.strip_packing.model import MAX_DECODED_AT_ONCE, StripPackingViewModel
from lopviz.ui.classroom.strip_packing.narration import placing_sentence, step_sentence
from lopviz.ui.classroom.strip_packing.order_view import OrderView
from lopviz.ui.classroom.strip_packing.packing_view import PackingView
from lopviz.ui.page.verdict import Verdict
from lopviz.ui.playback.frame import Frame
from lopviz.ui.widgets.actions import action
from lopviz.ui.widgets.layouts import column_of
from lopviz.ui.widgets.parameter_form import FloatBox, add_field, compact_form
from lopviz.ui.widgets.text import menu_text
from lopviz.words import counted, number


class WidthBox(FloatBox):
    """A box for the strip's width, which cannot go under the widest rectangle."""

    def __init__(self) -> None:
        super().__init__(decimals=9, maximum=LARGEST)
        self.setKeyboardTracking(False)

    def show_problem(self, problem: Rectangles) -> None:
        """Show a problem's width, without a signal. A step is 1% to 10% of it, or one unit."""
        step = 10.0 ** (np.floor(np.log10(problem.width / 2)) - 1)
        with QSignalBlocker(self):
            self.setMinimum(max(problem.widths))
            self.setSingleStep(max(step, 1 / problem.units.scale))
            self.setValue(problem.width)


class StripPackingTab(LabTab):
    """The strip packing page. After an edit the search starts from the order on show.

    Its own options are `placed`, a count of rectangles or None, and the switch `alone`.
    """

    key = "strip-packing"
    solution_noun = "order"
    trace_title = "Height over steps"
    wording: ClassVar = {
        Verdict.PROVEN: "Proven: no packing is lower.",
        Verdict.BEST_SO_FAR: "This is the search's lowest packing so far.",
    }
    file_filter = (
        "Tables of rectangles (*.csv *.tsv *.txt *.xlsx *.ods *.ins2D *.gz);;All files (*)"
    )

    model: StripPackingViewModel
    view: PackingView

    def __init__(self) -> None:
        super().__init__(self.make_view())
        self.model.set_comparing(True)
        self.order_view, self.width_box = OrderView(self.model), WidthBox()
        self._make_edit_actions()
        self._make_view_actions()
        self.order_view.drag_started.connect(self._hold)
        self.order_view.move_requested.connect(self._move)
        self.order_view.place_clicked.connect(self.show_placed)
        self.width_box.valueChanged.connect(self._set_width)
        self.width_box.lineEdit().returnPressed.connect(lambda: self.area.setFocus())
        self.player.navigated.connect(partial(self.show_placed, None))
        form = compact_form()
        add_field(form, "Strip width", "The width of the strip (W and Shift+W)", self.width_box)
        self.data.column.addLayout(form)
        self.lay_out(
            "The packing",
            "The search changes only the order. Each rectangle in turn goes to the lowest free "
            "place, and there to the leftmost (bottom-left placement).",
            [self.take_back, self.place_next, self.one_by_one, self.alone],
            column_of(self.order_view, self.view, self.view.legend, growing=self.view),
        )

    def _make_edit_actions(self) -> None:
        move, select = "Move the selected rectangle one place", "Select the rectangle one place"
        entries: list[tuple[str, str, str, Callable[[], object]]] = [
            ("Move ea&rlier", f"{move} earlier", "Alt+Left", partial(self._nudge, -1)),
            ("Move &later", f"{move} later", "Alt+Right", partial(self._nudge, 1)),
            ("Select &previous", f"{select} earlier", "Ctrl+Left", partial(self._select_next, -1)),
            ("Select &next", f"{select} later", "Ctrl+Right", partial(self._select_next, 1)),
            ("&Widen the strip", "Pack into a wider strip", "W", self.width_box.stepUp),
            ("N&arrow the strip", "Pack into a narrower one", "Shift+W", self.width_box.stepDown),
        ]
        self.add_to_menu("Edit", *(action(self, *entry) for entry in entries))

    def _make_view_actions(self) -> None:
        self.one_by_one = action(
            self,
            "Place &one by one",
            "Pack the order on show rectangle by rectangle, or show it whole again",
            "D",
            lambda: self.show_placed(0 if self.model.placed is None else None),
            checkable=True,
        )
        self.place_next = action(
            self, "Place the &next", "Place the next rectangle", "]", partial(self._place, 1)
        )
        self.take_back = action(
            self, "&Take one back", "Take the last rectangle back", "[", partial(self._place, -1)
        )
        self.alone = self.add_toggle(
            "alone",
            "Hide the tria&l",
            "Leave out the order that a step tried, and its packing",
            "A",
            lambda: self.model.set_comparing(not self.alone.isChecked()),
            button="Hide the trial",
        )
        self.one_by_one.setIconText("One by one")
        self.place_next.setIconText("Place next")
        self.take_back.setIconText("Take back")
        self.add_to_menu("View", self.alone, self.one_by_one, self.place_next, self.take_back)

    @staticmethod
    def make_view() -> PackingView:
        return PackingView(StripPackingViewModel())

    def options(self) -> dict[str, Any]:
        return {**super().options(), "placed": self.model.placed}

    def set_options(self, options: Mapping[str, Any]) -> None:
        super().set_options(options)
        placed = options.get("placed")
        self.show_placed(placed if type(placed) is int else None)

    def show_placed(self, count: int | None) -> None:
        """Show only the first rectangles and where the next one lands, or with None all."""
        count = None if count is None else min(max(count, 0), self.problem.size)
        self.one_by_one.setChecked(count is not None)
        if count == self.model.placed:
            return
        if count is not None:
            self.order_view.reveal(min(count, self.problem.size - 1))
            if self.player.playing:
                self.player.pause_on_shown_step()
        self.model.placed = count
        self.refresh()

    def show_problem(self) -> None:
        super().show_problem()
        self.width_box.show_problem(self.problem)
        self.one_by_one.setChecked(self.model.placed is not None)

    def show_frame(self, frame: Frame) -> None:
        if self.player.playing:
            self.model.placed = None
            self.one_by_one.setChecked(False)
        # The solver's first snapshot brings a large start decoded, so the window need not wait.
        if frame.snapshot is not None or self.problem.size <= MAX_DECODED_AT_ONCE:
            super().show_frame(frame)

    def describe_step(self, now: Snapshot[Any]) -> str:
        shown = self.model.current
        if shown is not None and shown.decoding:
            return placing_sentence(shown)
        return step_sentence(self.problem, now)

    def goal(self) -> str:
        return f"Pack {counted(self.problem.size, 'rectangle')} into the strip, as low as possible."

    def show_workings(self, shown: bool) -> None:
        super().show_workings(shown)
        self.alone.setEnabled(shown)

    def menu_entries(self, view: LabView[Any], point: QPointF) -> list[MenuEntry]:
        order, item = self._order(), view.item_at(point)
        if order is None or item is None:
            return []
        self.model.selection.select(item)
        name, place, last = self.problem.label(item), int(positions_of(order)[item]), len(order) - 1
        tip = "Change the order, and pack it again"
        moves = [
            MenuEntry(
                f"Place {name} {when}",
                tip,
                partial(self._move, place, target),
                target != place and 0 <= target <= last,
            )
            for when, target in (
                ("first", 0),
                ("one turn earlier", place - 1),
                ("one turn later", place + 1),
                ("last", last),
            )
        ]
        tip, show = "Show the strip at the moment of its turn", partial(self.show_placed, place)
        return [MenuEntry(f"Show why {name} lands here", tip, show), *moves]

    def figures(self, now: Snapshot[Any]) -> Facts:
        problem, shown = self.problem, self.model.current
        height = problem.height_of(now.current.corners if shown is None else shown.corners)
        return [
            ("No packing is below", number(problem.units.decode(problem.bound.height))),
            ("Wasted space", f"{problem.waste(height):.1%}"),
        ]

    def counters(self, now: Snapshot[Any]) -> Facts:
        return [
            ("Rectangles placed", _counter(now, "rectangles_placed")),
            ("Moves made", _counter(now, "moves")),
        ]

    def _place(self, more: int) -> None:
        placed = self.model.placed
        if placed is None:
            self.show_placed(0 if more > 0 else self.problem.size - 1)
        else:
            self.show_placed(placed + more)

    def _hold(self) -> None:
        self.player.pause_on_shown_step()
        self.show_placed(None)

    def _order(self) -> Ints | None:
        """Give the order on show, or the start of a run whose first frame is still to come."""
        shown = self.model.solution
        if shown is None or (self.player.frame.snapshot is None and self.start is not None):
            return self.start
        return np.array(shown)

    def _selected_place(self) -> int | None:
        order, item = self._order(), self.model.selection.selected
        return None if order is None or item is None else int(positions_of(order)[item])

    def _move(self, source: int, target: int) -> None:
        order = self._order()
        if order is not None and source != target and 0 <= target < len(order):
            self.model.selection.select(item := int(order[source]))
            self.edit(f"moving {menu_text(self.problem.label(item))}", moved(order, source, target))
            self.order_view.reveal(target)

    def _nudge(self, shift: int) -> None:
        if (place := self._selected_place()) is None:
            self.narrate("Select a rectangle first: click one, or press Ctrl+→.")
        else:
            self._move(place, place + shift)

    def _select_next(self, shift: int) -> None:
        order, place = self._order(), self._selected_place()
        if order is not None:
            place = (min(shift, 0) if place is None else place + shift) % len(order)
            self.model.selection.select(int(order[place]))
            self.order_view.reveal(place)

    def _set_width(self, width: float) -> None:
        # The box rounds, and may so fall just short of the widest rectangle.
        width = max(width, *self.problem.widths)
        if width != self.problem.width:
            text = f"setting the strip's width to {number(width)}"
            self.edit(text, self._order(), replace(self.problem, width=width))


def _counter(now: Snapshot[Any], name: str) -> str:
    """Write one of the solver's counters, which a saved file that was edited may lack."""
    count = now.details.get(name)
    return f"{count:,}" if isinstance(count, int) else "–"
