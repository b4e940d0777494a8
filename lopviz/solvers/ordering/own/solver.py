"""The solver that plays back what a user's search does."""

import math
from dataclasses import replace
from functools import lru_cache
from time import monotonic
from typing import Any, ClassVar, Self

import numpy as np

from lopviz.errors import InputError
from lopviz.own_search import OwnSearch
from lopviz.problems.arrays import Floats, Ints, frozen
from lopviz.problems.ranking import RankingProblem
from lopviz.solvers.contract import Checkpoint, Solver, State
from lopviz.solvers.ordering.base import checked_start
from lopviz.solvers.ordering.own.costing import CostedOrder, costed_order, rearrange
from lopviz.solvers.ordering.own.hosts import file_of
from lopviz.solvers.ordering.own.messages import Event, Job, Kind
from lopviz.solvers.ordering.own.mistakes import Mistake
from lopviz.solvers.ordering.own.recording import Recording
from lopviz.solvers.ordering.own.steps import OwnSnapshot, OwnStep
from lopviz.solvers.ordering.steps import Candidate
from lopviz.solvers.running.run import SLICE_SECONDS
from lopviz.solvers.snapshot import Outcome, Until
from lopviz.solvers.stopping import DEFAULT_SECONDS, Budget
from lopviz.solvers.tally import Log, end_step, integers, new_log

_LOADING_SECONDS = 1.0
"""`prepare` waits so long for a file to load. Any more is part of its first step."""
_OVERDUE_SECONDS = 0.4
_MOST_CHARTED = 300
"""With more items, a step tells of its own position alone."""
_MOVED, _WEIGHED = int(Kind.MOVED), int(Kind.WEIGHED)
_CURSOR = ("batch", "event", "counted")
"""The next event to play, and the evaluations up to there."""
_STEP = ("source", "target", "swap", "moves", "weighed", "spent", "open")
"""Of the last step. It is `open` while only some of its events have been played."""


class OwnSolver(Solver[RankingProblem, Ints]):
    """A user's search. It has no bound, and so never claims a proof."""

    search: ClassVar[OwnSearch | None]
    """None for a search of which only the name is known, as from a saved file. It takes no step."""
    runs_elsewhere = True

    def _begin(self, start: Ints | None) -> None:
        problem = self.problem
        start = problem.random_order(self.seed) if start is None else checked_start(problem, start)
        self._start = start
        self._order, self._best = start.astype(np.int32), start.astype(np.int32)
        self.units = problem.units
        self.log = new_log(problem.cost_in_units(start), **integers(*_CURSOR, *_STEP))
        self.tally["finished"] = self.search is None or problem.size < 2
        self._recording = Recording(self.search or OwnSearch())
        self._budget = Budget()
        self._batch: tuple[int, tuple[Event, ...]] = -1, ()
        self._waited = 0.0
        self._charted: CostedOrder | None = None

    def twin(self) -> Self:
        """Share the recording, so that the user's code runs once and both show the same run."""
        twin = type(self)(self.problem, self.parameters, self.seed, self._start)
        twin._recording = self._recording
        return twin

    def plan(self, budget: Budget, threads: int) -> None:
        self._budget = budget

    def prepare(self) -> None:
        recording, deadline = self._recording, monotonic() + _LOADING_SECONDS
        if self.search is None or recording.started:
            return
        self._launch()
        while not (recording.loaded or recording.ended) and monotonic() < deadline:
            recording.listen(deadline)
        if recording.ended and not recording.batches:
            self.tally["finished"] = True

    def ready(self) -> bool:
        """Wait for Python to start, which is no time of the search's."""
        recording = self._recording
        if recording.started and not recording.begun:
            recording.listen(monotonic() + SLICE_SECONDS)
        return recording.begun or not recording.started

    def close(self) -> None:
        self._recording.close()

    @property
    def failure(self) -> InputError | None:
        if self.search is None:
            return InputError(
                f"{self.name} has not been run, as only a file that you pick yourself ever is: "
                "choose “Your own search…” to pick it"
            )
        mistake = self._recording.mistake if self.finished else None
        return mistake and InputError(self._placed(mistake))

    def snapshot(self) -> OwnSnapshot:
        plain = super().snapshot()
        plain = replace(plain, best_step=min(plain.best_step, plain.steps))
        mistake = self._recording.mistake if self.finished else None
        return OwnSnapshot(**vars(plain), mistake=mistake, overdue=self._overdue())

    def checkpoint(self, max_bytes: int) -> Checkpoint | None:
        self._recording.keep = True
        return None if self.tally["open"] else super().checkpoint(max_bytes)

    def restore(self, checkpoint: Checkpoint) -> None:
        super().restore(checkpoint)
        self._waited = 0.0

    def _launch(self) -> None:
        budget, cost = self._budget, self.problem.cost_in_units(self._start)
        costed = costed_order(self.problem, self._start)
        job = Job(costed, cost, self.units, self.seed, budget.evaluations)
        # A time limit ends a step that never would. Without one, something else has to.
        self._recording.start(job, DEFAULT_SECONDS if budget.seconds == math.inf else math.inf)

    def _advance(self, steps: int, until: int) -> None:
        """Play whole steps. Only while not one is to be had, play a part of the next."""
        recording, tally, before = self._recording, self.tally, self.steps
        if not recording.started:
            self._launch()
        began = monotonic()
        while self.steps < before + steps and not self.finished:
            if tally["batch"] < recording.batches:
                if self._play(before + steps, until):
                    break
            elif recording.ended:
                self._finish()
            else:
                recording.listen(began + SLICE_SECONDS, before + steps - self.steps)
            # A step whose first moves were played gets a second slice to come to its end.
            if monotonic() > began + SLICE_SECONDS * (2 if tally["open"] else 1):
                break
        self._waited = 0.0 if self.steps > before else self._waited + monotonic() - began
        if self._overdue() and tally["batch"] == recording.batches:
            tally["evaluations"] = max(tally["evaluations"], recording.evaluations)

    def _play(self, goal: int, until: int) -> bool:
        """Play the rest of a batch, up to a step. Tell whether an event in `until` ended that."""
        tally = self.tally
        if self._batch[0] != tally["batch"]:
            self._batch = int(tally["batch"]), self._recording.batch(int(tally["batch"]))
        events, at, stop = self._batch[1], int(tally["event"]), False
        while at < len(events) and tally["step"] < goal and not stop:
            at = self._skip_idle_steps(events, at, goal)
            stop = self._apply(events[at]) and self.just_had(Until(until))
            at += 1
        tally["batch"] += at // len(events)
        tally["event"] = at % len(events)
        return stop

    def _skip_idle_steps(self, events: tuple[Event, ...], at: int, goal: int) -> int:
        """Only count the steps without a move that nobody will look at. They are most."""
        tally, first = self.tally, at
        if tally["open"]:
            return at
        last = min(len(events), at + min(goal, int(tally["next_sample"])) - self.steps) - 1
        while at < last and events[at][0] != _MOVED:
            at += 1
        if at > first:
            tally["step"] += at - first
            tally["counted"] += sum(event[-1] for event in events[first:at])
        return at

    def _apply(self, event: Event) -> bool:
        """Play an event. Tell whether it ended a step."""
        kind, source, target, swap, delta, line, evaluations = event
        tally = self.tally
        if not tally["open"]:
            tally["moves"] = tally["spent"] = tally["delta"] = 0
        tally["spent"] += evaluations
        tally["counted"] += evaluations
        tally["evaluations"], tally["open"] = tally["counted"], kind == _MOVED
        if kind == _MOVED or not tally["moves"]:
            tally["source"], tally["target"], tally["swap"] = source, target, swap
            tally["line"], tally["weighed"] = line - 1, kind == _WEIGHED
            tally["delta"] += delta
        if kind == _MOVED:
            rearrange(self._order, source, target, bool(swap))
            tally["moves"] += 1
            tally["cost"] += delta
            if tally["cost"] < tally["best"]:
                tally["best"], tally["best_step"] = tally["cost"], tally["step"] + 1
                self._best[:] = self._order
            return False
        self._end_step()
        return True

    def _end_step(self) -> None:
        """Run the kernels' own `end_step` as plain Python, which spares compiling it."""
        if self.tally["step"] + 1 < self.tally["next_sample"] and not self.finished:
            self.tally["step"] += 1
        else:
            records = (array.view(np.recarray) for array in self.log)
            getattr(end_step, "py_func", end_step)(Log(*records), 0)

    def _finish(self) -> None:
        """End the run. A step that was cut off counts, since its moves do."""
        tally = self.tally
        tally["finished"] = True
        if tally["open"]:
            self._apply((Kind.YIELDED, 0, 0, 0, 0, 0, 0))
        elif self.log.samples["step"][tally["samples"] - 1] < tally["step"]:
            tally["step"] -= 1  # The last step was not known to be the last, and has no sample.
            self._end_step()

    def _state(self) -> State:
        return self._order, self._best

    def _solutions(self) -> tuple[Ints, Ints]:
        return frozen(self._order.copy()), frozen(self._best.copy())

    def _last_step(self) -> OwnStep:
        tally = self.tally
        _, line, delta = self._verdict()
        moves, swap = int(tally["moves"]), bool(tally["swap"])
        spent = int(tally["spent"])
        if not (moves or tally["weighed"]):
            return OwnStep(Outcome.NEUTRAL, line, delta, (), evaluations=spent)
        source, target, before = int(tally["source"]), int(tally["target"]), self._order.copy()
        outcome = Outcome.BETTER if delta < 0 else Outcome.ACCEPTED
        if moves:
            rearrange(before, target, source, swap)
            outcome = Outcome.NEW_BEST if tally["best_step"] >= self.steps else outcome
        candidate = Candidate(int(before[source]), source, target, self._deltas(before))
        return OwnStep(
            outcome if moves else Outcome.REJECTED,
            line,
            delta,
            (candidate,),
            "swap" if swap else "insert",
            int(before[target]) if swap else None,
            moves=moves,
            evaluations=spent,
        )

    def _deltas(self, order: Ints) -> Floats:
        """Give the change in cost at each position, for the item of the last step."""
        tally, size = self.tally, len(order)
        if self._charted is None:
            self._charted = costed_order(self.problem, order)
        self._charted.set_order(order)
        source, swap, deltas = int(tally["source"]), bool(tally["swap"]), np.full(size, np.nan)
        for target in range(size) if size <= _MOST_CHARTED else (source, int(tally["target"])):
            deltas[target] = self._charted.delta(source, target, swap) / self.units.scale
        return frozen(deltas)

    def _overdue(self) -> Mistake | None:
        is_late = self._waited >= _OVERDUE_SECONDS and not self.finished
        return self._recording.overdue(self._waited) if is_late else None

    def _details(self) -> dict[str, Any]:
        overdue = self._overdue()
        late = {"warning": self._placed(overdue)} if overdue else {}
        return {"evaluations": int(self.tally["evaluations"]), **late}

    def _placed(self, mistake: Mistake) -> str:
        search = self.search
        return mistake.at(file_of(search) if search and search.function else self.name)


@lru_cache(maxsize=8, typed=True)
def solver_for(name: str) -> type[OwnSolver]:
    """Make the solver of a user's search. A plain name gives one that runs nothing."""
    search = name if isinstance(name, OwnSearch) else None
    about = "Edit it in any editor: it starts again when you save it."
    about = about if search else "It runs only once you have picked its file."
    attributes = {
        "name": str(name),
        "summary": f"Your own search. {about}",
        "pseudocode": search.lines if search else (),
        "search": search,
    }
    return type(OwnSolver.__name__, (OwnSolver,), attributes)
