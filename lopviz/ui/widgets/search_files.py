"""The files of searches that the user has picked. No other file is ever run by the window."""

from collections.abc import Callable
from functools import partial
from importlib.resources import files
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QFileDialog, QWidget

from lopviz.errors import LopvizError
from lopviz.formats.core.writing import write_atomically
from lopviz.own_search import OwnSearch
from lopviz.ui.widgets.prompts import Button, ask
from lopviz.ui.widgets.text import show_error

_POLL_MILLISECONDS = 200
_FILTER = "Python files (*.py)"
_ABOUT = (
    "A search is a few lines of Python, which you edit in any editor. "
    "lopviz starts it again each time that you save it.\n\n"
    "The file runs as a program, with your rights. Pick only one that you trust."
)

Picked = Callable[[OwnSearch], object]


def template() -> bytes:
    """Give the commented file that a student starts from."""
    return (files("lopviz.resources") / "my_search.py.txt").read_bytes()


class SearchFiles(QObject):
    """The picked files of one window, each as it was last saved.

    They are polled: a watcher loses a file that is saved by renaming, and misses network drives.
    """

    changed = Signal()
    """A file was picked, or saved with other text."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._searches: dict[str, OwnSearch] = {}
        self._stamps: dict[str, object] = {}
        self._unread: set[str] = set()
        self._askers: dict[str, QWidget] = {}
        self.last: OwnSearch | None = None
        """The one that was last picked or saved."""
        self._timer = QTimer(self, interval=_POLL_MILLISECONDS)
        self._timer.timeout.connect(self._poll)

    @property
    def searches(self) -> list[OwnSearch]:
        """All of them, in the order in which they were first picked."""
        return list(self._searches.values())

    def ask(self, parent: QWidget, then: Picked) -> None:
        """Let the user start from the template or pick a file."""
        answers = {
            Button.Save: partial(self._ask_for_new, parent, then),
            Button.Open: partial(self._ask_for_existing, parent, then),
        }
        labels = {Button.Save: "Start from a template…", Button.Open: "Pick a file…"}
        ask(parent, "Write your own search", _ABOUT, answers, labels)

    def _ask_for_new(self, parent: QWidget, then: Picked) -> None:
        proposal = str(self._folder() / "my_search.py")
        if typed := QFileDialog.getSaveFileName(parent, "Save your search", proposal, _FILTER)[0]:
            path = typed if typed.lower().endswith(".py") else f"{typed}.py"
            if path != typed and Path(path).exists():  # The dialog has not asked about this one.
                why = f"{Path(path).name} is there already: choose another name, or pick that file."
                show_error(parent, "Nothing was written.", why)
            else:
                self._pick(parent, path, then, template())

    def _ask_for_existing(self, parent: QWidget, then: Picked) -> None:
        folder = str(self._folder())
        if path := QFileDialog.getOpenFileName(parent, "Run your search", folder, _FILTER)[0]:
            self._pick(parent, path, then)

    def _folder(self) -> Path:
        return Path.home() if self.last is None else Path(self.last.path).parent

    def _pick(self, parent: QWidget, path: str, then: Picked, content: bytes = b"") -> None:
        try:
            if content:
                write_atomically(path, content)
            stamp, search = _stamp(path), _read(path)
        except LopvizError as error:
            show_error(parent, "That search could not be opened.", error.message)
            return
        self._stamps[search.path], self._askers[search.path] = stamp, parent
        self._timer.start()
        self._keep(search)
        then(search)

    def _keep(self, search: OwnSearch) -> None:
        self._searches[search.path] = self.last = search
        self.changed.emit()

    def _poll(self) -> None:
        """Read a changed file only once it has stood still, as it may be half written."""
        for path, before in list(self._stamps.items()):
            self._stamps[path] = stamp = _stamp(path)
            if stamp != before:
                self._unread.add(path)
            elif path in self._unread and stamp is not None:
                self._unread.remove(path)
                self._reload(path)

    def _reload(self, path: str) -> None:
        try:
            search = _read(path)
        except LopvizError as error:
            show_error(self._askers[path], "Your search stays as it was before.", error.message)
            return
        if search != self._searches[path]:
            self._keep(search)


def _read(path: str) -> OwnSearch:
    """Name it without its folder, which would else go into saved files and reports."""
    name = Path(path).name
    return OwnSearch.read(path, name if name.lower().endswith(".py") else f"{name}.py")


def _stamp(path: str) -> object:
    try:
        status = Path(path).stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino
