"""The verdict beside a page's result: what is on show, and what is known about its cost."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import Enum

from lopviz.ui.page.knowledge import Knowledge
from lopviz.ui.playback.frame import Frame
from lopviz.words import number

_DECIMALS = 9
"""A difference of costs is rounded to these, which drops the noise of binary fractions."""


class Verdict(Enum):
    """What a solution is, with the usual words. The first that holds is the one."""

    PROVEN = "Proven: no {noun} does better."
    PROVEN_WHEN_SAVED = "This was proven the best when it was saved."
    OWN = "This is your {noun}."
    GIVEN = "The search will start from this {noun}."
    START = "The search starts from this {noun}."
    NOT_BEST = "The search is trying this {noun}."
    LOCAL_OPTIMUM = "This is a local optimum: no single move ({neighbourhood}) improves it."
    OUT_OF_TIME = "Time ran out after {seconds} s, without a proof."
    BEST_FOUND = "The search has ended on this {noun}."
    BEST_SO_FAR = "This is the best {noun} of the search so far."


@dataclass(frozen=True)
class Standing:
    """The cost on show, set against its run and against all that is known of the problem."""

    cost: float
    frame: Frame
    known: Knowledge
    own_start: bool = False
    """Whether the run starts from a solution that the user made."""
    out_of_time: bool = False
    given_start: bool = False
    """Whether it starts from one that a lesson chose."""

    @property
    def verdict(self) -> Verdict:
        """What the solution is."""
        now, saved = self.frame.snapshot, self.frame.saved
        if self.known.proven and self.cost == self.known.best_cost:
            return Verdict.PROVEN
        if saved is not None and saved.moment.proven and self.cost == saved.moment.best_cost:
            return Verdict.PROVEN_WHEN_SAVED
        if now is None or not now.steps:
            if self.given_start:
                return Verdict.GIVEN
            return Verdict.OWN if self.own_start else Verdict.START
        if self.cost != now.best_cost:
            return Verdict.NOT_BEST
        if now.details.get("local_optimum"):
            return Verdict.LOCAL_OPTIMUM
        if self.out_of_time:
            return Verdict.OUT_OF_TIME
        return Verdict.BEST_FOUND if now.finished else Verdict.BEST_SO_FAR

    @property
    def excess(self) -> float:
        """How far the cost is above that of the best known solution."""
        return round(self.cost - self.known.best_cost, _DECIMALS)

    @property
    def better(self) -> str:
        """What to call the best known solution if it beats the one on show, and else nothing."""
        if self.excess <= 0:
            return ""
        return "The proven best" if self.known.proven else "The best found"

    def text(
        self,
        noun: str,
        wording: Mapping[Verdict, str] | None = None,
        format_cost: Callable[[float], str] = number,
    ) -> str:
        """Write one or two sentences. `wording` has the verdicts that a page says its own way."""
        first = self.verdict_text(noun, wording)
        if self.verdict in (Verdict.PROVEN, Verdict.PROVEN_WHEN_SAVED):
            return first
        return f"{first} {self.comparison(format_cost)}".strip()

    def verdict_text(self, noun: str, wording: Mapping[Verdict, str] | None = None) -> str:
        """Write the verdict alone."""
        verdict, now = self.verdict, self.frame.snapshot
        words = (wording or {}).get(verdict, verdict.value)
        return words.format(
            noun=noun,
            neighbourhood=None if now is None else now.details.get("local_optimum"),
            seconds=number(round(self.frame.seconds)),
        )

    def comparison(self, format_cost: Callable[[float], str] = number) -> str:
        """Give the cost of a better solution that is known, or else how low the best could be."""
        known = self.known
        if self.better:
            best, less = format_cost(known.best_cost), format_cost(self.excess)
            return f"{self.better} is {best}, which is {less} less."
        if known.bound is not None and 0 < known.bound < self.cost:
            low, high = format_cost(known.bound), format_cost(self.cost)
            return f"The least possible is between {low} and {high}."
        return ""
