"""`lopviz prepare`."""

import argparse
import sys
from collections.abc import Iterable
from contextlib import closing
from typing import TYPE_CHECKING, Any

from lopviz.cli.output import INTERRUPTED, warn

if TYPE_CHECKING:
    from lopviz.api.preparing.launching import Progress


def add_command(commands: Any) -> None:
    """Register the command."""
    about = "compile every solver now, so that none keeps you waiting later"
    parser = commands.add_parser("prepare", help=about, description=about.capitalize() + ".")
    parser.set_defaults(run=_run)


def _run(_: argparse.Namespace) -> int:
    from lopviz.api.preparing.launching import prepare
    from lopviz.api.preparing.stamp import is_prepared

    if is_prepared():
        print("All solvers are compiled already.")
        return 0
    try:
        with closing(prepare()) as steps:
            (_show_bar if sys.stderr.isatty() else _print_lines)(steps)
    except KeyboardInterrupt:
        warn("stopped; what is compiled is kept, and `lopviz prepare` goes on from there")
        return INTERRUPTED
    print("All solvers are compiled.")
    return 0


def _print_lines(steps: Iterable["Progress"]) -> None:
    for done, total, title in steps:
        print(f"[{done + 1}/{total}] {title}", file=sys.stderr, flush=True)


def _show_bar(steps: Iterable["Progress"]) -> None:
    from rich import progress
    from rich.console import Console

    columns = (
        progress.BarColumn(24),
        progress.MofNCompleteColumn(),
        progress.TimeElapsedColumn(),
        progress.TextColumn("{task.description}", markup=False),
    )
    with progress.Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("Starting", total=None)
        for done, total, title in steps:
            bar.update(task, completed=done, total=total, description=title)
