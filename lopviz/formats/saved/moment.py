"""What a run showed. Solutions are checked, and their costs worked out afresh."""

import math
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from lopviz.formats.saved.archive import Packer, Unpacker
from lopviz.formats.saved.codec import Codec
from lopviz.formats.saved.fields import Fields, require
from lopviz.scene import Moment

_PLAIN = (
    *("cost", "best_cost", "best_step", "bound", "proven", "evaluations", "stage", "finished"),
    *("details", "furthest", "seconds", "stage_ends"),
)
_ROUNDING = 1e-6
"""How far a solver's cost, counted in whole units, may lie from the real one."""
_LARGEST = 1e200


def write_moment(moment: Moment, codec: Codec[Any, Any], packer: Packer) -> dict[str, Any]:
    """Add the members under `run/` and `trace/`, and give the manifest's `run`."""
    codec.write_solution(moment.current, "run/current", packer)
    codec.write_solution(moment.best, "run/best", packer)
    for name, column in moment.trace.items():
        packer.add_array(f"trace/{name}.npy", column)
    for number, column in enumerate(moment.series.values()):
        packer.add_array(f"trace/series-{number}.npy", column)
    return {key: getattr(moment, key) for key in _PLAIN} | {"series": list(moment.series)}


def read_moment(
    run: Fields, step: int, problem: Any, codec: Codec[Any, Any], unpacker: Unpacker
) -> Moment:
    """Read what `write_moment` wrote."""
    furthest, seconds = run.count("furthest"), run.number("seconds")
    require(step <= furthest and seconds >= 0, "run.furthest or run.seconds is too small")
    trace = _trace(unpacker, furthest)
    stored = Moment(
        step=step,
        current=codec.read_solution(problem, "run/current", unpacker),
        cost=run.number("cost"),
        best=codec.read_solution(problem, "run/best", unpacker),
        best_cost=run.number("best_cost") if run.has("best_cost") else math.inf,
        best_step=run.count("best_step", step),
        bound=run.number("bound") if run.has("bound") else None,
        proven=run.of_type("proven", bool),
        evaluations=run.count("evaluations"),
        stage=run.count("stage"),
        finished=run.of_type("finished", bool),
        details=run.of_type("details", dict),
        furthest=furthest,
        seconds=seconds,
        stage_ends=_stage_ends(run, furthest),
        trace=trace,
        series=_series(run, unpacker, len(trace["steps"])),
    )
    return _recomputed(stored, problem, codec)


def _recomputed(stored: Moment, problem: Any, codec: Codec[Any, Any]) -> Moment:
    """Put the real costs in. A bound or a proof that does not fit them is dropped."""
    real, real_best = codec.cost(problem, stored.current), codec.cost(problem, stored.best)
    # A solution that is not feasible has only the cost that its solver's penalties gave it.
    cost = stored.cost if real is None or _agree(real, stored.cost) else real
    best_cost = math.inf if real_best is None else real_best
    if not _agree(best_cost, stored.best_cost):
        return replace(stored, cost=cost, best_cost=best_cost, bound=None, proven=False)
    least = min(stored.best_cost, math.inf if real is None else cost)
    bound = stored.bound if stored.bound is not None and stored.bound <= least else None
    return replace(
        stored, cost=cost, bound=bound, proven=stored.proven and bound == stored.best_cost
    )


def _agree(one: float, other: float) -> bool:
    whole = isinstance(one, int) and isinstance(other, int)
    return one == other if whole else math.isclose(one, other, rel_tol=_ROUNDING)


def _trace(unpacker: Unpacker, furthest: int) -> dict[str, Any]:
    steps = unpacker.read_array("trace/steps.npy", "integers", (None,)).astype(np.int64)
    ascending = len(steps) and steps[0] >= 0 and (steps[1:] >= steps[:-1]).all()
    require(ascending and steps[-1] <= furthest, "trace/steps.npy does not ascend within the run")
    evaluations = unpacker.read_array("trace/evaluations.npy", "integers", steps.shape)
    trace = {"steps": steps, "evaluations": evaluations.astype(np.int64)}
    for name in ("cost", "best", "bound"):
        trace[name] = _curve(f"trace/{name}.npy", unpacker, len(steps))
    require(not np.isnan(trace["cost"]).any(), "trace/cost.npy has a gap")
    return trace


def _series(run: Fields, unpacker: Unpacker, length: int) -> dict[str, Any]:
    labels = run.of_type("series", list)
    require(all(isinstance(label, str) for label in labels), "run.series is not a list of texts")
    return {
        label: unpacker.read_array(f"trace/series-{number}.npy", "reals", (length,))
        for number, label in enumerate(labels)
    }


def _curve(name: str, unpacker: Unpacker, length: int) -> Any:
    values = unpacker.read_array(name, "reals", (length,))
    require(not (np.abs(values) > _LARGEST).any(), f"{name} has a cost out of range")
    return values


def _stage_ends(run: Fields, furthest: int) -> tuple[int, ...]:
    ends = run.of_type("stage_ends", list)
    whole = all(type(end) is int for end in ends)
    ascending = whole and all(one <= other for one, other in pairwise([0, *ends, furthest]))
    require(ascending, "run.stage_ends does not ascend within the run")
    return tuple(ends)
