"""How much longer a solver's first use takes than its second, and what preparing costs the window.

Run `lopviz prepare` first. It needs a display: on a server, run it under `xvfb-run -a`. Each use is
measured in a process of its own, forked from one in which the window has started.
"""

import argparse
import multiprocessing
import os
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any
from unittest.mock import patch

import numpy as np

import lopviz
from benchmarks.common import print_machine, print_table, shared_data
from benchmarks.window import _count_paints, _let_run, _load, _open, _wait
from lopviz.api.kinds import KINDS, LABS
from lopviz.api.preparing.launching import BackgroundPreparation, load_solvers
from lopviz.api.preparing.stamp import is_prepared
from lopviz.api.running import Request, solve
from lopviz.examples import EXAMPLES
from lopviz.problems.arcs import Arcs
from lopviz.problems.comparisons import Weights
from lopviz.problems.ranking import RankingProblem
from lopviz.solvers.ordering.multistart import MultiStart
from lopviz.solvers.runtime.compiling import entry_files
from lopviz.ui.shell.application import dispose

_LIMIT_SECONDS = 0.5
_STEPS = 30
_PROOF_STEPS = 450
"""Enough to leave the opening of `auto`."""
_WEIGHTS = {"16 bits": 1, "32 bits": 1e4, "64 bits": 1e10, "decimals": 0.01, "floats": np.pi}
_PARTITIONS = {
    "block size": {},
    "parts": {"parts": 4},
    "load": {"parts": 7, "objective": "load"},
    "blocks": {"block_size": 57, "objective": "blocks"},
}

Use = Callable[[], object]


def _scaled(problem: RankingProblem, factor: float) -> RankingProblem:
    arcs = problem.arcs
    scaled = Arcs.summed(problem.size, arcs.tails, arcs.heads, arcs.weights * factor)
    return RankingProblem.of(Weights(problem.ids, scaled))


def _of_solvers(kind: str, problems: dict[str, Any]) -> Iterator[tuple[str, str, Use]]:
    solvers = KINDS[kind].solvers
    for name in solvers.entries:
        request = Request(name, steps=_PROOF_STEPS if name == "auto" else _STEPS)
        for data, problem in problems.items():
            if solvers.find(name).supports(problem):
                yield f"{kind}, `{name}`", data, partial(solve, solvers, problem, request)


def _uses() -> Iterator[tuple[str, str, Use]]:
    """Give what is used, on which data, and the use itself."""
    folder = shared_data()
    season, line = folder / "results/football-data/epl_2004-05.csv", folder / "lines/KILBRID.IN2"
    leagues = {name: _scaled(lopviz.read(season), factor) for name, factor in _WEIGHTS.items()}
    tables = lopviz.read(folder / "lolib/MB/r100a2")
    yield from _of_solvers("ranking", leagues)
    for data, league in leagues.items():
        rank = partial(lopviz.rank, league, steps=_PROOF_STEPS)
        large = partial(lopviz.rank, _scaled(tables, _WEIGHTS[data]), steps=_PROOF_STEPS)
        yield "ranking, `auto`, 100 items", data, large
        yield "rank ranges", data, partial(rank, ranges=True)
        yield "a rule", data, partial(rank, first=league.ids[0])
        yield "landscape", data, lambda league=league: MultiStart(league, 0).run()
    circuit = lopviz.read(folder / "sparse/s1423.csv")
    yield "ranking, `auto`, sparse", "s1423", partial(lopviz.rank, circuit, steps=_STEPS)
    yield "bootstrap", "a season", partial(lopviz.rank, lopviz.read(season), bootstrap=20)
    yield "timeline", "a season", partial(lopviz.timeline, season)
    read = partial(KINDS["partition"].read, str(line))
    yield from _of_solvers("partition", {name: read(**one) for name, one in _PARTITIONS.items()})
    for lab in LABS:
        yield from _of_solvers(lab, {"its example": EXAMPLES[lab][0].load()})


def _use_twice(use: Use, clock: Callable[[], float], pipe: Connection) -> None:
    seconds = []
    for _ in range(2):
        began = clock()
        use()
        seconds.append(clock() - began)
    pipe.send((*seconds, [file.name for file, cached in entry_files.items() if not cached]))


def _first_uses(clock: Callable[[], float]) -> None:
    """Print the worst data for each use."""
    context, worst, compiled = multiprocessing.get_context("fork"), {}, set()
    for title, data, use in _uses():
        here, there = context.Pipe()
        with there:
            process = context.Process(target=_use_twice, args=(use, clock, there))
            process.start()
        first, second, missed = here.recv()
        process.join()
        compiled.update(missed)
        worst.setdefault(title, []).append((first - second, first, second, data))
    print_table(
        ["use", "cases", "the worst", "first, s", "second, s", "longer by, s"],
        (
            [title, len(cases), data, f"{first:.2f}", f"{second:.2f}", f"{extra:.2f}"]
            for title, cases in worst.items()
            for extra, first, second, data in [max(cases)]
        ),
    )
    extras = [case[0] for cases in worst.values() for case in cases]
    late = sum(extra > _LIMIT_SECONDS for extra in extras)
    print(f"{late} of {len(extras)} first uses took over {_LIMIT_SECONDS} s longer.")
    print("Kernels that `lopviz prepare` missed:", ", ".join(sorted(compiled)) or "none", "\n")


def _frame_rate(window: Any, paints: list[int], size: int, solver: str) -> float:
    player = _load(window, size, solver).player
    before, began = len(paints), time.perf_counter()
    player.play()
    _let_run(3)
    rate = (len(paints) - before) / (time.perf_counter() - began)
    player.pause()
    _wait(lambda: player.idle)
    return rate


def _frame_rates(window: Any, folder: str) -> None:
    """Play flat out, alone and then while a child compiles into an empty cache."""
    paints = _count_paints(window.ranking.heatmap)
    runs = [(size, solver) for size in (350, 2000) for solver in ("annealing", "auto")]
    alone = [_frame_rate(window, paints, *run) for run in runs]
    with patch.dict(os.environ, LOPVIZ_CACHE_DIR=folder), closing(BackgroundPreparation(0)):
        _wait(lambda: any(Path(folder).glob("*/*.kernel")))
        beside = [_frame_rate(window, paints, *run) for run in runs]
    print_table(
        ["items", "solver", "frames/s", "frames/s while compiling"],
        (
            [*run, f"{one:.0f}", f"{other:.0f}"]
            for run, one, other in zip(runs, alone, beside, strict=True)
        ),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cpu-time", action="store_true", help="for a busy machine")
    args = parser.parse_args()
    if not is_prepared():
        raise SystemExit("run `lopviz prepare` first")
    print_machine()
    with tempfile.TemporaryDirectory() as folder:
        window = _open(folder)
        _wait(lambda: window.ranking.player.idle)
        list(load_solvers())
        dispose(window)
        _first_uses(time.process_time if args.cpu_time else time.perf_counter)
        window = _open(folder)
        _frame_rates(window, folder)
        dispose(window)


if __name__ == "__main__":
    main()
