"""What the repeats of the papers' experiments share: a call of `lopviz compare`."""

import json
import subprocess
import sys
from typing import Any


def compare(*arguments: object) -> dict[str, Any]:
    """Run the command to its end, and give its JSON."""
    command = [sys.executable, "-m", "lopviz", "compare", *map(str, arguments), "--json"]
    done = subprocess.run(command, stdout=subprocess.PIPE, check=False)
    if done.returncode:
        raise SystemExit(done.returncode)
    return json.loads(done.stdout)
