"""Installing system packages where we may, and otherwise saying how."""

import os
import shutil
import subprocess
import sys
from collections.abc import Mapping, Sequence

_INSTALL = {
    "apt-get": ["apt-get", "install", "-y", "-qq", "--no-install-recommends"],
    "dnf": ["dnf", "install", "-y", "-q"],
    "pacman": ["pacman", "-S", "--needed", "--noconfirm"],
}


def package_manager() -> str | None:
    """Name this system's package manager, if we know it."""
    return next((name for name in _INSTALL if shutil.which(name)), None)


def install(purpose: str, packages: Mapping[str, Sequence[str]]) -> bool:
    """Install the packages listed for this system's manager. Tell whether that worked."""
    manager = package_manager()
    if manager is None or manager not in packages:
        names = " ".join(packages["apt-get"])
        print(f"For {purpose}, install what Debian calls: {names}", file=sys.stderr)
        return False
    commands = [["apt-get", "update", "-qq"]] if manager == "apt-get" else []
    commands.append([*_INSTALL[manager], *packages[manager]])
    prefix = _rights()
    if prefix is not None:
        print(f"Installing {' '.join(packages[manager])} for {purpose}")
        quiet = [*prefix, "env", "DEBIAN_FRONTEND=noninteractive"]
        codes = [subprocess.call([*quiet, *one], stdout=subprocess.DEVNULL) for one in commands]
        if codes[-1] == 0:
            return True
    by_hand = " && ".join(" ".join(["sudo", *one]) for one in commands)
    print(f"For {purpose}, run:\n    {by_hand}", file=sys.stderr)
    return False


def _rights() -> list[str] | None:
    """Give what a command needs in front to run as root with no password, if anything will do."""
    if os.geteuid() == 0:
        return []
    if shutil.which("sudo") and not subprocess.call(
        ["sudo", "-n", "true"], stderr=subprocess.DEVNULL
    ):
        return ["sudo", "-n"]
    return None
