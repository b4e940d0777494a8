"""The keys and the sentences that say how to read the digraph, and what it leaves out."""

import numpy as np

from lopviz.ui.charts.legend import Key
from lopviz.ui.ranking.model.excerpt import ArcKind, Excerpt
from lopviz.ui.ranking.model.raster import Totals
from lopviz.ui.ranking.model.view_model import RankingViewModel
from lopviz.words import counted

_ARROW_KEYS = {
    ArcKind.UPSET: Key("━", "upset", "upset"),
    ArcKind.SPLIT: Key("━", "split", "upset, but each beat the other"),
    ArcKind.AGREES: Key("━", "agree", "agrees with the order"),
}
_BADGE_KEYS = {
    "✓ ": Key("✓", "ink", "placed"),
    "» ": Key("»", "ink", "placed at once, with no choice"),
    "": Key("▯", "muted", "still to place"),
}


def explain_arrows(
    model: RankingViewModel,
    excerpt: Excerpt,
    of_selection: bool,
    owners: tuple[int, ...],
    on_circle: bool,
) -> tuple[list[Key], list[str]]:
    """Explain a picture of named items: those at some places, or those round a selection."""
    items, arrows, left_out = excerpt
    keys = [key for kind, key in _ARROW_KEYS.items() if (arrows.kinds == kind).any()]
    if model.node is not None:
        badges = {model.badge(item) for item in items.tolist()}
        return keys + [key for badge, key in _BADGE_KEYS.items() if badge in badges], []
    notes = []
    if keys:
        uneven = bool(np.ptp(arrows.weights))
        notes.append("Arrows run from winner to loser." + " Bolder is more." * uneven)
    if len(owners) == 1:
        met = counted(len(items) - 1 + left_out, "opponent")
        part = f"{len(items) - 1} of the {met}" if left_out else f"the {met}"
        notes.append(f"Only {part} of {model.problem.names[owners[0]]}. Press Esc for all places.")
    elif of_selection:
        notes.append(f"Only what is marked{f', less {left_out:,} more' * bool(left_out)}.")
    elif len(items) < model.problem.size:
        first, last = (model.positions[items[[0, -1]]] + 1).tolist()
        notes.append(f"Only results among places {first:,}–{last:,}. Drag for others.")
    elif on_circle and keys:
        notes.append("The order runs clockwise from the top.")
    return keys, notes


def explain_ribbons(
    model: RankingViewModel, totals: Totals, on_circle: bool
) -> tuple[list[Key], list[str]]:
    """Explain a picture of bands."""
    shown = (ArcKind.UPSET, totals.upsets), (ArcKind.AGREES, totals.agreeing)
    keys = [_ARROW_KEYS[kind]._replace(symbol="■") for kind, sums in shown if (sums > 0).any()]
    bands, notes = totals.rows, []
    what = "number" if model.problem.counts_upsets else "weight"
    source = ", from a sample" * totals.sampled
    notes.append(f"A ribbon’s width is the {what} of wins from band to band{source}.")
    if bands.stop - bands.start < model.problem.size:
        notes.append(f"Only places {bands.start + 1:,}–{bands.stop:,}. Double-click for all.")
    notes.append(f"Click a band for {'the circle' if on_circle else 'names'}.")
    return keys, notes
