"""`lopviz compare`."""

import argparse
import signal
import sys
import threading
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lopviz.cli.compare_flags import add_flags, design_of
from lopviz.cli.compare_output import caption, report_text
from lopviz.cli.output import BAD_INPUT, INTERRUPTED, as_json, warn
from lopviz.errors import LopvizError, SettingError
from lopviz.own_search import is_own
from lopviz.words import counted

if TYPE_CHECKING:
    from lopviz.api.experiments.experiment import Experiment
    from lopviz.api.experiments.jobs import Workers
    from lopviz.api.experiments.report import Report

RUNS_FAILED = 1


def add_command(commands: Any) -> None:
    """Register the command."""
    about = "run several solvers on several files with several seeds, and compare them"
    parser = commands.add_parser("compare", help=about, description=f"R{about[1:]}.")
    add_flags(parser)
    parser.set_defaults(run=_run)


def _run(args: argparse.Namespace) -> int:
    from lopviz.api.experiments.cluster import Cluster
    from lopviz.api.experiments.experiment import Experiment
    from lopviz.api.experiments.plan import make_plan
    from lopviz.api.experiments.processes import ProcessPool
    from lopviz.formats.experiments.journal import Journal

    design = design_of(args)
    journal = None if args.output is None else Journal(args.output)
    convert = None if args.plot is None else _plot_converter(args)
    with ExitStack() as exits:
        if threading.current_thread() is threading.main_thread():
            previous = signal.signal(signal.SIGINT, signal.default_int_handler)
            exits.callback(signal.signal, signal.SIGINT, previous)
        on_cluster = args.scheduler is not None
        workers: Workers = (
            exits.enter_context(Cluster(args.scheduler))
            if on_cluster
            else ProcessPool(args.threads)
        )
        with _progress_bar("checking files") as show:
            plan = make_plan(design, [path for path in (args.output, args.plot) if path], show)
        experiment = Experiment(plan, journal and exits.enter_context(journal))
        for note in (*plan.notes, *experiment.notes):
            warn(note)
        code = _carry_out(experiment, workers, args.output)
    _present(experiment, args, convert)
    if any(is_own(plan.entrants[key.entrant].solver) for key in experiment.failures):
        return code or BAD_INPUT
    return code or (RUNS_FAILED if experiment.failures else 0)


def _carry_out(experiment: "Experiment", workers: "Workers", output: str | None) -> int:
    """Run what is left. However that ends, the results so far can still be reported."""
    try:
        with _progress_bar("running") as show, closing(experiment.run(workers)) as runs:
            show(experiment.resumed, experiment.plan.size)
            for _ in runs:
                show(len(experiment.endings) + len(experiment.failures), experiment.plan.size)
    except KeyboardInterrupt:
        cure = "the same command resumes" if output else "with -o FILE, a run can be resumed"
        warn(f"stopped after {counted(len(experiment.endings), 'run')}; {cure}")
        return INTERRUPTED
    except LopvizError as error:
        warn(error.with_flags)
        return BAD_INPUT
    return 0


def _present(
    experiment: "Experiment", args: argparse.Namespace, convert: Callable[[bytes], bytes] | None
) -> None:
    from lopviz.api.experiments.report import Results
    from lopviz.formats.core.writing import write_atomically
    from lopviz.formats.export.gap_plot import gap_plot

    results = Results(experiment)
    report = results.report()
    _warn_of_failures(report)
    try:
        sys.stdout.write(as_json(report) if args.json else report_text(report))
    finally:  # A reader that leaves early, as `head` does, still gets its plot.
        if convert is not None and report.results:
            plot = gap_plot(results.gaps(), report.gaps_to, caption(report))
            write_atomically(args.plot, convert(plot))


def _warn_of_failures(report: "Report") -> None:
    faults = Counter((one["file"], one["solver"], one["error"]) for one in report.failures)
    for (file, solver, error), count in faults.items():
        warn(f"{file}, {solver}: {counted(count, 'run')} failed: {error}")


def _plot_converter(args: argparse.Namespace) -> Callable[[bytes], bytes]:
    """Check now that the plot can be made, and give what turns SVG into its format."""
    from lopviz.formats.core.writing import check_target

    path, ending = args.plot, Path(args.plot).suffix.lower()
    if ending not in (".svg", ".png", ".pdf"):
        raise SettingError(f"--plot {path}: end the name with .svg, .png or .pdf")
    check_target(path, *args.files, args.reference, args.names_file, args.output)
    if ending == ".svg":
        return bytes
    from lopviz.ui.shell.display import start_offscreen

    if obstacle := start_offscreen():
        raise SettingError(f"--plot {path}: {obstacle}; or end the name with .svg")
    from lopviz.ui.shell.exporting.svg_conversion import to_pdf, to_png

    return to_png if ending == ".png" else to_pdf


@contextmanager
def _progress_bar(what: str) -> Iterator[Callable[[int, int], None]]:
    """Give a function that shows how many of how many are done, if stderr is a terminal."""
    if not sys.stderr.isatty():
        yield lambda done, total: None
        return
    from rich import progress
    from rich.console import Console

    bar = progress.Progress(
        what,
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeElapsedColumn(),
        "left:",
        progress.TimeRemainingColumn(),
        console=Console(stderr=True),
        transient=True,
        refresh_per_second=4,
        speed_estimate_period=600,
    )
    task = bar.add_task(what, total=None)

    def show(done: int, total: int) -> None:
        # Runs that were resumed took no time, and must not count for the estimate.
        change = bar.reset if bar.tasks[0].total is None else bar.update
        change(task, completed=done, total=total)

    with bar:
        yield show
