"""What the benchmarks share: the public data and a way to print results."""

import os
import platform
from collections.abc import Iterable, Sequence
from pathlib import Path


def shared_data() -> Path:
    """Find the public test data, or end the benchmark with the reason."""
    folder = Path(__file__).resolve().parents[2] / "shared" / "data"
    if not folder.is_dir():
        print("skipped: this benchmark reads ../shared/data, which is absent")
        raise SystemExit(0)
    return folder


def print_machine() -> None:
    """Say what the figures were measured on, and how busy it was."""
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    models = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    load = f", load {os.getloadavg()[0]:.1f}" if hasattr(os, "getloadavg") else ""
    processor = models[0] if models else platform.processor()
    print(f"{processor}, {os.cpu_count()} cores, Python {platform.python_version()}{load}\n")


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a Markdown table, each row as it comes."""
    print("| " + " | ".join(header) + " |\n|" + " --- |" * len(header))
    for row in rows:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
    print()
