"""`lopviz [FILE]`: the window, or its result as text where no window can open."""

import argparse
import sys

from lopviz.cli.output import warn
from lopviz.cli.partition import partition_text
from lopviz.cli.rank import ranking_text
from lopviz.cli.running import Watch
from lopviz.errors import InputError


def run(args: argparse.Namespace) -> int:
    """Open the window."""
    from lopviz.api.kinds import LABS
    from lopviz.formats.dags import is_plainly_a_dag
    from lopviz.ui.display import obstacle

    reason = obstacle()
    if reason is None:
        from lopviz.ui.application import run_window

        return run_window(args.file)
    saved = _saved_kind(args.file)
    if saved in LABS:
        raise InputError(f"{reason}: `lopviz lab {saved} {args.file}` needs no window")
    if saved == "partition" or (args.file and is_plainly_a_dag(args.file)):
        warn(f"{reason}; printing the partition instead")
        return _print_partition(args.file)
    warn(f"{reason}; printing the ranking instead")
    return _print_ranking(args.file)


def _saved_kind(path: str | None) -> str | None:
    from lopviz.formats.saved import is_saved
    from lopviz.formats.saved.scenes import read_label

    return read_label(path)[0] if path and is_saved(path) else None


def _print_ranking(path: str | None) -> int:
    from lopviz.api.ranking import rank_problem, read
    from lopviz.api.running import Request
    from lopviz.examples import EXAMPLES

    problem = read(path) if path else EXAMPLES["ranking"][0].load()
    with Watch() as watch:
        result = rank_problem(problem, Request(), proceed=watch.proceed)
    warn(f"{problem.title}: {problem.comparisons.summary()}")
    sys.stdout.write(ranking_text(problem, result))
    return watch.exit_code


def _print_partition(path: str) -> int:
    from lopviz.api.partitioning import partition_problem, read_problem
    from lopviz.api.running import Request

    problem, _ = read_problem(path, None, drop_cycles=False, choose_size=True)
    with Watch() as watch:
        result, _ = partition_problem(problem, Request(), proceed=watch.proceed)
    warn(f"{problem.dag.title}: {problem.dag.summary()}")
    sys.stdout.write(partition_text(result))
    return watch.exit_code
