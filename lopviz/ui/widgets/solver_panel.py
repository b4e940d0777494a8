"""Choosing a solver, its parameters and the seed."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, cast

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QWidget

from lopviz.scene import Choice
from lopviz.settings import Settings, Value
from lopviz.solvers.registry import Registry
from lopviz.ui.widgets.layouts import stack
from lopviz.ui.widgets.parameter_form import IntegerBox, ParameterForm, add_field, compact_form
from lopviz.ui.widgets.solver_list import SolverList
from lopviz.ui.widgets.text import plain_label

if TYPE_CHECKING:
    from lopviz.solvers.contract import Solver


class _NotLoaded:
    """A stand-in for the first solver, whose import would delay the window's opening."""

    summary = stage_name = ""
    pseudocode = series = ()
    Parameters = Settings


class SolverPanel(QWidget):
    """The form for a solver and a seed. Each solver keeps its parameters while another is shown.

    Without `seed_row`, the owner gives the `seed` box a place of its own.
    """

    chosen = Signal()
    switched = Signal()
    """The user has picked another solver from the list. `chosen` follows."""
    entered = Signal()
    """The user is done typing a number, so the keys can go back to the transport."""

    def __init__(self, registry: Registry, *, seed_row: bool = True) -> None:
        super().__init__()
        self._registry = registry
        self._loaded = False
        self._remembered: dict[str, Mapping[str, Value]] = {}
        self.solver = SolverList(registry)
        self.solver.switched.connect(self._switch)
        self.solver.reloaded.connect(self.chosen)
        self.seed = IntegerBox(maximum=2**31 - 1)
        self.seed.setKeyboardTracking(False)
        self.seed.valueChanged.connect(self.chosen)
        self.form = ParameterForm()
        self.form.edited.connect(self._edit)
        self._stand_in = plain_label(wrap=True)
        self._summary = plain_label(muted=True, wrap=True)
        rows, self._settings = compact_form(), QWidget()
        if seed_row:
            add_field(rows, "Seed", "The same seed repeats the same run", self.seed)
        stack(self._settings, rows, self.form, spacing=4)
        heading = plain_label("Solver", bold=True)
        stack(self, heading, self.solver, self._stand_in, self._summary, self._settings, spacing=4)
        self._stand_in.hide()
        self._show_form()

    @property
    def solver_class(self) -> "type[Solver[Any, Any]]":
        """The chosen solver."""
        return self._registry.find(self.solver.name) if self._loaded else cast(Any, _NotLoaded)

    def load_solver(self) -> None:
        """Show the chosen solver's form, if that has been put off so far."""
        if not self._loaded:
            self._loaded = True
            self._show_form()

    def set_registry(self, registry: Registry) -> None:
        """List the solvers of another kind of problem, without a signal. `show_choice` follows."""
        if registry is not self._registry:
            self._registry, self._remembered = registry, {}
            self.solver.set_registry(registry)

    def choose(self, name: str) -> None:
        """Pick a solver from the list, as the user would."""
        self.solver.choose(name)

    def show_settings(self, shown: bool) -> None:
        """Show the seed and the solver's parameters, or the choice of solver alone."""
        self._settings.setVisible(shown)

    def show_stand_in(self, title: str) -> None:
        """Say that the run on show is by another solver, or with no title that it is not."""
        self._stand_in.setText(f"Find best used the solver “{title}”. Play runs yours.")
        self._stand_in.setVisible(bool(title))

    def choice(self) -> Choice:
        """Give what the panel shows."""
        return Choice(self.solver.name, self.form.values(), self.seed.value())

    def show_choice(self, choice: Choice) -> None:
        """Set the panel, without a signal."""
        self._remembered[choice.solver], self._loaded = choice.parameters, True
        self.solver.show_name(choice.solver)
        with QSignalBlocker(self.seed):
            self.seed.setValue(choice.seed)
        self._show_form()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        # A number box passes on Enter once it has taken its value.
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.entered.emit()
        else:
            event.ignore()

    def _show_form(self) -> None:
        solver = self.solver_class
        self._summary.setText(solver.summary)
        self.form.build(solver.Parameters, self._remembered.get(self.solver.name, {}))

    def _switch(self) -> None:
        self._loaded = True
        self._show_form()
        self.switched.emit()
        self.chosen.emit()

    def _edit(self) -> None:
        self._remembered[self.solver.name] = self.form.values()
        self.chosen.emit()
