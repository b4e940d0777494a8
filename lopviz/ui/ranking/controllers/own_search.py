"""Tells what keeps a user's own search from going on, in place of what its step would say."""

from html import escape
from typing import NamedTuple

from lopviz.own_search import OwnSearch, is_own
from lopviz.solvers.ordering.own.steps import OwnSnapshot
from lopviz.ui.playback.frame import Frame
from lopviz.ui.ranking.views.step_view import StepView
from lopviz.ui.widgets.answer_bar import Headline
from lopviz.words import sentence


class Trouble(NamedTuple):
    """What is amiss with a search."""

    verdict: str
    cause: str
    advice: str
    line: int | None = None
    """Counted from 0."""


def trouble_of(solver: str, frame: Frame) -> Trouble | None:
    """Word a mistake, a step that does not end, or a search that has yet to be picked."""
    now = frame.snapshot
    if is_own(solver) and not isinstance(solver, OwnSearch):
        return Trouble(
            f"This is the saved result of {solver}." if frame.saved else f"{solver} is not picked.",
            "Opening a file never runs a search.",
            f"To go on, choose “Your own search…” in the Run menu, and pick {solver}.",
        )
    if not isinstance(now, OwnSnapshot) or not (found := now.mistake or now.overdue):
        return None
    place = f"Line {found.line} of {solver}" if found.line else str(solver)
    return Trouble(
        f"{place} has a mistake." if now.mistake else f"{solver} has not ended its step.",
        f"Line {found.line}: {found.text}." if found.line else sentence(found.text),
        "Mend the file and save it, and the search starts again.",
        found.line - 1 if found.line else None,
    )


def show_trouble(trouble: Trouble | None, headline: Headline, view: StepView) -> None:
    """Put it into the answer bar and beside the source, or with None take its mark away."""
    view.code.mark_fault(trouble and trouble.line)
    if trouble is not None:
        headline.set_lines(headline.total, trouble.verdict, trouble.advice)
        view.left_text.write(escape(trouble.cause))
        view.present("Your search", view.left_text, view.code)
