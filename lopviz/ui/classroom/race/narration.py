"""A race in words: what is compared, how each lane stands, and who leads."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any

from lopviz.analysis.head_to_head import compare_costs
from lopviz.api.kinds import Kind
from lopviz.api.racing import LETTERS
from lopviz.api.trials import Entrant
from lopviz.solvers.labs.set_partition.steps import Action, ColumnStep
from lopviz.solvers.ordering.steps import EventStep
from lopviz.solvers.race.standings import RaceSnapshot, Standing
from lopviz.solvers.snapshot import Snapshot
from lopviz.ui.classroom.race.lane_names import LaneName
from lopviz.ui.classroom.race.model import SIGNIFICANT, Distribution
from lopviz.words import brief, counted, listed, number

CLOCK_TITLES = {"steps": "Equal steps", "evaluations": "Equal evaluations", "time": "Equal time"}
_FAIR_SHARES = {
    "steps": "take equally many steps",
    "evaluations": "may evaluate equally many solutions",
    "time": "get equal running time",
}
_GOALS = {
    "ranking": "ranking with the fewest upsets",
    "partition": "best partition",
    "tsp": "shortest tour",
    "set-partition": "cheapest valid choice",
    "strip-packing": "lowest packing",
}
_PARTLY_COUNTED = "only part of the work counts as evaluations"
_OWN_START = "it may build a start of its own"
_CAVEATS = {
    "ranking": {
        **dict.fromkeys(("auto", "exact", "lagrangian"), _PARTLY_COUNTED),
        "lds": "it follows the start only if the current order is its guide",
    },
    "partition": {
        **dict.fromkeys(("auto", "exact", "multilevel"), _PARTLY_COUNTED),
        "kernighan": "it keeps the order of the start",
    },
    "tsp": {"auto": _OWN_START},
    "set-partition": {"auto": _PARTLY_COUNTED},
    "strip-packing": {"auto": _OWN_START},
}


def duration(seconds: float) -> str:
    """Write a time in the unit that suits it: 40 µs, 2.5 ms, 12 s."""
    for least, unit in ((1.0, "s"), (1e-3, "ms"), (1e-6, "µs")):
        if seconds >= least * 0.9995:
            return f"{brief(seconds / least)} {unit}"
    return f"{brief(seconds * 1e9)} ns" if seconds else "0"


def reading_text(clock: str, reading: float) -> str:
    """Write what a clock shows, with its unit."""
    return duration(reading) if clock == "time" else counted(reading, clock.removesuffix("s"))


def tick_formatter(clock: str) -> Callable[[float], str]:
    """Give the way to write a clock's readings on an axis."""
    return duration if clock == "time" else brief


def state_text(lane: Standing) -> str:
    """Say why a lane has ended, or where its search is."""
    now = lane.now
    if now is None or lane.trouble:
        return "out of the race"
    if now.optimal:
        return "proven the best"
    if now.finished:
        return "stuck: no move helps" if _is_stuck(now) else "finished"
    if not now.steps:
        return "at the start"
    if now.cost < now.best_cost:
        return "trying an invalid one"
    return "searching" if now.cost == now.best_cost else f"searching, now at {number(now.cost)}"


def _is_stuck(now: Snapshot[Any]) -> bool:
    """Tell whether the last step found a local optimum."""
    match now.last:
        case EventStep(event="local optimum") | ColumnStep(act=Action.STUCK):
            return True
    return bool(now.details.get("local_optimum"))


def rules_sentence(kind: Kind, clock: str) -> str:
    """Say what the lanes look for, and what is held equal."""
    return (
        f"Which search finds the {_GOALS[kind.name]}? All start alike, and {_FAIR_SHARES[clock]}."
    )


def leaders_of(race: RaceSnapshot) -> list[int]:
    """List the lanes with the best cost. There are none while no solution is feasible."""
    least = min(lane.best_cost for lane in race.lanes)
    return [
        index
        for index, lane in enumerate(race.lanes)
        if math.isfinite(lane.best_cost) and compare_costs(lane.best_cost, least) == 0
    ]


def verdict_sentence(race: RaceSnapshot, clock: str, names: Sequence[LaneName]) -> str:
    """Name the leader, and say after how much work."""
    if not race.steps:
        return (
            "Nothing is left to search." if race.finished else "The race has not begun. Press Run."
        )
    leaders, when = leaders_of(race), f"after {reading_text(clock, race.reading)}"
    if not leaders:
        return f"No lane has a valid solution {when}."
    if len(leaders) > 1:
        return f"{_letters(leaders)} {'draw' if race.finished else f'are level {when}'}."
    lane = race.lanes[leaders[0]]
    lead = f"{_letters(leaders)} ({names[leaders[0]].brief}) {'wins' if race.finished else 'leads'}"
    if not lane.ended:
        return f"{lead} {when}."
    # The race's clock goes on with the slowest lane.
    used = lane.seconds if clock == "time" else getattr(lane.now, clock)
    return f"{lead}." + f" It needed {reading_text(clock, used)}." * bool(used)


def repeat_lines(distribution: Distribution, cost_text: Callable[[float], str]) -> tuple[str, str]:
    """Give the lowest median of a repeat, and a sentence that names the lanes that have it."""
    medians = {lane: one for lane, one in enumerate(distribution.medians) if one is not None}
    starts = f"From {counted(len(distribution.seeds), 'random start')}"
    if not medians:
        return "Not valid", f"{starts}, no lane finds a valid solution more often than not."
    least, clock = min(medians.values()), distribution.clock
    leaders = [lane for lane, one in medians.items() if compare_costs(one, least) == 0]
    total = reading_text(clock, least) if clock else cost_text(least).capitalize()
    verb = "has" if len(leaders) == 1 else "share"
    said = f"{starts}, {_letters(leaders)} {verb} the lowest median{' of work' * bool(clock)}."
    scores = (score for pair, score in distribution.head_to_heads.items() if leaders[0] in pair)
    is_close = len(leaders) == 1 and any(score.p >= SIGNIFICANT for score in scores)
    return total, said + " That may be luck." * is_close


def lead_sentence(race: RaceSnapshot, clock: str, cost_text: Callable[[float], str]) -> str:
    """Tell who leads, and by how much."""
    costs = {index: lane.best_cost for index, lane in enumerate(race.lanes) if lane.now}
    least, leaders = min(costs.values()), leaders_of(race)
    if not race.steps:
        start = cost_text(least) if leaders else "one that is not valid"
        hint = "" if race.finished else " Press → for one step, or R to repeat from many starts."
        alike = len(set(costs.values())) == 1
        return (
            f"All lanes have the same start: {start}." if alike else "The starts differ."
        ) + hint
    when = f"{'The race is over after' if race.finished else 'After'} "
    when += reading_text(clock, race.reading)
    if not leaders:
        return f"{when}: no lane has found a valid solution."
    if len(leaders) > 1:
        verb = "draw" if race.finished else "are level"
        return f"{when}: {_letters(leaders)} {verb} at {cost_text(least)}."
    verb = "wins" if race.finished else "leads"
    lead = f"{when}: {_letters(leaders)} {verb} with {cost_text(least)}"
    second = min(costs.keys() - leaders, key=costs.__getitem__, default=None)
    if second is None:
        return f"{lead}."
    if not math.isfinite(costs[second]):
        return f"{lead}; no other lane has found a valid solution."
    return f"{lead}; {LETTERS[second]} is {number(costs[second] - least)} behind."


def _letters(lanes: Sequence[int]) -> str:
    return listed((LETTERS[lane] for lane in lanes), "and")


def caveats(kind: Kind, lanes: Sequence[Entrant]) -> list[str]:
    """Say where the lanes are not treated alike, as their solvers do not allow it."""
    return remarks_by_lane([_CAVEATS[kind.name].get(lane.solver, "") for lane in lanes])


def remarks_by_lane(remarks: Sequence[str]) -> list[str]:
    """Give each distinct remark once, after the letters of its lanes unless it holds for all."""
    letters = defaultdict(list)
    for letter, remark in zip(LETTERS, remarks, strict=False):
        letters[remark].append(letter)
    return [
        remark if len(lanes) == len(remarks) else f"{listed(lanes, 'and')}: {remark}"
        for remark, lanes in letters.items()
        if remark
    ]
