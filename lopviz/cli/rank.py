"""`lopviz rank`."""

import argparse
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lopviz.cli.output import as_json, printable, warn
from lopviz.cli.reading import add_reading_flags, reading_options
from lopviz.cli.running import Watch, add_run_flags, request_of, run_text
from lopviz.errors import SettingError
from lopviz.words import number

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
    # Only now, so that a refused request leaves its one line alone on stderr.
    for line in (f"{reading.title}: {reading.summary}", *reading.notes):
        warn(line)
    sys.stdout.write(as_json(result) if args.json else ranking_text(problem, result))
    if args.output:
        _save(Path(args.output), problem, result)
    return watch.exit_code


def ranking_text(problem: "RankingProblem", result: "RankResult") -> str:
    """Write the ranking for people."""
    width = len(str(len(result.order)))
    lines = [f"{place:>{width}}  {printable(name)}" for place, name in enumerate(result.order, 1)]
    if result.optimal:
        verdict = f"proven the {'fewest' if problem.counts_upsets else 'least'} possible"
    elif result.lower_bound:
        verdict = f"the best found; no order has less than {number(result.lower_bound)}"
    else:
        verdict = "the best found"
    return "\n".join(
        [*lines, "", f"{problem.cost_text(result.cost)}, {verdict}", run_text(result), ""]
    )


def _save(path: Path, problem: "RankingProblem", result: "RankResult") -> None:
    from lopviz.formats.writing import csv_bytes, write_atomically

    if path.suffix.lower() == ".csv":
        data = csv_bytes([("rank", "name"), *enumerate(result.order, 1)])
    elif path.suffix.lower() == ".txt":
        data = ranking_text(problem, result).encode()
    else:
        data = as_json(result).encode()
    write_atomically(path, data)
