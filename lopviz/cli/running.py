"""The run options that commands share, with progress and Ctrl-C."""

import argparse
import math
import signal
import sys
import threading
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from time import monotonic
from typing import TYPE_CHECKING, Any, Self

from lopviz.cli.output import INTERRUPTED
from lopviz.errors import SettingError
from lopviz.own_search import chosen_solver
from lopviz.words import counted, number

if TYPE_CHECKING:
    from lopviz.api.running import Request, Result
    from lopviz.solvers.running.run import Run

_REFRESH_SECONDS = 0.1
_PREPARING = "preparing the solver; `lopviz prepare` compiles them all ahead, once"


def add_run_flags(parser: argparse.ArgumentParser, output_help: str) -> None:
    """Add the flags that `request_of` reads, and `--json` and `-o`."""
    flags = parser.add_argument_group(
        "run options",
        "With neither --steps nor --time-limit, a run ends at a proof, at its natural end, "
        "or after 10 s.",
    )
    flags.add_argument(
        "--solver",
        default="auto",
        metavar="NAME",
        help="see `lopviz solvers`; to rank, also a .py file with a search of your own",
    )
    flags.add_argument("--seed", type=int, default=0, metavar="N", help="default: 0")
    flags.add_argument("--steps", type=whole_number, metavar="N", help="stop after N steps")
    flags.add_argument("--time-limit", type=float, metavar="SECONDS", help="time for searching")
    flags.add_argument(
        "--threads",
        type=whole_number,
        metavar="N",
        help="search on at most N threads; default: every core",
    )
    add_set_flag(flags, "a parameter of the solver")
    flags.add_argument("--json", action="store_true", help="print one JSON object")
    flags.add_argument("-o", "--output", metavar="FILE", help=output_help)


def add_set_flag(flags: "argparse._ActionsContainer", what: str) -> None:
    """Add `--set KEY=VALUE`, which `assignments` reads."""
    flags.add_argument(
        "--set", action="append", default=[], metavar="KEY=VALUE", help=f"{what}; repeatable"
    )


def whole_number(text: str) -> int:
    """Read 1000000 or 1e6."""
    try:
        return int(text)
    except ValueError:
        if not float(text).is_integer():
            raise
        return int(float(text))


def assignments(texts: Sequence[str]) -> dict[str, str]:
    """Read the values of `--set`."""
    for text in texts:
        if "=" not in text:
            raise SettingError(f"--set {text}: write it as KEY=VALUE")
    return {key.strip(): value for key, _, value in (text.partition("=") for text in texts)}


def request_of(args: argparse.Namespace) -> "Request":
    """Collect the run options."""
    from lopviz.api.running import Request

    solver = args.solver and chosen_solver(args.solver)
    return Request(
        solver, args.seed, args.steps, args.time_limit, assignments(args.set), args.threads
    )


def run_text(result: "Result") -> str:
    """Say how a result was found."""
    return (
        f"{result.solver}, seed {result.seed}: "
        f"{counted(result.steps, 'step')} in {result.seconds:.2f} s"
    )


class ProgressMonitor:
    """A progress line on a terminal, which also lets Ctrl-C end a run with its best so far.

    Pass `proceed` to the run, inside a `with` block.
    """

    def __init__(self) -> None:
        self.exit_code = 0
        self._exits = ExitStack()
        self._status: Any = None
        self._shown = 0.0

    def __enter__(self) -> Self:
        if threading.current_thread() is threading.main_thread():
            previous = signal.signal(signal.SIGINT, self._interrupt)
            self._exits.callback(signal.signal, signal.SIGINT, previous)
        if sys.stderr.isatty():
            from rich.console import Console

            status = Console(stderr=True).status(_PREPARING)
            self._status = self._exits.enter_context(status)
        return self

    def __exit__(self, *_: object) -> None:
        self._exits.close()

    def _interrupt(self, *_: object) -> None:
        if self.exit_code:
            raise KeyboardInterrupt
        self.exit_code = INTERRUPTED

    def progress(self, doing: str) -> Callable[[float], None]:
        """Give a callback for work that has no best so far. At Ctrl-C it raises."""

        def report(done: float) -> None:
            if self.exit_code:
                raise KeyboardInterrupt
            if self._status is not None and monotonic() - self._shown > _REFRESH_SECONDS:
                self._shown = monotonic()
                self._status.update(f"{doing}: {done:.0%}; Ctrl-C stops")

        return report

    def proceed(self, run: "Run[Any]") -> bool:
        """Update the progress line, and tell whether to go on."""
        if self._status is not None and monotonic() - self._shown > _REFRESH_SECONDS:
            self._shown, solver = monotonic(), run.solver
            best = number(solver.best_cost) if math.isfinite(solver.best_cost) else "none"
            self._status.update(
                f"best {best} after {counted(solver.steps, 'step')}, {run.seconds:.1f} s; "
                "Ctrl-C stops here"
            )
        return not self.exit_code
