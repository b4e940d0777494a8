"""What a tab has on show, as the findings that tables and reports are made from."""

import math
from typing import Any

from lopviz.api.exporting.catalogue import Export
from lopviz.api.exporting.findings import Findings, Provenance
from lopviz.api.ranges import RankRanges
from lopviz.errors import LopvizError
from lopviz.formats.options import ReadOptions
from lopviz.solvers.snapshot import Snapshot
from lopviz.ui.tab import Tab


def findings_on(tab: Tab, export: Export) -> Findings:
    """Collect what an export needs, or say why that cannot be done now."""
    frame = tab.player.frame
    export.check(tab.problem)
    if frame.snapshot is None or frame.trace is None:
        raise LopvizError(frame.error)
    if tab.key == "partition" and export.name != "trace":
        _check_loads(tab)
    now, ranges, provenance = frame.snapshot, None, Provenance()
    solution = _solution_on(tab, now)
    if tab.key == "ranking":
        ranges, provenance = _ranges_on(tab), _provenance_on(tab)
    choice, seconds = tab.panel.choice(), frame.seconds
    return Findings(tab.problem, solution, choice, now, frame.trace, seconds, provenance, ranges)


def _solution_on(tab: Any, now: Snapshot[Any]) -> Any:
    if tab.key == "ranking":
        return tab.board.order
    if tab.key == "partition":
        return tab.board.whole
    shows_best = (tab.show_best.isChecked() or now.finished) and math.isfinite(now.best_cost)
    return now.best if shows_best else now.current


def _check_loads(tab: Any) -> None:
    from lopviz.ui.partition.narration import overload_text

    if tab.problem.overfull(tab.board.whole).any():
        cure = "press K for the best break points, and export again"
        raise LopvizError(f"In the partition on show, {overload_text(tab.board)}: {cure}.")


def _ranges_on(tab: Any) -> RankRanges | None:
    optima = tab.board.optima
    return None if optima is None else RankRanges.of(optima, tab.problem.names, tab.board.order)


def _provenance_on(tab: Any) -> Provenance:
    origin = tab.opener.changes.origin
    if origin.edited or origin.source is None or origin.source.path is None:
        path, options = None, ReadOptions()  # A saved file takes no reading options.
    else:
        path, options = origin.source.path, origin.options
    return Provenance(path, options, origin.note, origin.edited, own_start=tab.start is not None)
