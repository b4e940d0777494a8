"""The kinds of problem, behind one face for commands, experiments, lessons and saved files."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING, Any

from lopviz.errors import SettingError
from lopviz.formats.core.options import DAG_OPTIONS, ReadOptions
from lopviz.formats.core.source import Source, head_of
from lopviz.formats.dag.reading import is_plainly_a_dag
from lopviz.formats.saved import is_saved
from lopviz.problems.comparisons import Comparisons
from lopviz.problems.dag import Dag
from lopviz.problems.digraph import Digraph
from lopviz.problems.labs.lab import LabProblem
from lopviz.problems.partition import OPTIONS, Partition, PartitionProblem
from lopviz.problems.ranking import RankingProblem
from lopviz.solvers.registry import Registry
from lopviz.words import listed

if TYPE_CHECKING:
    from lopviz.formats.core.front_end import Reader
    from lopviz.formats.core.report import Reading
    from lopviz.solvers.contract import Solver


@dataclass(frozen=True)
class Kind(ABC):
    """A kind of problem. Its formats and solvers load when they are first asked for."""

    name: str
    title: str
    contents: str
    """What a file of this kind holds, as in "results to rank"."""
    module: str
    """Its package under `lopviz.solvers`."""
    option: str | None = None
    """The attribute of its problems that a file alone does not fix."""

    @property
    def solvers(self) -> Registry:
        """Its solvers."""
        registry: Registry = import_module(f"lopviz.solvers.{self.module}").SOLVERS
        return registry

    @abstractmethod
    def reader(self) -> "Reader[Any]":
        """Give what reads its files."""

    @abstractmethod
    def read(self, path: str, **options: Any) -> Any:
        """Read a problem. Give it only options that it `takes`."""

    @abstractmethod
    def problem_of(self, data: Any, title: str, **options: Any) -> Any:
        """Make a problem of what a generator or an example gives."""

    @abstractmethod
    def common_start(self, problem: Any, seed: int) -> Any:
        """Give a random solution from which several solvers can start alike."""

    @abstractmethod
    def cost(self, problem: Any, solution: Any) -> float | None:
        """Work a cost out afresh. Give None for a solution that is not feasible."""

    def takes(self, option: str) -> bool:
        """Tell whether `read` takes an option."""
        return _kind_for(option) is self

    def options_of(self, problem: Any) -> dict[str, Any]:
        """Give the options that a problem has, whether they were given or not."""
        return {} if self.option is None else {self.option: getattr(problem, self.option)}

    def is_compiled(self, solver: "Solver[Any, Any]") -> bool:
        """Wait a moment for what a prepared solver compiles on a thread; tell if that is over."""
        return solver.ready()

    def cost_text(self, problem: Any, cost: float) -> str:
        """Put a cost into the user's words."""
        return str(problem.cost_text(cost))


class _Ranking(Kind):
    """The kind of problem in which items are ranked."""

    def reader(self) -> "Reader[Comparisons]":
        from lopviz.formats.ranking.reading import READER

        return READER

    def read(self, path: str, **options: Any) -> RankingProblem:
        from lopviz.api.ranking import load

        return load(path, **options)

    def problem_of(self, data: Comparisons, title: str, **options: Any) -> RankingProblem:
        return RankingProblem.of(data, options.get("weighting"), title)

    def common_start(self, problem: RankingProblem, seed: int) -> Any:
        return problem.random_order(seed)

    def cost(self, problem: RankingProblem, solution: Any) -> float:
        return problem.cost(solution)

    def is_compiled(self, solver: "Solver[Any, Any]") -> bool:
        from lopviz.solvers.ordering.exact.base import ProvingSolver

        # `auto` is ready sooner than that: it plays its opening while the proof compiles.
        return ProvingSolver.ready(solver) if isinstance(solver, ProvingSolver) else solver.ready()


class _Partition(Kind):
    """The kind of problem in which a DAG is cut into blocks."""

    def reader(self) -> "Reader[Digraph]":
        from lopviz.formats.dag.reading import READER

        return READER

    def read(self, path: str, **options: Any) -> PartitionProblem:
        from lopviz.api.partitioning import read_problem

        asked = {key: options.pop(key) for key in OPTIONS if key in options}
        return read_problem(path, asked, False, ReadOptions.of(options), choose_size=True).problem

    def takes(self, option: str) -> bool:
        return option in (*OPTIONS, "layout", "columns", *DAG_OPTIONS)

    def problem_of(self, data: Digraph, title: str, **options: Any) -> PartitionProblem:
        from lopviz.api.partitioning import problem_of

        dag = Dag.of(replace(data, title=title))
        return problem_of(dag, data.block_size or dag.usual_block_size, options)

    def options_of(self, problem: PartitionProblem) -> dict[str, Any]:
        options = ({"block_size": problem.block_size} if problem.limited else {}) | problem.options
        pins = " ".join(f"{name}={block}" for name, block in sorted(problem.pins.items()))
        return options | ({"pins": pins} if pins else {})

    def common_start(self, problem: PartitionProblem, seed: int) -> Any:
        return problem.filled(problem.random_order(seed))

    def cost(self, problem: PartitionProblem, solution: Partition) -> float | None:
        return problem.value(solution) if problem.feasible(solution) else None

    def cost_text(self, problem: Any, cost: float) -> str:
        return str(problem.value_text(cost))


class Lab(Kind):
    """A kind of problem that is there to teach one kind of search space."""

    @property
    def format(self) -> ModuleType:
        """Its module in `lopviz.formats.labs`."""
        return import_module(f"lopviz.formats.{self.module}")

    def takes(self, option: str) -> bool:
        reader = self.reader()
        return option in (self.option, *reader.options, *(["columns"] if reader.layouts else []))

    def reader(self, **own: Any) -> "Reader[LabProblem[Any]]":
        """Give its reader, told the value of its own `option` where there is one."""
        reader: Reader[LabProblem[Any]] = self.format.reader(**own) if own else self.format.READER
        return reader

    def read(self, path: str, **options: Any) -> LabProblem[Any]:
        return self.read_with_account(path, **options)[0]

    def read_with_account(
        self, path: str, **options: Any
    ) -> "tuple[LabProblem[Any], Reading[Any] | None]":
        """Read a problem, and tell how. A saved file is read as it was saved."""
        from lopviz.formats.core.front_end import read_source

        own = {key: options.pop(key) for key in [self.option] if key and key in options}
        if is_saved(path):
            from lopviz.formats.saved.scenes import read_problem

            if options.keys() - {"encoding"}:
                raise SettingError(f"{path} is read as it was saved: leave out the reading flags")
            saved = read_problem(path, self.name)
            return self.problem_of(saved, saved.title, **own), None
        reading = read_source(Source.of_file(path), self.reader(**own), ReadOptions(**options))
        return self.problem_of(reading.data, reading.title), reading

    def problem_of(self, data: Any, title: str, **options: Any) -> LabProblem[Any]:
        return replace(data, title=title, **options)

    def common_start(self, problem: LabProblem[Any], seed: int) -> Any:
        return problem.random_start(seed)

    def cost(self, problem: LabProblem[Any], solution: Any) -> float | None:
        return problem.answer(solution).cost


LABS = {
    lab.name: lab
    for lab in (
        Lab("tsp", "Travelling salesman", "cities to visit", "labs.tsp"),
        Lab("set-partition", "Set partitioning", "sets to choose from", "labs.set_partition"),
        Lab("strip-packing", "Strip packing", "rectangles to pack", "labs.strip_packing", "width"),
    )
}
KINDS: Mapping[str, Kind] = {
    "ranking": _Ranking("ranking", "Ranking", "results to rank", "ordering", "weighting"),
    "partition": _Partition(
        "partition", "Partition", "a graph to partition", "partition", "block_size"
    ),
    **LABS,
}


def kind_named(name: str) -> Kind:
    """Find a kind by the name that a user gave."""
    if name not in KINDS:
        raise SettingError(f"there is no kind of problem {name!r}: use {listed(KINDS)}")
    return KINDS[name]


def kind_of(data: object) -> Kind:
    """Tell the kind of a problem, or of what a generator or an example gives."""
    if isinstance(data, LabProblem):
        return KINDS[data.kind]
    return KINDS["ranking" if isinstance(data, Comparisons | RankingProblem) else "partition"]


def plain_kind_of(path: str) -> Kind | None:
    """Tell a file's kind where its name or its first lines leave no doubt that it is no ranking."""
    if is_plainly_a_dag(path):
        return KINDS["partition"]
    head = head_of(path)
    return next((lab for lab in LABS.values() if head and lab.format.recognises(head, path)), None)


def _kind_for(option: str) -> Kind:
    """Tell the kind that an option of `Kind.read` is mainly for."""
    if option in (*OPTIONS, "vertex_weight"):
        return KINDS["partition"]
    return next((kind for kind in KINDS.values() if kind.option == option), KINDS["ranking"])


def guess_kind(path: str, options: Iterable[str], solvers: Collection[str]) -> Kind:
    """Tell a file's kind by its content, or else by the options and the solvers asked for."""
    plain = plain_kind_of(path)
    if isinstance(plain, Lab):
        return plain
    # An option that both a ranking and a DAG take tells nothing.
    hinted = {
        _kind_for(option)
        for option in options
        if not (KINDS["ranking"].takes(option) and KINDS["partition"].takes(option))
    }
    if len(hinted) == 1:
        return hinted.pop()
    able = [kind for kind in KINDS.values() if set(solvers) <= kind.solvers.entries.keys()]
    return able[0] if len(able) == 1 else plain or KINDS["ranking"]


def check_options(options: Iterable[str], kinds: Collection[Kind]) -> None:
    """Raise `SettingError` for an option that suits none of these kinds."""
    for option in options:
        if not any(kind.takes(option) for kind in kinds):
            cure = f"leave it out for {listed(sorted({kind.name for kind in kinds}), 'and')}"
            raise SettingError(f"{flag_of(option)} is for {_kind_for(option).name}: {cure}")


def flag_of(option: str) -> str:
    """Name an option as the command line does."""
    name = {"columns": "column", "pins": "pin", "merge_names": "no-merge-names"}.get(option, option)
    return "--" + name.replace("_", "-")
