"""A program that runs another, passes requests on to it, and kills it when they stop coming.

A process cannot be relied on to notice by itself that lopviz has gone: one call such as
`10**10**9` holds up all its threads. This one runs no code of the user's, on any system.
Each request follows its length, and a length of 0 asks for the end.
"""

import os
import signal
import subprocess
import sys
import threading
from contextlib import suppress

LENGTH_BYTES = 8


def _kill(child: "subprocess.Popen[bytes]") -> None:
    """Where there are process groups, also kill whatever the child has started."""
    with suppress(OSError):
        if sys.platform == "win32":
            child.kill()
        else:
            os.killpg(child.pid, signal.SIGKILL)


def _relay(child: "subprocess.Popen[bytes]") -> None:
    assert child.stdin is not None
    with suppress(OSError):
        while length := int.from_bytes(sys.stdin.buffer.read(LENGTH_BYTES)):
            child.stdin.write(sys.stdin.buffer.read(length))
            child.stdin.flush()
    _kill(child)


def _main() -> None:
    group = None if sys.platform == "win32" else 0
    child = subprocess.Popen(sys.argv[1:], stdin=subprocess.PIPE, process_group=group)
    signal.signal(signal.SIGTERM, lambda *_: _kill(child))
    threading.Thread(target=_relay, args=(child,), daemon=True).start()
    child.wait()
    _kill(child)
    os._exit(0)


if __name__ == "__main__":
    _main()
