"""From the file and the flags of `lopviz render` to a scene."""

import argparse
from dataclasses import asdict
from typing import TYPE_CHECKING, Any, NamedTuple

from lopviz.cli.rank import read_ranking
from lopviz.cli.reading import reading_options
from lopviz.cli.running import request_of
from lopviz.errors import SettingError
from lopviz.formats.options import ReadOptions
from lopviz.words import listed

if TYPE_CHECKING:
    from lopviz.api.exporting.findings import Provenance
    from lopviz.api.kinds import Kind
    from lopviz.scene import Scene
    from lopviz.solvers.stopping import Budget

_KIND_OF_FLAG = {"weighting": "ranking", "block_size": "partition", "width": "strip-packing"}
_RUN_FLAGS = ("solver", "seed", "steps", "time_limit", "set")
_MAX_SEED = 2**31 - 1


class Staging(NamedTuple):
    """What is to be drawn."""

    scene: "Scene"
    provenance: "Provenance"
    budget: "Budget | None" = None
    """How far to run, or None to stay where the scene is."""
    notes: tuple[str, ...] = ()


def add_data_flags(parser: argparse.ArgumentParser) -> None:
    """Add the flags that say what problem a file is."""
    flag = parser.add_argument
    flag(
        "--problem",
        metavar="KIND",
        help="ranking, partition, tsp, set-partition or strip-packing; default: by the file",
    )
    flag("--weighting", metavar="NAME", help="for a ranking, as `lopviz rank` takes it")
    flag("--block-size", type=float, metavar="B", help="for a partition")
    flag("--width", type=float, metavar="W", help="for strip packing")


def staging_of(args: argparse.Namespace) -> Staging:
    """Read the file, and check the run options."""
    from lopviz.formats.saved import is_saved

    return _saved(args) if is_saved(args.file) else _fresh(args)


def _saved(args: argparse.Namespace) -> Staging:
    from lopviz.api.exporting.findings import Provenance
    from lopviz.formats.saved.scenes import read_scene

    flags = ("problem", *_KIND_OF_FLAG, *_RUN_FLAGS)
    given = [_flag(name) for name in flags if getattr(args, name) not in (None, [])]
    given += ["the reading flags"] * (reading_options(args) != ReadOptions())
    if given:
        cure = f"leave out {listed(given, 'and')}"
        raise SettingError(f"{args.file} is shown as it was saved: {cure}")
    scene = read_scene(args.file)
    return Staging(scene, Provenance(args.file, note=scene.note))


def _fresh(args: argparse.Namespace) -> Staging:
    from lopviz.api.exporting.findings import Provenance
    from lopviz.scene import Choice, Scene
    from lopviz.solvers.stopping import Budget

    kind, request = _kind(args), request_of(args)
    budget, solver = Budget.of(request.steps, request.time_limit), request.solver or "auto"
    parameters = kind.solvers.find(solver).Parameters.of(request.parameters or {}, solver)
    choice = Choice(solver, asdict(parameters), request.seed or 0)
    if not 0 <= choice.seed <= _MAX_SEED:
        raise SettingError(f"the seed cannot be {choice.seed}: the window takes 0 to {_MAX_SEED}")
    problem, notes = _read(kind, args)
    source = Provenance(args.file, reading_options(args), "\n".join(notes))
    return Staging(Scene(kind.name, problem, choice, note=source.note), source, budget, notes)


def _kind(args: argparse.Namespace) -> "Kind":
    """Go by `--problem`, or else by a flag that suits only one kind, or else by the file."""
    from lopviz.api.kinds import KINDS, kind_named, plain_kind_of

    implied = {
        _flag(name): kind for name, kind in _KIND_OF_FLAG.items() if getattr(args, name) is not None
    }
    if reading_options(args) != ReadOptions():
        implied["a reading flag"] = "ranking"
    name = args.problem or next(iter(implied.values()), None)
    kind = kind_named(name) if name else plain_kind_of(args.file) or KINDS["ranking"]
    for flag, suited in implied.items():
        if suited != kind.name:
            raise SettingError(f"{flag} is for {suited}: leave it out for {kind.name}")
    return kind


def _read(kind: "Kind", args: argparse.Namespace) -> tuple[Any, tuple[str, ...]]:
    if kind.name != "ranking":
        given = {name: getattr(args, name) for name in _KIND_OF_FLAG}
        options = {name: value for name, value in given.items() if value is not None}
        return kind.read(args.file, **options), ()
    problem, _, notes = read_ranking(args)
    return problem, notes


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")
