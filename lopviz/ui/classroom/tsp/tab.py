"""The page of the travelling salesman lab."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, ClassVar

from PySide6.QtCore import QPointF
from PySide6.QtGui import QAction

from lopviz.problems.arrays import Floats, Ints
from lopviz.problems.labs.tsp import MAX_CITIES
from lopviz.solvers.labs.tsp.steps import TourSnapshot, TourStep
from lopviz.solvers.snapshot import Snapshot
from lopviz.ui.classroom.context_menu import MenuEntry
from lopviz.ui.classroom.lab_tab import Facts, LabTab
from lopviz.ui.classroom.lab_view import LabView
from lopviz.ui.classroom.tsp.model import Layers, TspViewModel
from lopviz.ui.classroom.tsp.narration import change_text, step_sentence
from lopviz.ui.classroom.tsp.tour_view import EditableTourView, TourView
from lopviz.ui.page.verdict import Verdict
from lopviz.ui.playback.frame import Frame
from lopviz.ui.widgets.actions import action
from lopviz.ui.widgets.text import menu_text
from lopviz.words import counted, number

_SWITCHES = {
    "edges": ("Last move", "the last &move", "Draw the edges that a step removes and adds", "M"),
    "lists": (
        "Nearby",
        "a city's nearb&y cities",
        "Join the city that moves, or that you point at, to the nearby cities that its moves may "
        "use (its neighbour list). Only those in the disc can shorten the tour",
        "L",
    ),
    "all_lists": (
        "All nearby",
        "a&ll nearby cities",
        "Join every city to its nearby ones, which gives the edges that moves may add",
        "Shift+L",
    ),
    "bits": (
        "Skipped",
        "the &skipped cities",
        "Draw hollow the cities that had no better move, and are skipped (don't-look bits)",
        "D",
    ),
    "names": ("Names", "&names", "Write the cities' names or numbers", "T"),
}
"""Each layer's button, menu entry, tooltip and key."""
_MEMORY = ("lists", "all_lists", "bits")
"""The layers that show what the solver remembers."""
_DIRECTIONS = {"Left": (-1, 0), "Right": (1, 0), "Up": (0, -1), "Down": (0, 1)}


class TspTab(LabTab):
    """The travelling salesman page. After an edit the search starts from the tour on show."""

    key = "tsp"
    solution_noun = "tour"
    trace_title = "Length over steps"
    wording: ClassVar = {
        Verdict.PROVEN: "Proven: no tour is shorter.",
        Verdict.BEST_SO_FAR: "This is the search's shortest tour so far.",
    }
    file_filter = "Cities (*.tsp *.csv *.tsv *.txt *.xlsx *.ods *.gz);;All files (*)"

    model: TspViewModel
    view: EditableTourView

    def __init__(self) -> None:
        super().__init__(EditableTourView(TspViewModel()))
        self.view.add_requested.connect(self._add)
        self.view.add_withdrawn.connect(self.undo.undo)
        self.view.move_requested.connect(self._move)
        self.view.city_clicked.connect(self._toggle_selection)
        self.model.dragged.connect(self._preview_drag)
        self._switches = {name: self._switch(name) for name in _SWITCHES}
        self.add_to_menu("Edit", *self._edit_actions())
        self.add_to_menu("View", *self._switches.values())
        tip = "Click to add a city, drag one to move it, or right-click one for more."
        self.lay_out("The tour", tip, list(self._switches.values()))

    @staticmethod
    def make_view() -> TourView:
        return TourView(TspViewModel())

    def set_options(self, options: Mapping[str, Any]) -> None:
        needed = {"workings": True} if options.get("all_lists") else {}
        super().set_options({**vars(Layers()), **needed, **options})

    def show_frame(self, frame: Frame) -> None:
        if self.model.drag is None:
            super().show_frame(frame)

    def format_cost(self, cost: float) -> str:
        return str(self.problem.length_text(cost))

    def describe_step(self, now: Snapshot[Ints]) -> str:
        return step_sentence(self.problem, now, random_start=self.start is None)

    def goal(self) -> str:
        cities = counted(self.problem.size, "city", "cities")
        return f"Find the shortest round trip through {cities}."

    def show_workings(self, shown: bool) -> None:
        super().show_workings(shown)
        for name in _MEMORY:
            self._switches[name].setEnabled(shown)

    def menu_entries(self, view: LabView[Any], point: QPointF) -> list[MenuEntry]:
        if (city := view.item_at(point)) is None:
            add = partial(self._add, self.view.coordinates_at(point))
            return [MenuEntry("Add a city here", "It goes where it lengthens the tour least", add)]
        name, select = self.problem.called(city), partial(self._select, city)
        return [
            MenuEntry(f"Select {name}", "Alt and an arrow key then move it", select),
            MenuEntry(
                f"Remove {name}",
                "Take it off the map, and join the cities before and after it",
                partial(self._remove, city),
                self.problem.size > 1,
            ),
        ]

    def figures(self, now: Snapshot[Ints]) -> Facts:
        trace = self.player.frame.trace
        start = now.cost if trace is None else float(trace.cost[0])
        saved = 1 - now.best_cost / start if start else 0.0
        return [("Length at the start", self.format_cost(start)), ("Shortened by", f"{saved:.1%}")]

    def counters(self, now: Snapshot[Ints]) -> Facts:
        if not isinstance(now, TourSnapshot):
            return []
        details, size = now.details, self.problem.size
        awake = size if now.asleep is None else size - int(now.asleep.sum())
        label, made = ("Shakes", "kicks") if "kicks" in details else ("Moves made", "moves")
        this_step = now.last.evaluations if isinstance(now.last, TourStep) else 0
        return [
            ("… in this step", number(this_step)),
            ("Edges measured", number(details["edges_measured"])),
            (label, number(details[made])),
            ("Cities to check", f"{awake:,} of {size:,}"),
        ]

    def _switch(self, name: str) -> QAction:
        button, entry, tip, key = _SWITCHES[name]
        show = partial(self._show_layer, name)
        switch = self.add_toggle(name, f"Show {entry}", tip, key, show, button)
        switch.setChecked(getattr(self.model.layers, name))
        return switch

    def _show_layer(self, name: str) -> None:
        setattr(self.model.layers, name, self._switches[name].isChecked())
        self.refresh()

    def _edit_actions(self) -> list[QAction]:
        add, remove = "Add one where there is most room", "Remove the selected city"
        on, back = partial(self._select_along_tour, 1), partial(self._select_along_tour, -1)
        entries: list[tuple[str, str, str, Callable[[], object]]] = [
            ("&Add a city", f"{add}; or click the map", "A Ins", self._add_anywhere),
            ("Re&move the city", f"{remove}; or right-click one", "Del Backspace", self._delete),
            ("Select the &next city", "Go on along the tour; or click a city", "Ctrl+Right", on),
            ("Select the &previous city", "Go back along the tour", "Ctrl+Left", back),
        ]
        for key, direction in _DIRECTIONS.items():
            text, nudge = f"Move the city {key.lower()}", partial(self._nudge, QPointF(*direction))
            entries.append((text, "Move the selected city; or drag one", f"Alt+{key}", nudge))
        return [action(self, *entry) for entry in entries]

    def _add(self, point: Floats) -> None:
        if self.problem.size >= MAX_CITIES:
            self.narrate(f"A map holds up to {MAX_CITIES:,} cities: remove one first.")
            return
        self.edit("adding a city", *self.model.with_city(point))
        self.model.selection.select(None)

    def _add_anywhere(self) -> None:
        self._add(self.view.coordinates_at(self.view.emptiest_spot()))
        self.model.selection.select(self.problem.size - 1)
        self.view.reveal(self.problem.size - 1)

    def _remove(self, city: int) -> None:
        if self.problem.size == 1:
            self.narrate("A map needs one city at least: add another first.")
            return
        self.model.selection.select(None)
        self.edit(
            f"removing {menu_text(self.problem.called(city))}", *self.model.without_city(city)
        )

    def _delete(self) -> None:
        if (city := self._require_selection()) is not None:
            self._remove(city)

    def _move(self, city: int, point: Floats) -> None:
        text = f"moving {menu_text(self.problem.called(city))}"
        self.edit(text, self.model.solution, self.problem.with_city_at(city, point))

    def _nudge(self, direction: QPointF) -> None:
        if (city := self._require_selection()) is not None:
            target = self.view.pixel_of(city) + direction * self.view.fontMetrics().height()
            self._move(city, self.view.coordinates_at(target))

    def _preview_drag(self) -> None:
        cities, tour, drag = self.problem, self.model.solution, self.model.drag
        assert drag is not None
        if self.player.playing:
            self.player.pause()
        length = cities.with_city_at(*drag).length(tour)
        change = change_text(cities, length - cities.length(tour))
        verdict = f"With {cities.called(drag.city)} here, the tour is {change}."
        self.headline.set_lines(cities.cost_text(length).capitalize(), verdict, self.goal())
        self.narrate("Let go to leave the city here. Ctrl+Z then puts it back.")

    def _select(self, city: int) -> None:
        self.model.selection.select(city)
        self.view.reveal(city)
        name = self.problem.called(city)
        self.narrate(f"You have selected {name}. Alt and an arrow key move it; Delete removes it.")

    def _toggle_selection(self, city: int) -> None:
        if city == self.model.selection.selected:
            self.model.selection.select(None)
        else:
            self._select(city)

    def _select_along_tour(self, shift: int) -> None:
        city = self.model.selection.selected
        self._select(0 if city is None else self.model.along_tour(city, shift))

    def _require_selection(self) -> int | None:
        if self.model.selection.selected is None:
            self.narrate("Select a city first: click one, or press Ctrl+→.")
        return self.model.selection.selected
