"""`lopviz`: choose the command, and turn errors into one line and an exit code."""

import argparse
import errno
import os
import sys
from collections.abc import Sequence
from typing import NoReturn

import lopviz
from lopviz.cli import (
    compare,
    generate,
    lab,
    partition,
    prepare,
    rank,
    render,
    solvers,
    timeline,
    window,
)
from lopviz.cli.output import BAD_INPUT, INTERRUPTED, complain, discard_output, set_up_streams, warn
from lopviz.words import listed

_COMMANDS = (rank, partition, timeline, lab, compare, render, solvers, generate, prepare)


class _Parser(argparse.ArgumentParser):
    """An argument parser that reports a mistake in one line."""

    def error(self, message: str) -> NoReturn:
        warn(f"{message}; see `{self.prog} --help`")
        raise SystemExit(BAD_INPUT)


def _parse(arguments: Sequence[str]) -> argparse.Namespace:
    parser = _Parser(
        prog="lopviz",
        usage="lopviz [FILE]\n       lopviz COMMAND ...",
        description="Rank by the fewest upsets, or cut a DAG into ordered blocks. "
        "With no command, open the window on FILE or on an example.",
    )
    parser.add_argument("--version", action="version", version=f"lopviz {lopviz.__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", prog="lopviz")
    for command in _COMMANDS:
        command.add_command(commands)
    if not arguments:
        return argparse.Namespace(run=window.run, file=None)
    first, *others = arguments
    if first in commands.choices or first.startswith("-"):
        return parser.parse_args(arguments)
    if _is_a_word(first):
        if first == "help":
            return parser.parse_args([*others, "--help"])
        parser.error(f"{first!r} is no command and no file: use {listed(commands.choices)}")
    if others:
        parser.error(f"{first!r} is no command, and the window opens one file")
    return argparse.Namespace(run=window.run, file=first)


def _is_a_word(argument: str) -> bool:
    """Tell a mistyped command from a file. A missing file is for the window to report."""
    return argument.isalpha() and not os.path.lexists(argument)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command line and give its exit code."""
    set_up_streams()
    try:
        parsed = _parse(sys.argv[1:] if arguments is None else arguments)
        code: int = parsed.run(parsed)
        sys.stdout.flush()
    except lopviz.LopvizError as error:
        complain(error)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:  # The reader left, as `head` does.
        discard_output()
        return 0
    except OSError as error:
        if error.errno != errno.ENOSPC:
            raise
        discard_output()
        warn("the disk is full: make room, or send the output elsewhere")
        return BAD_INPUT
    return code
