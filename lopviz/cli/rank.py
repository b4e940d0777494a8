"""`lopviz rank`."""

import argparse
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lopviz.cli.output import warn
from lopviz.cli.rank_output import ranking_json, ranking_rows, ranking_text
from lopviz.cli.reading import add_reading_flags, reading_options
from lopviz.cli.running import Watch, add_run_flags, request_of
from lopviz.errors import SettingError

if TYPE_CHECKING:
    from lopviz.api.ranking import RankResult
    from lopviz.problems.ranking import RankingProblem

_ENDINGS = (".txt", ".json", ".csv")


def add_command(commands: Any) -> None:
    """Register the command."""
    about = "rank the items of a file so that the fewest results are contradicted"
    parser = commands.add_parser("rank", help=about, description=about.capitalize() + ".")
    parser.add_argument(
        "file", metavar="FILE", help="results, ballots, a matrix or a graph; - is stdin"
    )
    parser.add_argument(
        "--weighting",
        metavar="NAME",
        help="wins (the default), margin, points or hillside; for ballots voters (the default) "
        "or rank-distance",
    )
    parser.add_argument(
        "--ranges",
        action="store_true",
        help="count the optimal orders, and give each item's best and worst place in them",
    )
    parser.add_argument(
        "--upsets", action="store_true", help="list the upsets, heaviest first (JSON always does)"
    )
    add_run_flags(parser, "also write the ranking to a .txt, .json or .csv file")
    add_reading_flags(parser)
    parser.set_defaults(run=_run)


def _run(args: argparse.Namespace) -> int:
    from lopviz.api.ranking import rank_problem
    from lopviz.formats.reading import read_file
    from lopviz.problems.ranking import RankingProblem

    request = request_of(args)
    if args.output and not args.json and Path(args.output).suffix.lower() not in _ENDINGS:
        raise SettingError(f"-o {args.output}: end the name with .txt, .json or .csv")
    reading = read_file(args.file, reading_options(args))
    problem = RankingProblem.of(reading.comparisons, args.weighting, reading.title)
    with Watch() as watch:
        result = rank_problem(problem, request, proceed=watch.proceed)
        if args.ranges:
            result = _add_ranges(problem, result, watch)
    # Only now, so that a refused request leaves its one line alone on stderr.
    for line in (f"{reading.title}: {reading.summary}", *reading.notes):
        warn(line)
    sys.stdout.write(
        ranking_json(result) if args.json else ranking_text(problem, result, args.upsets)
    )
    if args.output:
        _save(Path(args.output), problem, result, args.upsets)
    return watch.exit_code


def _add_ranges(problem: "RankingProblem", result: "RankResult", watch: Watch) -> "RankResult":
    """Work out the ranges, unless Ctrl-C comes first."""
    from lopviz.api.ranking import with_ranges

    def check(_: float) -> None:
        if watch.exit_code:
            raise KeyboardInterrupt

    try:
        return with_ranges(problem, result, check)
    except KeyboardInterrupt:
        warn("stopped before the ranges were known")
        return result


def _save(path: Path, problem: "RankingProblem", result: "RankResult", upsets: bool) -> None:
    from lopviz.formats.writing import csv_bytes, write_atomically

    if path.suffix.lower() == ".csv":
        data = csv_bytes(ranking_rows(result))
    elif path.suffix.lower() == ".txt":
        data = ranking_text(problem, result, upsets).encode()
    else:
        data = ranking_json(result).encode()
    write_atomically(path, data)
