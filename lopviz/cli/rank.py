"""`lopviz rank`."""

import argparse
import sys
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from lopviz.cli.exporting import add_table_flag, export_asked, write_export
from lopviz.cli.output import warn
from lopviz.cli.rank_output import ranking_text
from lopviz.cli.reading import add_reading_flags, reading_lines, reading_options
from lopviz.cli.rules import add_rule_flags, with_rules
from lopviz.cli.running import ProgressMonitor, add_run_flags, request_of, whole_number
from lopviz.errors import SettingError

if TYPE_CHECKING:
    from lopviz.api.ranking import RankResult
    from lopviz.api.running import Request
    from lopviz.formats.core.options import ReadOptions
    from lopviz.problems.ranking import RankingProblem


def add_command(commands: Any) -> None:
    """Register the command."""
    about = "rank the items of a file so that the fewest results are contradicted"
    parser = commands.add_parser("rank", help=about, description=about.capitalize() + ".")
    parser.add_argument(
        "file", metavar="FILE", help="results, ballots, a matrix or a graph; - is stdin"
    )
    add_weighting_flag(parser)
    parser.add_argument(
        "--ranges",
        action="store_true",
        help="count the optimal orders, and give each item's best and worst place in them",
    )
    parser.add_argument(
        "--upsets", action="store_true", help="list the upsets, heaviest first (JSON always does)"
    )
    parser.add_argument(
        "--bootstrap",
        type=whole_number,
        metavar="N",
        help="estimate how firm each place is, from N resamples of the games or voters; try 1000",
    )
    add_rule_flags(parser)
    add_run_flags(
        parser,
        "also write the ranking (.txt, .json, .csv), a report (.html), the digraph with its "
        "feedback arcs (.dot, .graphml) or the problem (.lolib)",
    )
    add_table_flag(parser, "ranking (the default), upsets, trace or matrix")
    add_reading_flags(parser, "ranking")
    parser.set_defaults(run=_run)


def add_weighting_flag(parser: argparse.ArgumentParser) -> None:
    """Add `--weighting`."""
    parser.add_argument(
        "--weighting",
        metavar="NAME",
        help="wins (the default), margin, points or hillside; for ballots voters (the default) "
        "or rank-distance",
    )


def read_ranking(args: argparse.Namespace) -> tuple["RankingProblem", str, tuple[str, ...]]:
    """Read FILE as the flags say. Give the problem, a summary, and notes on the reading."""
    return read_with_notes(args.file, reading_options(args), args.weighting)


def read_with_notes(
    path: str, options: "ReadOptions", weighting: str | None = None
) -> tuple["RankingProblem", str, tuple[str, ...]]:
    """Read as `read_ranking` does, for a caller that has no flags."""
    from lopviz.api.ranking import load
    from lopviz.formats.core.options import ReadOptions
    from lopviz.formats.ranking.reading import read_file
    from lopviz.formats.saved import is_saved
    from lopviz.problems.ranking import RankingProblem

    if not is_saved(path):
        reading = read_file(path, options)
        problem = RankingProblem.of(reading.data, weighting, reading.title, reading.as_dict())
        return problem, *reading_lines(reading)
    if options != ReadOptions():
        raise SettingError(f"{path} is read as it was saved: leave out the reading flags")
    problem = load(path, weighting=weighting)
    return problem, problem.comparisons.summary(), ()


def _run(args: argparse.Namespace) -> int:
    from lopviz.analysis.groups import groups_warning
    from lopviz.api.exporting.catalogue import REPORT, ending_of
    from lopviz.api.exporting.findings import Provenance, RunRecorder
    from lopviz.api.ranking import rank_problem
    from lopviz.api.rules import left_out_text
    from lopviz.api.stability import check_bootstrap
    from lopviz.formats.core.writing import write_atomically

    request, export = request_of(args), export_asked(args, "ranking")
    problem, summary, notes = read_ranking(args)
    problem = with_rules(problem, args)
    if args.bootstrap is not None:
        check_bootstrap(problem, args.bootstrap)
    if export is not None:
        export.check(problem)
    with ProgressMonitor() as watch:
        witness = RunRecorder(problem, request, watch.proceed)
        result = rank_problem(problem, request, proceed=witness.proceed)
        ranges = args.ranges or (export is not None and export.name == REPORT)
        result = _elaborated(problem, result, request, args, ranges, watch)
    # Only now, so that a refused request leaves its one line alone on stderr.
    remarks = left_out_text(problem), groups_warning(problem) if result.groups > 1 else ""
    late = result.details.get("warning")
    for line in filter(None, (f"{problem.title}: {summary}", *notes, *remarks, late)):
        warn(line)
    text = partial(ranking_text, problem, result, args.upsets)
    sys.stdout.write(result.to_json() if args.json else text())
    if export is not None:
        source = Provenance(args.file, reading_options(args), "\n".join(notes))
        findings = witness.findings(source, result.ranges)
        findings = replace(findings, price=result.price, stability=result.stability)
        write_export(args.output, export, findings)
    elif args.output:
        saved = text() if ending_of(args.output) == ".txt" else result.to_json()
        write_atomically(args.output, saved.encode(errors="replace"))
    return watch.exit_code


def _elaborated(
    problem: "RankingProblem",
    result: "RankResult",
    request: "Request",
    args: argparse.Namespace,
    ranges: bool,
    watch: ProgressMonitor,
) -> "RankResult":
    """Add the ranges, the price and the bootstrap, or those that are done before Ctrl-C."""
    from lopviz.api.ranking import with_price, with_ranges, with_stability

    lacking = "the ranges were"
    try:
        if ranges:
            result = with_ranges(problem, result, watch.progress("counting the optimal orders"))
        lacking = "the price was"
        result = with_price(problem, result, request, watch.progress("ranking without the rules"))
        if args.bootstrap is not None:
            lacking, progress = "the intervals were", watch.progress("ranking the resamples")
            result = with_stability(problem, result, args.bootstrap, request, progress)
    except KeyboardInterrupt:
        warn(f"stopped before {lacking} known")
    return result
