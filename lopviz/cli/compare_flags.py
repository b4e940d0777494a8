"""The flags of `lopviz compare`."""

import argparse
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from lopviz.cli.problem_flags import add_problem_flags, problem_options
from lopviz.cli.reading import add_reading_flags
from lopviz.cli.running import add_set_flag, assignments, whole_number
from lopviz.errors import SettingError
from lopviz.own_search import chosen_solver, is_own

if TYPE_CHECKING:
    from lopviz.api.experiments.plan import Design
    from lopviz.api.trials import Entrant

_MOST_SEEDS = 100_000
_SEEDS = re.compile(r"(\d{1,20})(?:(?:-|\.\.)(\d{1,20}))?")


def add_flags(parser: argparse.ArgumentParser) -> None:
    """Add the flags that `design_of` reads, and those for the output and the workers."""
    parser.add_argument("files", nargs="+", metavar="FILE", help="files, or folders of them")
    _add_run_flags(parser)
    flag = parser.add_argument_group("results").add_argument
    flag(
        "--reference",
        metavar="FILE",
        help="a table of best-known costs by file; without one, gaps are to the best found",
    )
    flag("--json", action="store_true", help="print one JSON object")
    flag(
        "-o",
        "--output",
        metavar="FILE",
        help="write each result to a .csv or .jsonl file as it comes, and resume from it",
    )
    flag("--plot", metavar="FILE", help="draw the gaps into a .svg, .png or .pdf file")
    add_problem_flags(parser)
    add_reading_flags(parser)


def _add_run_flags(parser: argparse.ArgumentParser) -> None:
    flags = parser.add_argument_group(
        "run options",
        "Each run has one thread. With no limit, it ends at a proof, at its natural end, "
        "or after 10 s.",
    )
    flag = flags.add_argument
    flag(
        "--solver",
        "--solvers",
        action="append",
        metavar="NAME",
        help="repeatable, or a list as in rls,sort; settings of its own follow a colon, as in "
        "rls:p=0.1; a .py file is a search of your own; default: auto",
    )
    add_set_flag(flags, "a parameter of every solver that has it")
    flag("--seeds", metavar="N", help="how many seeds, or which, as in 1,5,9 or 10-19; default: 1")
    flag("--seed", type=int, metavar="N", help="the first seed; default: 0")
    flag("--steps", type=whole_number, metavar="N", help="stop a run after N steps")
    flag("--evaluations", type=whole_number, metavar="N", help="stop a run after N evaluations")
    flag("--time-limit", type=float, metavar="SECONDS", help="time for each run")
    flag(
        "--threads",
        type=whole_number,
        metavar="N",
        help="make at most N runs at a time; default: one on every core",
    )
    flag("--scheduler", metavar="ADDRESS", help="run on this Dask cluster, as in tcp://host:8786")


def design_of(args: argparse.Namespace) -> "Design":
    """Collect what is to be run."""
    from lopviz.api.experiments.plan import Design
    from lopviz.api.trials import Limit

    if args.threads is not None and args.threads < 1:
        raise SettingError(f"threads cannot be {args.threads}: give 1 or more")
    return Design(
        paths=args.files,
        entrants=entrants_of(args.solver or ["auto"]),
        seeds=seeds_of(args.seeds, args.seed),
        limit=Limit(args.steps, args.evaluations, args.time_limit),
        shared=assignments(args.set),
        kind=args.problem,
        options=problem_options(args),
        reference=args.reference,
    )


def entrants_of(texts: Iterable[str]) -> list["Entrant"]:
    """Read "a", "a,b" or "a:x=1,y=2,b". A setting belongs to the name before it."""
    from lopviz.api.trials import Entrant

    found: list[tuple[str, dict[str, str]]] = []
    for text in texts:
        for piece in [text] if is_own(text) and Path(text).is_file() else text.split(","):
            if is_own(piece.strip()):  # A path may hold a colon.
                found.append((piece.strip(), {}))
                continue
            name, *settings = (word.strip() for word in piece.split(":"))
            if "=" in name and found and found[-1][1]:
                settings.insert(0, name)
            else:
                found.append((name, {}))
            if not name or "=" in found[-1][0] or not all("=" in one for one in settings):
                raise SettingError(f"--solver {text}: write it as NAME or NAME:KEY=VALUE")
            found[-1][1].update(assignments(settings))
    return [Entrant(chosen_solver(name), parameters) for name, parameters in found]


def seeds_of(text: str | None, first: int | None) -> Sequence[int]:
    """Read a count, which starts at `first`, or a list of seeds and ranges with both ends in."""
    text = "1" if text is None else text.replace(" ", "")
    matches = [_SEEDS.fullmatch(piece) for piece in text.removesuffix(",").split(",")]
    spans = [range(int(one[1]), int(one[2] or one[1]) + 1) for one in matches if one]
    if len(spans) == 1 and text.isdecimal():
        spans = [range(first or 0, (first or 0) + int(text))]
    elif first is not None and spans:
        raise SettingError(f"--seeds {text} names the seeds: leave out --seed")
    count = sum(span.stop - span.start for span in spans)
    if not (all(matches) and all(spans) and count <= _MOST_SEEDS):
        raise SettingError(
            f"--seeds {text}: give a count from 1 to {_MOST_SEEDS:,}, "
            "a list such as 1,5,9 or a range such as 10-19"
        )
    return [seed for span in spans for seed in span]
