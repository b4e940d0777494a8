"""The list of solvers: those of a registry, and then the user's own searches."""

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QComboBox, QSizePolicy

from lopviz.own_search import OwnSearch, is_own
from lopviz.solvers.registry import Registry
from lopviz.ui.widgets.actions import action
from lopviz.ui.widgets.search_files import SearchFiles
from lopviz.ui.widgets.text import wrapping_tooltip

_OWN_TIP = "Write a search in Python, and watch it run"


class SolverList(QComboBox):
    """A box of solvers. It keeps their names itself, since Qt would strip a search of its code."""

    switched = Signal()
    """The user has picked another solver."""
    files_changed = Signal()
    reloaded = Signal()
    """The file of the chosen search was saved with other text."""

    def __init__(self, registry: Registry) -> None:
        super().__init__(maxVisibleItems=20)
        self._registry = registry
        self._files: SearchFiles | None = None
        self._names: list[str] = []
        self.name = next(iter(registry.entries))
        """The chosen solver."""
        self.ask_for_own = action(self, "&Your own search…", _OWN_TIP, "", self._ask_for_own)
        self.setAccessibleName("Solver")
        self.setToolTip("The search method")
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.currentIndexChanged.connect(self._take_index)
        self.highlighted.connect(self._describe)
        self._fill()

    def offer(self, files: SearchFiles) -> None:
        """List the window's picked searches too, where the registry takes them."""
        self._files = files
        files.changed.connect(self._follow_files)
        self._fill()

    def set_registry(self, registry: Registry) -> None:
        """List the solvers of another kind of problem, without a signal."""
        self._registry, self.name = registry, next(iter(registry.entries))
        self._fill()

    def show_name(self, name: str) -> None:
        """Choose a solver, without a signal."""
        self.name = self.latest(name)
        self._fill()

    def latest(self, name: str) -> str:
        """Give a picked search as its file was last saved, and any other solver as it is."""
        if self._files is None or not isinstance(name, OwnSearch):
            return name
        return next((one for one in self._files.searches if one.path == name.path), name)

    def choose(self, name: str) -> None:
        """Choose a solver as the user would."""
        if name != self.name:
            self.show_name(name)
            self.switched.emit()

    def _fill(self) -> None:
        entries = self._registry.entries
        files = self._files if self._registry.takes_own else None
        names = [*entries, *(files.searches if files else ())]
        names += [self.name] * (self.name not in names)
        with QSignalBlocker(self):
            if (names, self.count()) != (self._names, len(names) + bool(files)):
                self._names = names
                self.clear()
                for name in names:
                    self.addItem(_label(self._registry, name), str(name))
                if files:
                    self.addItem(self.ask_for_own.text().replace("&", ""), "")
                self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 24)
            self.setCurrentIndex(names.index(self.name))
        self.ask_for_own.setVisible(bool(files))

    def _take_index(self, index: int) -> None:
        if index < len(self._names):
            self.choose(self._names[index])
        else:
            self._fill()
            self._ask_for_own()

    def _ask_for_own(self) -> None:
        if self._files is not None:
            self._files.ask(self.window(), self.choose)

    def _follow_files(self) -> None:
        before = self.name
        self.show_name(before)
        self.files_changed.emit()
        if self.name != before:
            self.reloaded.emit()

    def _describe(self, index: int) -> None:
        # Only now, as describing every solver up front would import them all.
        tip = _OWN_TIP
        if index < len(self._names):
            name = self._names[index]
            tip = name.path if isinstance(name, OwnSearch) else self._registry.find(name).summary
        self.setItemData(index, wrapping_tooltip(tip), Qt.ItemDataRole.ToolTipRole)


def _label(registry: Registry, name: str) -> str:
    if is_own(name):
        return str(name) if isinstance(name, OwnSearch) else f"{name} (not picked)"
    return f"{registry.entries[name].title} ({name})"
