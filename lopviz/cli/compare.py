"""`lopviz compare`."""

from typing import Any


def add_command(commands: Any) -> None:
    """Register the command."""
    about = "run several solvers on several files with several seeds, and compare them"
    commands.add_parser("compare", help=about, description=f"R{about[1:]}.")
