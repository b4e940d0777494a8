"""`lopviz solvers`."""

import argparse
import json
import shutil
import textwrap
from collections.abc import Iterable
from typing import Any

from lopviz.settings import Setting


def add_command(commands: Any) -> None:
    """Register the command."""
    about = "list the solvers and their parameters"
    parser = commands.add_parser("solvers", help=about, description=about.capitalize() + ".")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.set_defaults(run=_run)


def _run(args: argparse.Namespace) -> int:
    from lopviz.api.kinds import KINDS, LABS

    registries = {
        "rank" if name == "ranking" else name: kind.solvers for name, kind in KINDS.items()
    }
    solvers = {
        command: [registry.find(name) for name in registry.entries]
        for command, registry in registries.items()
    }
    if args.json:
        print(json.dumps({key: list(map(_as_data, found)) for key, found in solvers.items()}))
        return 0
    for command, found in solvers.items():
        print(f"lopviz {'lab ' * (command in LABS)}{command} --solver NAME --set KEY=VALUE\n")
        for solver in found:
            print(entry_text(solver.name, solver.summary, solver.Parameters.describe()))
    return 0


def _as_data(solver: Any) -> dict[str, Any]:
    parameters = [
        {"name": one.name, "default": one.default, "help": one.help, "allowed": one.allowed()}
        for one in solver.Parameters.describe()
    ]
    return {"name": solver.name, "summary": solver.summary, "parameters": parameters}


def entry_text(name: str, summary: str, settings: Iterable[Setting]) -> str:
    """Describe a solver or a generator and its parameters."""
    width = min(100, shutil.get_terminal_size().columns)

    def wrapped(text: str, indent: int) -> str:
        margin = " " * indent
        return textwrap.fill(text, width, initial_indent=margin, subsequent_indent=margin)

    lines = [f"  {name}", wrapped(summary, 4)]
    for one in settings:
        lines += [
            f"      {one.name}={str(one.default).lower()}",
            wrapped(f"{one.help} Give {one.allowed()}.", 10),
        ]
    return "\n".join(lines) + "\n"
