"""What an experiment is to run, checked in full before the first run."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from functools import cached_property
from itertools import product
from typing import Any, NamedTuple

import lopviz
from lopviz.api.experiments.cases import Case, open_case, variants
from lopviz.api.experiments.files import find_files
from lopviz.api.kinds import Kind, check_options, guess_kind, kind_named
from lopviz.api.trials import Entrant, Limit, run_trial
from lopviz.errors import InputError, LopvizError, SettingError
from lopviz.formats.core.writing import plain_number
from lopviz.formats.experiments.journal import Setup
from lopviz.formats.experiments.references import References, read_references
from lopviz.own_search import OwnSearch
from lopviz.problems.randomness import checked_seed
from lopviz.solvers.stopping import DEFAULT_SECONDS
from lopviz.words import counted, listed

_MOST_NAMED = 3


@dataclass(frozen=True)
class Design:
    """An experiment as a user asks for it."""

    paths: Sequence[str]
    """Files and folders."""
    entrants: Sequence[Entrant]
    seeds: Sequence[int]
    limit: Limit
    shared: Mapping[str, Any] = field(default_factory=dict)
    """Parameters for every entrant that has them and does not set them itself."""
    kind: str | None = None
    options: Mapping[str, Any] = field(default_factory=dict)
    """How files are read: `weighting`, `block_size`, `width` and the fields of `ReadOptions`."""
    reference: str | None = None


class RunKey(NamedTuple):
    """A run, by the index of its case and of its entrant."""

    case: int
    seed: int
    entrant: int


@dataclass(frozen=True)
class Plan:
    """An experiment that can be run."""

    cases: Sequence[Case]
    entrants: Sequence[Entrant]
    seeds: Sequence[int]
    limit: Limit
    references: References | None
    notes: Sequence[str]
    """What the user should hear of how the files were taken."""

    def run_keys(self) -> Iterator[RunKey]:
        """Give every run, in an order that keeps a case's together and its entrants level."""
        runs = product(range(len(self.cases)), self.seeds, range(len(self.entrants)))
        return map(RunKey._make, runs)

    @property
    def size(self) -> int:
        """The number of runs."""
        return len(self.cases) * len(self.seeds) * len(self.entrants)

    def setup(self, key: RunKey) -> Setup:
        """Describe a run for the journal."""
        case = self.cases[key.case]
        return Setup(
            file=case.name,
            solver=self.entrants[key.entrant].label,
            seed=key.seed,
            problem=case.kind.name,
            options=_assignments(case.options),
            parameters=self._parameters[case.kind.name][key.entrant],
            limit=_assignments(asdict(self.limit)),
            version=lopviz.__version__,
            digest=case.digest,
        )

    @cached_property
    def _parameters(self) -> dict[str, list[str]]:
        kinds = {case.kind.name: case.kind for case in self.cases}
        return {
            name: [_parameters_text(kind, entrant) for entrant in self.entrants]
            for name, kind in kinds.items()
        }


def make_plan(
    design: Design,
    own_files: Sequence[str] = (),
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> Plan:
    """Read every file and build every solver on it, holding one problem at a time.

    That also compiles the kernels into the cache, from which all workers then load them.
    """
    seeds = list(dict.fromkeys(map(checked_seed, design.seeds)))
    asked = None if design.kind is None else kind_named(design.kind)
    references = None if design.reference is None else read_references(design.reference)
    files, passed = find_files(design.paths, asked, [*own_files, design.reference or ""])
    solvers = [entrant.solver for entrant in design.entrants]
    kinds = {file: asked or guess_kind(file, design.options, solvers) for file in files}
    check_options(design.options, kinds.values())
    entrants = _settled(design, {kind: file for file, kind in reversed(kinds.items())})
    cases, notes = [], [f"passed over {abridged_list(passed)}"] if passed else []
    for done, (file, kind) in enumerate(kinds.items()):
        progress(done, len(files))
        suiting = {k: v for k, v in design.options.items() if kind.takes(k)}
        for options in variants(file, kind, suiting, references):
            case, problem, doubts = open_case(file, kind, options, references)
            _try_out(case, problem, entrants, seeds[0])
            cases.append(case)
            notes += doubts
    notes += [*_twins(cases), *_matches(cases, references)]
    limit = Limit(seconds=DEFAULT_SECONDS) if design.limit == Limit() else design.limit
    return Plan(cases, entrants, seeds, limit, references, list(dict.fromkeys(notes)))


def abridged_list(names: Iterable[str]) -> str:
    """List some names, and count the others."""
    names = list(dict.fromkeys(names))
    if len(names) > _MOST_NAMED + 1:
        names[_MOST_NAMED:] = [f"{len(names) - _MOST_NAMED:,} more"]
    return listed(names, "and")


def _settled(design: Design, files: Mapping[Kind, str]) -> list[Entrant]:
    """Hand out the shared parameters, and check the entrants for each kind, given with a file."""
    shared = {key.replace("-", "_"): value for key, value in design.shared.items()}
    entrants, unused = [], set(shared)
    for entrant in design.entrants:
        known = {name for kind in files for name in _known(kind, entrant, files[kind])}
        own = {key.replace("-", "_"): value for key, value in entrant.parameters.items()}
        given = {key: value for key, value in shared.items() if key in known}
        entrants.append(Entrant(entrant.solver, given | own))
        unused -= known
    if unused:
        raise SettingError(
            f"--set {min(unused)}: none of these solvers has that parameter: see `lopviz solvers`"
        )
    seen: dict[tuple[str, ...], Entrant] = {}
    for entrant in entrants:
        key = (entrant.solver, *(_parameters_text(kind, entrant) for kind in files))
        if seen.setdefault(key, entrant) is not entrant:
            raise SettingError(f"{seen[key].label} and {entrant.label} are the same: give it once")
    return entrants


def _known(kind: Kind, entrant: Entrant, file: str) -> list[str]:
    try:
        solver = kind.solvers.find(entrant.solver)
    except SettingError as error:
        raise SettingError(f"{file} is read as {kind.name}, for which {error}") from None
    return [setting.name for setting in solver.Parameters.describe()]


def _try_out(case: Case, problem: Any, entrants: Iterable[Entrant], seed: int) -> None:
    for entrant in entrants:
        try:
            run_trial(problem, entrant, seed, Limit(steps=0))
        except LopvizError as error:
            label = "" if isinstance(entrant.solver, OwnSearch) else f", {entrant.label}"
            error.args = (f"{case.path}{label}: {error}",)
            raise


def _twins(cases: Sequence[Case]) -> list[str]:
    counts = Counter((case.digest, *case.options.values()) for case in cases)
    twins = [case.name for case in cases if counts[case.digest, *case.options.values()] > 1]
    return (
        [f"{abridged_list(twins)} repeat each other's data, yet each has a vote"] if twins else []
    )


def _matches(cases: Sequence[Case], references: References | None) -> list[str]:
    if references is None:
        return []
    missing = [
        f"{case.name} ({_assignments(case.options)})" if case.options else case.name
        for case in cases
        if case.reference is None
    ]
    if len(missing) == len(cases):
        raise InputError(
            f"{references.path} has no value for {abridged_list(missing)}: "
            "check its names and options, or leave out --reference"
        )
    matched = f"{len(cases) - len(missing):,} of {counted(len(cases), 'case')}"
    note = f"{references.path}: column {references.column} has values for {matched}"
    return [note + (f"; none for {abridged_list(missing)}" if missing else "")]


def _parameters_text(kind: Kind, entrant: Entrant) -> str:
    solver = kind.solvers.find(entrant.solver)
    parameters = asdict(solver.Parameters.of(entrant.parameters, entrant.solver))
    # A journal must not pass off the runs of an earlier version of a file as this one's.
    code = {"code": entrant.solver.digest} if isinstance(entrant.solver, OwnSearch) else {}
    return _assignments(parameters | code)


def _assignments(values: Mapping[str, Any]) -> str:
    return " ".join(
        f"{key}={plain_number(value) if isinstance(value, float) else str(value).lower()}"
        for key, value in values.items()
        if value is not None
    )
