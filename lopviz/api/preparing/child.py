"""The process that compiles. It prints each warm-up as a line of JSON before it runs it."""

import json
import os
import threading

from lopviz.api.preparing.stamp import write_stamp
from lopviz.api.preparing.warm_ups import warm_ups
from lopviz.solvers.runtime.kernel_cache import remove_unused


def _end_with_parent() -> None:
    """Watch the standard input, which the system closes when the parent ends in any way."""
    # On Windows a library cannot load while a thread is reading descriptor 0 itself.
    pipe = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)

    def watch() -> None:
        try:
            os.read(pipe, 1)
        finally:
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def main() -> None:
    _end_with_parent()
    steps = warm_ups()
    for done, warm_up in enumerate(steps):
        print(json.dumps([done, len(steps), warm_up.title]), flush=True)
        warm_up.run()

    from lopviz.solvers.runtime.compiling import entry_files

    write_stamp(entry_files)
    remove_unused()


if __name__ == "__main__":
    main()
