"""What the Ranking page knows of a result beyond its run, for reports and other exports."""

from dataclasses import replace

from lopviz.api.exporting.findings import Findings, Provenance
from lopviz.api.ranges import RankRanges
from lopviz.ui.importing.source import Origin
from lopviz.ui.ranking.model.view_model import RankingViewModel


def with_origin(findings: Findings, origin: Origin, *, own_start: bool) -> Findings:
    """Add where the data comes from."""
    provenance = Provenance(note=origin.note, edited=origin.edited, own_start=own_start)
    # Where the data is no longer that of a file, no reading options describe it.
    if not origin.edited and origin.source is not None and origin.source.path is not None:
        provenance = replace(provenance, path=origin.source.path, options=origin.options)
    return replace(findings, provenance=provenance)


def with_ranges(findings: Findings, model: RankingViewModel) -> Findings:
    """Add each item's range of places, if the order on show is among those that were counted."""
    ids, optima = model.page_problem.ids, model.optima
    ranges = None if optima is None else RankRanges.of(optima, ids, model.order)
    return replace(findings, ranges=ranges)
