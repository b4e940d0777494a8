"""File > Export: the partition on show as CSV, JSON or DOT."""

import re
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QFileDialog, QMenu

from lopviz.errors import LopvizError
from lopviz.formats.writing import write_atomically
from lopviz.ui.actions import action
from lopviz.ui.partition.narration import overload_text
from lopviz.ui.task import Progress, Task
from lopviz.ui.text import show_error

if TYPE_CHECKING:
    from lopviz.ui.partition.tab import PartitionTab

_FORMATS = {
    "CSV": "A row for each vertex, with its block",
    "JSON": "The blocks, the cut and the block size",
    "DOT": "The graph for Graphviz, with a cluster for each block",
}
_NOT_DONE = "Nothing was exported."


def export_menu(tab: "PartitionTab") -> QMenu:
    """Make the submenu."""
    menu = QMenu("&Export", tab, toolTipsVisible=True)
    for name, tip in _FORMATS.items():
        keys = f"Ctrl+Shift+{name[0]}"
        menu.addAction(action(tab, f"As &{name}…", tip, keys, partial(_export, tab, name)))
    return menu


def _export(tab: "PartitionTab", name: str) -> None:
    from lopviz.formats.partition_export import EXPORTS

    problem, partition, ending = tab.problem, tab.board.whole, f".{name.lower()}"
    if problem.overfull(partition).any():
        cure = "press K for the best break points, and export again"
        show_error(tab, _NOT_DONE, f"In the partition on show, {overload_text(tab.board)}: {cure}.")
        return
    stem = re.sub(r"\W+", "-", problem.title).strip("-")[:60] or "graph"
    path, _ = QFileDialog.getSaveFileName(
        tab, "Export", f"{stem}-blocks{ending}", f"{name} (*{ending})"
    )
    if not path:
        return
    # The dialog has not asked whether a file with the ending may be replaced.
    if not Path(path).suffix and not Path(path + ending).exists():
        path += ending

    def write(_: Progress) -> None:
        write_atomically(path, EXPORTS[ending](problem, partition))

    def fail(error: LopvizError) -> None:
        show_error(tab, _NOT_DONE, str(error))

    Task(
        tab,
        f"Writing {Path(path).name}",
        write,
        lambda _: tab.narrate(f"Exported to {path}."),
        fail,
    )
