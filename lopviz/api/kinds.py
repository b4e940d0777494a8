"""The kinds of problem, behind one face for commands, experiments, lessons and saved files."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, replace
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

from lopviz.errors import SettingError
from lopviz.formats.dags import is_plainly_a_dag
from lopviz.formats.saved import is_saved
from lopviz.formats.text import head_of, load_bytes
from lopviz.problems.comparisons import Comparisons
from lopviz.problems.dag import Dag
from lopviz.problems.digraph import Digraph
from lopviz.problems.labs.lab import LabProblem
from lopviz.problems.partition import PartitionProblem
from lopviz.problems.ranking import RankingProblem
from lopviz.solvers.registry import Registry
from lopviz.words import listed, number


@dataclass(frozen=True)
class Kind(ABC):
    """A kind of problem. Its formats and solvers load when they are first asked for."""

    name: str
    title: str
    module: str
    """Its package under `lopviz.solvers`."""

    @property
    def solvers(self) -> Registry:
        """Its solvers."""
        registry: Registry = import_module(f"lopviz.solvers.{self.module}").SOLVERS
        return registry

    @abstractmethod
    def read(self, path: str, **options: Any) -> Any:
        """Read a problem. The options are `weighting`, `block_size` or `width`, as suits it."""

    @abstractmethod
    def problem_of(self, data: Any, title: str, **options: Any) -> Any:
        """Make a problem of what a generator or an example gives."""

    @abstractmethod
    def common_start(self, problem: Any, seed: int) -> Any:
        """Give a random solution from which several solvers can start alike."""

    def cost_text(self, problem: Any, cost: float) -> str:
        """Put a cost into the user's words."""
        return str(problem.cost_text(cost))


class _Ranking(Kind):
    def read(self, path: str, **options: Any) -> RankingProblem:
        from lopviz.api.ranking import read

        return read(path, **options)

    def problem_of(self, data: Comparisons, title: str, **options: Any) -> RankingProblem:
        return RankingProblem.of(data, options.get("weighting"), title)

    def common_start(self, problem: RankingProblem, seed: int) -> Any:
        return problem.random_order(seed)


class _Partition(Kind):
    def read(self, path: str, **options: Any) -> PartitionProblem:
        from lopviz.api.partitioning import read_problem

        return read_problem(path, options.get("block_size"), False, choose_size=True)[0]

    def problem_of(self, data: Digraph, title: str, **options: Any) -> PartitionProblem:
        dag = Dag.of(replace(data, title=title))
        size = options.get("block_size", data.block_size)
        return PartitionProblem(dag, dag.usual_block_size if size is None else size)

    def common_start(self, problem: PartitionProblem, seed: int) -> Any:
        return problem.filled(problem.random_order(seed))

    def cost_text(self, problem: Any, cost: float) -> str:
        return f"cut {number(cost)}"


class Lab(Kind):
    """A kind of problem that is there to teach one kind of search space."""

    @property
    def format(self) -> ModuleType:
        """Its module in `lopviz.formats.labs`."""
        return import_module(f"lopviz.formats.{self.module}")

    def read(self, path: str, *, encoding: str | None = None, **options: Any) -> LabProblem[Any]:
        if is_saved(path):
            from lopviz.formats.saved.scenes import read_problem

            saved = read_problem(path, self.name)
            return self.problem_of(saved, saved.title, **options)
        name = "standard input" if path == "-" else path
        problem = self.format.read_data(load_bytes(path), name, encoding=encoding, **options)
        return self.problem_of(problem, Path(name).name)

    def problem_of(self, data: Any, title: str, **options: Any) -> LabProblem[Any]:
        return replace(data, title=title, **options)

    def common_start(self, problem: LabProblem[Any], seed: int) -> Any:
        return problem.random_start(seed)


LABS = {
    lab.name: lab
    for lab in (
        Lab("tsp", "Travelling salesman", "labs.tsp"),
        Lab("set-partition", "Set partitioning", "labs.set_partition"),
        Lab("strip-packing", "Strip packing", "labs.strip_packing"),
    )
}
KINDS: Mapping[str, Kind] = {
    "ranking": _Ranking("ranking", "Ranking", "ordering"),
    "partition": _Partition("partition", "Partition", "partition"),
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
