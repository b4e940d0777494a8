"""The list of the window's pages. A page is imported and built when it is first needed."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Signal

from lopviz.api.kinds import KINDS
from lopviz.ui.page.tab import Tab
from lopviz.ui.widgets.search_files import SearchFiles

CLASSROOM = "Classroom"

_Import = Callable[[], Any]


class Page(NamedTuple):
    """An entry of the tab bars and of the Go menu."""

    title: str
    group: str
    """The entry of the main tab bar that it stands under."""
    tip: str
    import_class: _Import
    """Gives the page's subclass of `Tab`."""


PAGES: dict[str, Page] = {}


def _page(key: str, group: str, tip: str, title: str = "") -> Callable[[_Import], None]:
    """Register a page. One for a kind of problem bears that kind's title."""

    def register(import_class: _Import) -> None:
        PAGES[key] = Page(title or KINDS[key].title, group, tip, import_class)

    return register


@_page("ranking", "Ranking", "Rank by the fewest upsets")
def _ranking() -> type[Tab]:
    from lopviz.ui.ranking.tab import RankingTab

    return RankingTab


@_page("partition", "Partition", "Cut a DAG into ordered blocks")
def _partition() -> type[Tab]:
    from lopviz.ui.partition.tab import PartitionTab

    return PartitionTab


@_page("tsp", CLASSROOM, "A search among feasible solutions only")
def _tsp() -> type[Tab]:
    from lopviz.ui.classroom.tsp.tab import TspTab

    return TspTab


@_page("set-partition", CLASSROOM, "A search through infeasible solutions, with penalties")
def _set_partition() -> type[Tab]:
    from lopviz.ui.classroom.set_partition.tab import SetPartitionTab

    return SetPartitionTab


@_page("strip-packing", CLASSROOM, "A search among orders that are decoded into solutions")
def _strip_packing() -> type[Tab]:
    from lopviz.ui.classroom.strip_packing.tab import StripPackingTab

    return StripPackingTab


@_page("race", CLASSROOM, "Solvers side by side from one start", "Race")
def _race() -> type[Tab]:
    from lopviz.ui.classroom.race.tab import RaceTab

    return RaceTab


@_page("landscape", CLASSROOM, "Local optima of a ranking, and their basins", "Landscape")
def _landscape() -> type[Tab]:
    from lopviz.ui.classroom.landscape.tab import LandscapeTab

    return LandscapeTab


class Pages(QObject):
    """The tabs of one window. Indexing builds one, still empty; iterating gives those built."""

    built = Signal(Tab)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._built: dict[str, Tab] = {}
        self.search_files = SearchFiles(self)

    def __getitem__(self, key: str) -> Any:
        if key not in self._built:
            self._built[key] = tab = self.tab_class(key)()
            tab.pages = self
            tab.panel.solver.offer(self.search_files)
            self.built.emit(tab)
        return self._built[key]

    def __iter__(self) -> Iterator[Tab]:
        return iter(list(self._built.values()))

    def tab_class(self, key: str) -> Any:
        """Import a page's class, without building the page."""
        return PAGES[key].import_class()

    def problem_in(self, key: str) -> Any:
        """Give the problem on a page, or None if it has none yet."""
        return self._built[key].problem if key in self._built else None
