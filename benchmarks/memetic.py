"""`memetic` beside MA-EDM, on files that it was not tuned on.

    python -m benchmarks.memetic --peer PATH [--plot FILE]    one thread each; 40 core-minutes

PATH is an executable of MA-EDM by Lugo, Segura and Miranda. The plot needs matplotlib.
"""

import argparse
import subprocess
import tempfile
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import product
from pathlib import Path
from statistics import mean

import numpy as np

import lopviz
from benchmarks.common import print_machine, print_table
from benchmarks.lolib import gap_of, path_of

FILES = (
    *(f"RandA1/t1d{name}" for name in ("100.02", "150.05", "150.12", "200.05", "200.12")),
    *(f"xLOLIB/{name}_150" for name in ("be75oi", "stabu3", "t65f11xx", "t75e11xx", "tiw56r66")),
    *(f"xLOLIB/{name}_250" for name in ("be75oi", "stabu3", "t69r11xx", "t75k11xx", "tiw56r66")),
    *(
        f"xLOLIB2/{name}"
        for name in ("be75eec_300", "t70f11xx_300", "be75eec_500", "t65w11xx_500", "tiw56n54_750")
    ),
)
SEEDS = (1, 2, 3)
OUR_SECONDS = (0.1, 0.33, 1.0, 3.0)
PEER_SECONDS = (1.0, 10.0)
POPULATIONS = (10, 30, 100)

Gaps = dict[tuple[str, float], float]
"""The mean gap over the seeds, by solver and time."""


def ours(name: str, seed: int, seconds: float) -> lopviz.RankResult:
    return lopviz.rank(path_of(name), solver="memetic", seed=seed, time_limit=seconds, threads=1)


def our_gap(name: str, result: lopviz.RankResult) -> float:
    return gap_of(name, [int(item) - 1 for item in result.order])


def peer_gap(peer: str, name: str, seed: int, seconds: float, population: int) -> float:
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder) / "output"
        command = [peer, population, "cx", seconds, seed, path_of(name), output]
        subprocess.run([*map(str, command)], check=True, stdout=subprocess.DEVNULL)
        lines = [line for line in output.read_text().splitlines() if line.startswith("Solution:")]
    return gap_of(name, [int(item) for item in lines[-1].split()[1:]], "MA-EDM")


def _side_by_side(peer: str, seeds: tuple[int, ...], name: str) -> Gaps:
    """The peer gets its best population for each file and time."""
    gaps = {
        ("memetic", seconds): mean(our_gap(name, ours(name, seed, seconds)) for seed in seeds)
        for seconds in OUR_SECONDS
    }
    for seconds in PEER_SECONDS:
        gaps["MA-EDM", seconds] = min(
            mean(peer_gap(peer, name, seed, seconds, population) for seed in seeds)
            for population in POPULATIONS
        )
    return gaps


def _speed_ratio(gaps: Gaps) -> str:
    """Divide the peer's longest time by ours to the same gap, read off the plot's lines."""
    longest, times = PEER_SECONDS[-1], np.array(OUR_SECONDS)
    wanted = gaps["MA-EDM", longest]
    own = np.minimum.accumulate([gaps["memetic", seconds] for seconds in OUR_SECONDS])
    seconds = np.exp(np.interp(wanted, own[::-1], np.log(times[::-1])))
    beyond = "over " if wanted > own[0] else "under " if wanted < own[-1] else ""
    return f"{beyond}{longest / seconds:.0f}"


def _against_peer(peer: str, seeds: tuple[int, ...], workers: int, plot: str | None) -> None:
    columns = [*product(["memetic"], OUR_SECONDS), *product(["MA-EDM"], PEER_SECONDS)]
    header = [f"{solver}, {seconds:g} s" for solver, seconds in columns]
    found: dict[str, Gaps] = {}
    for name in (FILES[0], FILES[-1]):
        ours(name, 0, 0.01)
    with ProcessPoolExecutor(workers) as pool:
        runs = zip(FILES, pool.map(partial(_side_by_side, peer, seeds), FILES), strict=True)
        print_table(
            ["file", *header],
            (
                [name, *(f"{found.setdefault(name, gaps)[key]:.3f}" for key in columns)]
                for name, gaps in runs
            ),
        )
    sets = defaultdict(list)
    for name, gaps in found.items():
        sets[name.partition("/")[0]].append(gaps)
    sets["all"] = list(found.values())
    means = {
        name: {key: mean(one[key] for one in some) for key in columns}
        for name, some in sets.items()
    }
    print_table(
        ["mean gap, %", *header, "times as fast"],
        (
            [name, *(f"{row[key]:.3f}" for key in columns), _speed_ratio(row)]
            for name, row in means.items()
        ),
    )
    if plot:
        _draw(means["all"], plot)


def _draw(gaps: Gaps, path: str) -> None:
    from matplotlib.figure import Figure

    figure = Figure((6.4, 3.6), layout="constrained")
    axes = figure.add_subplot(
        xscale="log", xlabel="seconds on one thread", ylabel="mean gap to the record, %"
    )
    for solver, times, colour in (
        ("memetic", OUR_SECONDS, "#0072b2"),
        ("MA-EDM", PEER_SECONDS, "#636c76"),
    ):
        axes.plot(times, [gaps[solver, one] for one in times], "o-", color=colour, label=solver)
    axes.set_xticks([0.1, 0.3, 1, 3, 10], ["0.1", "0.3", "1", "3", "10"])
    axes.set_ylim(bottom=0)
    axes.legend(frameon=False)
    axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(path, dpi=110)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("--peer", metavar="PATH", required=True)
    parser.add_argument("--workers", type=int, default=1, help="files measured at the same time")
    parser.add_argument(
        "--seeds",
        type=int,
        choices=range(1, len(SEEDS) + 1),
        default=len(SEEDS),
        help="fewer favour the peer, which gets the luckiest of its populations",
    )
    parser.add_argument("--plot", metavar="FILE")
    args = parser.parse_args()
    print_machine()
    _against_peer(args.peer, SEEDS[: args.seeds], args.workers, args.plot)


if __name__ == "__main__":
    main()
