"""What a tab has on show, as the findings that tables and reports are made from."""

from lopviz.api.exporting.catalogue import Export
from lopviz.api.exporting.findings import Findings
from lopviz.errors import LopvizError
from lopviz.ui.page.tab import Tab


def findings_on(tab: Tab, export: Export) -> Findings:
    """Collect what an export needs, or say why that cannot be done now."""
    frame = tab.player.frame
    export.check(tab.problem)
    if frame.snapshot is None or frame.trace is None:
        raise LopvizError(frame.error)
    now = frame.snapshot
    solution = now.current if export.name == "trace" else tab.solution_to_export(now)
    choice, seconds = tab.choice, frame.seconds
    return tab.annotate(
        Findings(tab.problem, solution, choice, now, frame.trace, seconds), export.name
    )
