"""`lopviz render`."""

import argparse
import re
import sys
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from lopviz.cli.exporting import PICTURES, add_table_flag, write_export
from lopviz.cli.output import as_json, warn
from lopviz.cli.problem_flags import add_problem_flags
from lopviz.cli.reading import add_reading_flags
from lopviz.cli.render_input import RenderInput, render_input_of
from lopviz.cli.running import ProgressMonitor, add_run_flags, run_text, whole_number
from lopviz.errors import LopvizError, SettingError

if TYPE_CHECKING:
    from lopviz.api.exporting.catalogue import Export
    from lopviz.api.running import Result
    from lopviz.ui.shell.headless_renderer import HeadlessRenderer

_FRAMES, _MAX_FRAMES = 60, 1000
_MAX_PIXELS = {".gif": 10_000_000, ".png": 100_000_000}
_MAX_SIDE, _SHARP = 16_000, 2.0


def add_command(commands: Any) -> None:
    """Register the command."""
    about = "draw a run as the window would, with no display: a picture or an animation"
    parser = commands.add_parser("render", help=about, description=f"D{about[1:]}.")
    parser.add_argument(
        "file", metavar="FILE", help="any data file, or a .lopviz file as it was saved; - is stdin"
    )
    add_problem_flags(parser)
    flag = parser.add_argument_group("the picture").add_argument
    flag("--view", metavar="KEY", help="one view, such as digraph, matrix or trace; default: page")
    flag(
        "--show",
        action="append",
        default=[],
        metavar="NAME",
        help="turn on a switch of the page, such as best, circle or compare; repeatable",
    )
    flag("--size", type=_size, metavar="WxH", help="in pixels; the page has 1280x720 by default")
    flag(
        "--scale",
        type=float,
        metavar="FACTOR",
        help="enlarge it all, type included; default: 2 for a PNG with no --size, otherwise 1",
    )
    flag("--theme", choices=("light", "dark"), default="light", help="default: light")
    flag(
        "--frames",
        type=whole_number,
        default=_FRAMES,
        metavar="N",
        help=f"the most steps that a GIF shows; default: {_FRAMES}",
    )
    add_run_flags(parser, "a .png, .svg, .pdf or .gif file, or whatever else the page exports")
    add_table_flag(parser, "a name in the page's Export menu, such as upsets or trace")
    add_reading_flags(parser)
    parser.set_defaults(run=_run, solver=None, seed=None)


def _size(text: str) -> tuple[int, int]:
    found = re.fullmatch(r"([1-9]\d{0,4})[xX×]([1-9]\d{0,4})", text)
    if not found or max(map(int, found.groups())) > _MAX_SIDE:
        raise argparse.ArgumentTypeError(f"give it as 1280x720, up to {_MAX_SIDE} a side")
    return int(found[1]), int(found[2])


class _RenderMonitor(ProgressMonitor):
    """A progress line that also tells of the drawing."""

    def hear(self, doing: str) -> bool:
        """Show what is being done, and tell whether to go on."""
        if self._status is not None:
            self._status.update(doing)
        return not self.exit_code


def _run(args: argparse.Namespace) -> int:
    from lopviz.api.exporting.catalogue import ending_of
    from lopviz.formats.core.writing import check_target, write_atomically
    from lopviz.ui.shell.display import start_offscreen

    if not args.output:
        raise SettingError("render needs a file to write: add -o picture.png")
    check_target(args.output, args.file, args.names_file)
    ending = ending_of(args.output)
    scale, given = _checked_scale(args, ending), render_input_of(args)
    export = _export_asked(args, given)
    if reason := start_offscreen():
        raise LopvizError(reason)
    from lopviz.ui.shell.headless_renderer import HeadlessRenderer

    with (
        _RenderMonitor() as monitor,
        HeadlessRenderer(given.scene.page, args.theme, monitor.hear) as renderer,
    ):
        renderer.tab.player.threads = args.threads
        renderer.present(given.scene, args.show)
        renderer.choose_view(args.view, args.size)
        if given.budget is not None:
            _tell_of_rounding(given, renderer)
            renderer.run(given.budget)
            # Only a picture of a given step shows where the search stands, rather than its best.
            if export is not None or (ending != ".gif" and args.steps is None):
                renderer.switch_on("best")
        renderer.wait_until_idle()
        result = _result(renderer)
        if export is not None:
            _write_data(args.output, export, given, renderer)
        elif ending == ".gif":
            write_atomically(args.output, renderer.animation(args.frames, scale))
        else:
            write_atomically(args.output, renderer.still(ending, scale))
    for line in (*given.notes, f"wrote {args.output}; {run_text(result)}"):
        warn(line)
    if args.json:
        sys.stdout.write(as_json(result))
    return monitor.exit_code


def _checked_scale(args: argparse.Namespace, ending: str) -> float:
    if not 2 <= args.frames <= _MAX_FRAMES:
        raise SettingError(f"--frames cannot be {args.frames}: give 2 to {_MAX_FRAMES}")
    usual = _SHARP if ending == ".png" and args.size is None else 1.0
    scale: float = usual if args.scale is None else args.scale
    if not 0.25 <= scale <= 8:
        raise SettingError(f"--scale cannot be {scale:g}: give 0.25 to 8")
    width, height = args.size or (1280, 720)
    if ending in _MAX_PIXELS and width * height * scale**2 > _MAX_PIXELS[ending]:
        most = f"{_MAX_PIXELS[ending]:,}"
        raise SettingError(f"a {ending} file takes at most {most} pixels: lower --size or --scale")
    return scale


def _export_asked(args: argparse.Namespace, given: RenderInput) -> "Export | None":
    """Give None for a picture."""
    from lopviz.api.exporting.catalogue import choose_export, ending_of, exports_on

    if ending_of(args.output) in PICTURES and args.table is None:
        return None
    scene = given.scene
    export = choose_export(exports_on(scene.page, scene.problem), args.output, args.table, PICTURES)
    export.check(scene.problem)
    return export


def _tell_of_rounding(given: RenderInput, renderer: "HeadlessRenderer") -> None:
    asked = given.scene.choice.parameters
    for key, value in renderer.tab.choice.parameters.items():
        if value != asked[key]:
            warn(f"{key} is rounded to {value}, as in the window")


def _write_data(
    path: str, export: "Export", given: RenderInput, renderer: "HeadlessRenderer"
) -> None:
    from lopviz.api.exporting.catalogue import REPORT
    from lopviz.ui.shell.exporting.findings import findings_on

    findings = findings_on(renderer.tab, export)
    own_start = findings.provenance.own_start
    findings = replace(findings, provenance=replace(given.provenance, own_start=own_start))
    if export.name == REPORT:
        findings = findings.with_ranges(lambda _: None).with_price(lambda _: None)
    write_export(path, export, findings)


def _result(renderer: "HeadlessRenderer") -> "Result":
    from lopviz.api.running import Result

    choice, frame = renderer.tab.choice, renderer.tab.player.frame
    now = frame.snapshot
    assert now is not None
    return Result(
        solver=choice.solver,
        seed=choice.seed,
        steps=now.steps,
        seconds=frame.seconds,
        optimal=now.optimal,
        details=dict(now.details),
    )
