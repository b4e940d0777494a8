"""What a race is made of, as the window, lessons and saved files all state it."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple, Self

from lopviz.api.kinds import Kind, kind_of
from lopviz.api.trials import Entrant, Limit
from lopviz.errors import SettingError
from lopviz.scene import Scene
from lopviz.words import listed, number

if TYPE_CHECKING:
    from lopviz.solvers.race.race import Race

LETTERS = "ABCD"
LEAST_LANES = 2
CLOCKS = ("steps", "evaluations", "time")
MAX_SEEDS = 1000
MAX_LIMIT, MAX_SECONDS = 2 * 10**9, 3600


class _DefaultRace(NamedTuple):
    """The race that a kind of problem opens on."""

    lanes: tuple[Entrant, ...]
    clock: str
    limits: tuple[float, float, float]
    """Of a repeated run on each of `CLOCKS`: up to a tenth of a second on the examples."""


_USUAL = {
    "ranking": _DefaultRace(
        (
            Entrant("hill-climbing", {"neighbourhood": "adjacent"}),
            Entrant("hill-climbing", {"neighbourhood": "insert"}),
            Entrant("two-candidate"),
        ),
        "steps",
        (10_000, 1_000_000, 0.1),
    ),
    "partition": _DefaultRace(
        (Entrant("kernighan"), Entrant("annealing"), Entrant("tabu")),
        "steps",
        (10_000, 100_000, 0.1),
    ),
    "tsp": _DefaultRace(
        (
            Entrant("local-search", {"neighbour_lists": False, "dont_look": False}),
            Entrant("local-search", {"neighbour_lists": False, "dont_look": True}),
            Entrant("local-search", {"neighbour_lists": True, "dont_look": True}),
        ),
        "evaluations",
        (100_000, 1_000_000, 0.1),
    ),
    "set-partition": _DefaultRace(
        (Entrant("local-search", {"adapt": False}), Entrant("local-search", {"adapt": True})),
        "steps",
        (10_000, 100_000, 0.1),
    ),
    "strip-packing": _DefaultRace(
        (
            Entrant("local-search", {"tie_break": False}),
            Entrant("local-search", {"neighbourhood": "insert"}),
            Entrant("local-search", {"neighbourhood": "swap"}),
        ),
        "evaluations",
        (10_000, 10_000, 0.1),
    ),
}


@dataclass(frozen=True)
class Lineup:
    """The lanes of a race, each with all its parameters, and the clock that they are held to."""

    lanes: tuple[Entrant, ...]
    clock: str
    limit: float
    """The reading at which a repeated run is stopped."""
    seeds: int = 0
    """The repeat covers the seeds below this."""

    @classmethod
    def of(cls, kind: Kind, options: Mapping[str, Any]) -> Self:
        """Check a scene's options. What they leave out is as usual for the kind of problem."""
        usual = _USUAL[kind.name]
        lanes = options.get("lanes", _written(usual.lanes))
        if not isinstance(lanes, list | tuple) or not LEAST_LANES <= len(lanes) <= len(LETTERS):
            raise SettingError(f"a race has {LEAST_LANES} to {len(LETTERS)} lanes: list them")
        clock = options.get("clock", usual.clock)
        if clock not in CLOCKS:
            raise SettingError(f"there is no clock {clock!r}: use {listed(CLOCKS)}")
        limit = options.get("limit", usual_limit(kind, clock))
        return cls(
            tuple(map(partial(_lane, kind), LETTERS, lanes)),
            clock,
            _checked(
                "limit", limit, *((0.001, MAX_SECONDS) if clock == "time" else (1, MAX_LIMIT))
            ),
            int(_checked("seeds", options.get("seeds", 0), 0, MAX_SEEDS)),
        )

    def suited_to(self, problem: Any) -> Self:
        """Keep the lanes if they can all solve the problem, or else race the solvers that can."""
        solvers = kind_of(problem).solvers
        if all(solvers.find(lane.solver).supports(problem) for lane in self.lanes):
            return self
        able = [name for name in solvers.entries if solvers.find(name).supports(problem)]
        lanes = [{"solver": name} for name in able[: len(LETTERS)]]
        return self.of(kind_of(problem), {**self.options(), "lanes": lanes})

    def options(self) -> dict[str, Any]:
        """Give what `of` reads, ready for JSON."""
        return {**vars(self), "lanes": _written(self.lanes)}

    @property
    def trial_limit(self) -> Limit:
        """The limit, as a trial takes it."""
        if self.clock == "time":
            return Limit(seconds=self.limit)
        return Limit(**{self.clock: int(self.limit)})

    def race(self, problem: Any, seed: int, start: Any = None) -> "Race":
        """Build the race. Its lanes share the seed, and `start` or else the seed's common start."""
        from lopviz.solvers.race.race import Race

        kind = kind_of(problem)
        start = kind.common_start(problem, seed) if start is None else start
        builds = [
            partial(kind.solvers.build, lane.solver, problem, lane.parameters, seed, start)
            for lane in self.lanes
        ]
        return Race(builds, self.clock)


def race_of(scene: Scene) -> "Race":
    """Build the race that a scene shows."""
    lineup = Lineup.of(kind_of(scene.problem), scene.options)
    return lineup.race(scene.problem, scene.choice.seed, scene.start)


def usual_limit(kind: Kind, clock: str) -> float:
    """Give the reading at which a repeated run is stopped, unless the user says otherwise."""
    return _USUAL[kind.name].limits[CLOCKS.index(clock)]


def _written(lanes: tuple[Entrant, ...]) -> list[dict[str, Any]]:
    return [{"solver": lane.solver, "parameters": dict(lane.parameters)} for lane in lanes]


def _lane(kind: Kind, letter: str, given: Any) -> Entrant:
    if not (
        isinstance(given, Mapping)
        and set(given) <= {"solver", "parameters"}
        and isinstance(name := given.get("solver"), str)
        and isinstance(values := given.get("parameters", {}), Mapping)
    ):
        raise SettingError(f"lane {letter} cannot be read: give a solver, and any parameters")
    try:
        return Entrant(name, vars(kind.solvers.find(name).Parameters.of(values, name)))
    except SettingError as error:
        raise SettingError(f"lane {letter}: {error}") from None


def _checked(name: str, value: Any, low: float, high: float) -> float:
    """Check a number, which must be whole if `low` is."""
    whole = isinstance(low, int)
    if type(value) in (int, float) and low <= value <= high and not (whole and value % 1):
        return int(value) if whole else float(value)
    what = "a whole number" if whole else "seconds"
    raise SettingError(f"{name} cannot be {value!r}: give {what} from {low} to {number(high)}")
